import csv
import io
import json
import re
import shlex

import land
import pytest
from identities import assert_estimate_closes
from padron import pipeline
from padron.pipeline import PadronError
from store import Store


def test_the_summary_shows_the_stored_figures_and_which_months_were_extrapolated(loaded, padron):
    result = padron("estimate", "2012Q3", "--set", "register.seed=3", PADRON_DB=str(loaded.path))
    total = loaded.value("select sum(population) from results.population where run_id = 2 and date = '2012-10-01'")
    assert result.returncode == 0
    assert re.search(rf"1 October 2012 +{total:,.0f} ", result.stdout)
    assert re.search(r"emigration_national .* Jan-Apr +May-Sep", result.stdout)
    assert max(map(len, result.stdout.splitlines())) <= 80
    assert "SYNTHETIC" not in result.stdout
    assert "Expanding" in result.stderr
    assert "Expanding" not in result.stdout


def test_db_goes_before_or_after_the_command_and_over_the_environment(estimated, padron):
    for arguments in (["--db", estimated.path, "runs"], ["runs", "--db", estimated.path]):
        assert re.search(
            "1 +estimate +ine-2012 +central +2012Q3 +2012-09-30", padron(*arguments, PADRON_DB="absent").stdout
        )


def test_load_and_check_report_and_set_the_exit_code(store, padron, tmp_path):
    land.flat_population(["2012-01-01"], ["01"]).to_csv(tmp_path / "population.csv", index=False)
    assert re.search(r"population +population\.csv +202", padron("load", ".", "--db", store.path).stdout)
    result = padron("check", "--db", store.path)
    assert result.returncode == 1
    assert "error [missing_regions] The population on 2012-01-01 lacks region 02, 03" in result.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["load", "births", "absent.csv"], "no file absent.csv"),
        (["load", "absent/folder"], "not a folder"),
        (["estimate", "autumn"], "not a quarter"),
        (["estimate", "2030Q1"], "population by region on 2030-01-01 is not loaded"),
        (["sql", "select nothing from results.runs"], "The query failed"),
        (["sql", "delete from store.runs"], "read-only"),
        (["sql", " "], "empty"),
        (["demo"], "must not mix"),
    ],
)
def test_bad_input_exits_with_a_message_and_no_traceback(loaded, padron, arguments, message):
    result = padron(*arguments, "--db", loaded.path)
    assert (result.returncode, result.stdout) == (1, "")
    assert message in result.stderr
    assert "Traceback" not in result.stderr


def test_users_text_stays_text(store, tables, padron):
    names = {"T": "[bold]O'Land[/x] :smile:", "A": "=1+1"}
    code = "x'); drop table raw.loads; --"
    renamed = {kind: frame.replace({"B": code}) for kind, frame in tables.items()}
    renamed["regions"]["name"] = renamed["regions"].region.map(names).fillna("{other} ?")
    store.load(**renamed)
    assert names["T"] in padron("estimate", "2012Q3", "--db", store.path).stdout
    assert code in padron("sql", "select distinct region from results.population", "--db", store.path).stdout
    query = "select name, -1 / 3 as third, null as blank from ref.regions where region = 'A'"
    text = padron("sql", query, "--format", "csv", "--db", store.path).stdout
    assert list(csv.reader(io.StringIO(text))) == [["name", "third", "blank"], ["'=1+1", repr(-1 / 3), ""]]


@pytest.mark.parametrize(
    "query",
    [
        "copy (select 1) to 'out.csv'",
        "select 1; explain analyze copy (select 1) to 'out.csv'",
        "export database 'out'",
        "attach 'out.duckdb'",
        "set log_query_path = 'out.log'; select 1",
    ],
)
def test_a_query_writes_no_file(estimated, tmp_path, query):
    with pytest.raises(PadronError, match="read-only"):
        pipeline.sql(query, db=estimated.path)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "query",
    [
        "describe results.runs",
        "set threads = 1; explain select 1",
        "pivot results.monthly_flows on flow using sum(estimate) group by month",
        "create temp table mine as from results.runs; from mine",
        "use results; from runs",
    ],
)
def test_whatever_only_reads_is_allowed(estimated, query):
    assert len(pipeline.sql(query, db=estimated.path)) > 0


def test_sql_prints_json(estimated, padron):
    def printed(query):
        return padron("sql", query, "--format", "json", "--db", estimated.path)

    query = (
        "select as_of, '=ñ' as text, 1.5 as exact, 1 / 0 as endless, null as blank, [run_id] as ids from results.runs"
    )
    assert json.loads(printed(query).stdout) == [
        {"as_of": "2012-09-30", "text": "=ñ", "exact": 1.5, "endless": "Infinity", "blank": None, "ids": [1]}
    ]
    assert json.loads(printed("from results.runs limit 0").stdout) == []
    assert "more than one column called a" in printed("select 1 as a, 2 as a").stderr


def test_sql_gives_a_data_frame_and_takes_variables(estimated):
    frame = pipeline.sql(
        "set variable as_of = '2010-06-30'; select max(year) as year from rates.mortality", db=estimated.path
    )
    assert frame.to_dict("records") == [{"year": 2009}]
    with pytest.raises(PadronError, match="read-only"):
        pipeline.sql("create table mine as select 1", db=estimated.path)


@pytest.mark.slow
def test_the_demo_is_labelled_realistic_and_its_suggestions_run(padron, tmp_path):
    result = padron("demo")
    assert result.returncode == 0
    assert "SYNTHETIC" in result.stdout
    assert "Warning" not in result.stderr

    assert result.stdout.endswith("padron-report.html\n")
    page = (tmp_path / "padron-report.html").read_text(encoding="utf-8")
    assert ("these are not real figures" in page, page.count('font-weight="600">')) == (True, 52)

    store = Store(tmp_path / "padron.duckdb")
    assert_estimate_closes(store, 1)
    assert store.value("select count(*) from raw.variations") == pytest.approx(1e6, rel=0.15)
    assert store.value("select count(distinct region) from results.population") == 52
    assert store.value("select sum(population) from results.population where date = '2012-10-01'") == pytest.approx(
        46.8e6, rel=0.01
    )
    # INE's printed figure for Madrid's women in 2010.
    e0 = store.value("select ex from rates.life_tables where (year, area, sex, age) = (2010, '28', 'F', 0)")
    assert e0 == pytest.approx(86.04, abs=0.2)

    suggestions = [shlex.split(line)[1:] for line in result.stdout.splitlines() if line.startswith("  padron ")]
    assert len(suggestions) >= 3
    for arguments in suggestions:
        assert len(padron(*arguments).stdout.splitlines()) > 5
    again = pipeline.demo()
    assert again.is_synthetic
    assert again.result_hash == pipeline.runs()[0].result_hash
