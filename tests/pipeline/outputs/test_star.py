"""The star schema, and its snapshots."""

import json
import os
import subprocess
import sys
from pathlib import Path

import duckdb
import pandas as pd
import pytest
from cookbook import QUERIES
from identities import TOLERANCE, largest_gap
from padron import pipeline
from padron.pipeline import PadronError
from padron.warehouse import snapshots
from releases import CENTRAL, DRAFT, FORMULA, SCRIPT, SUPERSEDED, THIRD
from store import Store

JOINS = {
    "dim_region.region": ["region", "origin", "destination"],
    "dim_area.area": ["area", "parent", "territory"],
    "dim_age.age": ["age", "mother_age"],
    "dim_date.date": ["date", "month", "start_date", "end_date"],
    "dim_run.run_id": ["run_id"],
    **{f"dim_{name}.{name}": [name] for name in ("sex", "birthplace", "nationality", "series", "indicator")},
}


@pytest.fixture(scope="module")
def official(releases, tmp_path_factory):
    return pipeline.snapshot(tmp_path_factory.mktemp("official"), db=releases.path)


@pytest.fixture(scope="module")
def with_drafts(releases, tmp_path_factory):
    return Store(pipeline.snapshot(tmp_path_factory.mktemp("drafts"), drafts=True, db=releases.path).duckdb)


def test_every_key_is_unique_and_every_fact_finds_its_labels(with_drafts):
    with with_drafts.held_open():
        columns = with_drafts.frame("select table_name, column_name from duckdb_columns() where not internal")
        for target, names in JOINS.items():
            dimension, key = target.split(".")
            assert with_drafts.value(f"select count(*) = count(distinct {key}) from star.{dimension}")
            assert with_drafts.frame(f"select columns('_name_e[ns]$') from star.{dimension}").notna().all().all()
            for table, column in columns[columns.column_name.isin(names)].to_numpy():
                lost = f"from star.{table} where {column} not in (select {key} from star.{dimension})"
                assert with_drafts.frame(lost).empty, (table, column)


@pytest.mark.parametrize(
    ("fact", "source", "keys", "value"),
    [
        ("population", "published.population", "date, region, sex, age", "population"),
        ("accounts", "published.accounts", "month, region, sex, birth_year", "closing + late_adjustment"),
        ("events", "results.events where run_id in (1, 4) and month(end_date) in (1, 10)", "end_date, age", "deaths"),
        ("births", "results.births where run_id in (1, 4) and month(end_date) in (1, 10)", "end_date, sex", "births"),
        (
            "internal_flows",
            "published.internal_flows where end_date in ('2012-01-01', '2012-10-01')",
            "origin",
            "migrants",
        ),
        (
            "foreign_flows",
            "published.foreign_flows where end_date in ('2012-01-01', '2012-10-01')",
            "sex",
            "emigration",
        ),
        ("monthly_flows", "published.monthly_flows", "month, series", "estimate"),
        ("indicators", "results.indicators where run_id in (1, 4) and sex = 'all'", "year, area, indicator", "value"),
        ("projected_population", "published.projected_population", "run_id, date, region", "population"),
        ("projected_components_total", "published.projected_components_total", "run_id, end_date", "births"),
    ],
)
def test_a_fact_holds_the_official_figures_once(releases, official, fact, source, keys, value):
    copy = f"select *, {value} as amount from '{official.parquet}/fact_{fact}.parquet'"
    assert official.rows[f"fact_{fact}"] > 0
    assert largest_gap(releases, keys, copy, f"select *, {value} as amount from {source}") < TOLERANCE


def test_drafts_are_there_only_when_asked_for_and_their_months_close(releases, official, with_drafts):
    assert Store(official.duckdb).frame("from star.dim_run").run_id.tolist() == [1, 2, 4, 5, 6, 7]
    assert with_drafts.frame("from star.dim_run").run_name_es.is_unique
    statuses = with_drafts.frame("from star.dim_run where status != 'official'")
    assert dict(zip(statuses.run_id, statuses.status, strict=True)) == {SUPERSEDED: "superseded", DRAFT: "draft"}
    flows = (
        "births - deaths + immigration - emigration + internal_in - internal_out + late_adjustment + base_adjustment"
    )
    assert with_drafts.value(f"select max(abs(opening + {flows} - closing)) from star.fact_accounts") < TOLERANCE
    months = f"select sum(estimate) from results.monthly_flows where run_id = {DRAFT} and flow = 'emigration'"
    assert with_drafts.value(f"select sum(emigration) from star.fact_accounts where run_id = {DRAFT}") == pytest.approx(
        releases.value(f"{months} and month >= '2012-10-01'")
    )


def test_a_snapshot_has_comments_and_no_record_of_a_person(official, with_drafts):
    columns = with_drafts.frame("from duckdb_columns() where not internal")
    assert set(columns.schema_name) == {"star"}
    assert columns.comment.notna().all()
    assert with_drafts.frame("from duckdb_tables()").comment.str.startswith("One row").all()
    assert not set(columns.column_name) & {"record_id", "birth_date", "event_date", "received_date", "previous_date"}
    # A person's date would fall on any day of a month.
    for table, column in columns.query("data_type == 'DATE'")[["table_name", "column_name"]].to_numpy():
        if table.startswith("fact_"):
            assert with_drafts.value(f"select max(day({column})) from star.{table}") == 1
    assert {path.stem for path in official.parquet.iterdir()} == set(columns.table_name)


def test_no_view_of_the_star_reaches_the_register(releases):
    reached = """
        with recursive reached(name) as (
            select name from meta.models where name like 'star.%'
            union select unnest(depends_on) from meta.models semi join reached using (name)
        )
        select string_agg(definition) from meta.models semi join reached using (name)
    """
    assert "store.population" in releases.value(reached)
    assert "raw.variations" not in releases.value(reached)


def test_a_snapshot_opens_in_duckdb_1_4(official):
    store = Store(official.duckdb)
    assert store.value("select tags['storage_version'] from duckdb_databases() where path is not null")[:4] == "v1.4"
    if not (old := os.environ.get("PADRON_OLD_DUCKDB")):
        pytest.skip("PADRON_OLD_DUCKDB does not name a folder with duckdb 1.4 in it")
    script = """if True:
        import duckdb, json, sys
        connection = duckdb.connect(sys.argv[1], read_only=True)
        answers = [connection.execute(query).fetchall() for query in sys.argv[2:]]
        print(json.dumps([duckdb.__version__, answers], default=str))
    """
    command = [sys.executable, "-c", script, official.duckdb, *QUERIES.values()]
    version, answers = json.loads(subprocess.check_output(command, env=os.environ | {"PYTHONPATH": old}))
    assert version.startswith("1.4.")
    assert list(map(len, answers)) == [len(store.frame(query)) for query in QUERIES.values()]
    assert answers[0][-1][1] == pytest.approx(store.frame(next(iter(QUERIES.values()))).population.iloc[-1])


@pytest.mark.parametrize("question", QUERIES)
def test_a_cookbook_query_answers_alike_in_the_warehouse_and_in_a_snapshot(releases, official, question):
    answer = Store(official.duckdb).frame(QUERIES[question])
    assert len(answer) > 1
    assert answer.notna().all().all()
    pd.testing.assert_frame_equal(answer, releases.frame(QUERIES[question]), atol=TOLERANCE)


def test_the_cookbooks_answers_agree_with_the_runs(releases, official):
    answers = [Store(official.duckdb).frame(query) for query in QUERIES.values()]
    people = releases.value(
        f"select sum(closing) from results.components where run_id = {THIRD} and month(end_date) = 10"
    )
    totals = [answers[0].population.iloc[-1], *(answers[n].select_dtypes("float").sum().sum() for n in (1, 2, 3))]
    assert totals == pytest.approx([people] * 4)
    assert {SCRIPT, FORMULA} < set(answers[1].region_name_en)
    assert answers[6].eval("abs(natural_change + net_migration + adjustments - change)").max() < TOLERANCE
    assert abs(answers[7].internal_balance.sum()) < TOLERANCE
    last = releases.value(
        f"select sum(closing) from results.components_total where run_id = {CENTRAL} and year(end_date) = 2016"
    )
    assert answers[13].query("scenario_name_en == 'Central'").population.iloc[-1] == pytest.approx(last)


def test_labels_are_in_both_languages(official):
    day = (
        Store(official.duckdb).frame("from star.dim_date, star.dim_age where date = '2012-10-01' and age = 64").iloc[0]
    )
    assert day.filter(regex="^(date|age_group|broad_group)_name").tolist() == [
        *("1 de octubre de 2012", "1 October 2012", "De 60 a 64 años", "60 to 64 years"),
        *("De 16 a 64 años", "16 to 64 years"),
    ]


def test_every_english_name_is_of_an_area_of_spain(store):
    assert store.frame("select area, name from staging.english_names except select region, name from ref.regions").empty


def test_a_version_is_added_only_for_a_change_and_earlier_ones_stay(releases, tmp_path, padron):
    store = releases.copy(tmp_path)
    first = pipeline.snapshot("out", db=store.path)
    content = first.duckdb.read_bytes()
    assert "Snapshot 1 is still current" in padron("snapshot", "--out", "out", "--db", store.path).stdout
    pipeline.publish(DRAFT, db=store.path)
    with duckdb.connect(first.duckdb, read_only=True):
        second = pipeline.snapshot("out", db=store.path)
    latest = json.loads(Path("out/latest.json").read_text())
    assert (latest["version"], latest["vintage"], Path("out", latest["duckdb"])) == (2, 8, second.duckdb)
    assert (first.duckdb.read_bytes(), first.duckdb.stat().st_mode & 0o222) == (content, 0)
    assert sorted(path.name for path in Path("out").iterdir()) == ["latest.json", "v0001", "v0002"]


@pytest.mark.parametrize("refusals", [3, 1000])
def test_a_pointer_that_a_reader_holds_as_on_windows_is_waited_for(estimated, monkeypatch, refusals):
    replace, left = Path.replace, list(range(refusals))

    def held(path, target):
        if left:
            raise PermissionError(left.pop())
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(snapshots, "PAUSE_SECONDS", 0)
    if refusals > snapshots.ATTEMPTS:
        with pytest.raises(PadronError, match=r"Snapshot 1 is written, but .* run this again"):
            pipeline.snapshot("out", drafts=True, db=estimated.path)
        left.clear()
    assert pipeline.snapshot("out", drafts=True, db=estimated.path).version == 1
    assert json.loads(Path("out/latest.json").read_text())["has_drafts"]


def test_a_snapshot_that_cannot_be_made_leaves_nothing(estimated, store, monkeypatch):
    Path("file").touch()
    for out, db, message in (
        ("out", estimated, "add --drafts"),
        ("out", store, "no runs"),
        ("file", store, "is a file"),
    ):
        with pytest.raises(PadronError, match=message):
            pipeline.snapshot(out, db=db.path)

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(snapshots, "_flush", full)
    with pytest.raises(PadronError, match="No space left"):
        pipeline.snapshot("out", drafts=True, db=estimated.path)
    assert list(Path("out").iterdir()) == []
