import json

import duckdb
import pandas as pd
import pytest
from cycle import QUARTERS, assert_published_accounts_close, fingerprints, publish_in_turn
from identities import TOLERANCE, largest_gap
from padron import pipeline
from padron.pipeline import PadronError

ADJUSTMENTS = "select month::varchar, sum(late_adjustment), sum(base_adjustment) from published.accounts group by all"


@pytest.fixture(scope="module")
def _published(store_with, tables):
    records = tables["variations"]
    last_year = records.query("event_date >= '2012-01-01'")
    dates = ("event_date", "received_date", "previous_date", "birth_date")
    next_year = last_year.assign(
        record_id=last_year.record_id + len(records),
        **{name: last_year[name] + pd.Timedelta(days=366) for name in dates},
    )
    own = {
        "population": tables["population"].query("date <= '2011-01-01'"),
        "variations": pd.concat([records, next_year]),
    }
    return publish_in_turn(store_with(**own))


@pytest.fixture
def published(_published, tmp_path):
    """2011Q1 to 2012Q4 as runs and vintages 1 to 8, with no stock loaded after 1 January 2011."""
    return _published.copy(tmp_path)


def adjustments(store):
    return store.frame(ADJUSTMENTS).set_axis(["month", "late", "base"], axis="columns").set_index("month")


def change(store, statement):
    with duckdb.connect(store.path) as connection:
        connection.execute(statement)


@pytest.mark.slow
def test_eight_quarters_make_one_series_whose_accounts_close(published):
    dates = published.frame("select distinct date from published.population order by all").date
    assert dates.tolist() == pd.date_range("2011-02-01", "2013-01-01", freq="MS").tolist()
    assert_published_accounts_close(published)
    found = adjustments(published)
    assert sorted(found.index[found.late.abs() > 1e-6].str[5:7]) == ["04", "04", "07", "07", "10", "10"]
    assert found.base.abs().max() < TOLERANCE
    assert (
        published.frame("select opening_run from results.runs order by run_id").opening_run.fillna(0).tolist()
        == [0] * 4 + [4] * 4
    )


def test_a_late_adjustment_is_what_a_release_adds_to_the_earlier_months(published):
    net = """
        select sum(if(flow = 'immigration', estimate, -estimate) * if(run_id = 2, 1, -1)) from results.monthly_flows
        where flow != 'internal' and month < '2011-04-01' and run_id in (1, 2)
    """
    # More migrants also have a few more births and deaths.
    natural = "select sum(births - deaths) from {} where run_id = {} and end_date = '2011-04-01'"
    later, first = (
        published.value(natural.format(*each)) for each in (("store.restated", 2), ("results.components", 1))
    )
    assert adjustments(published).late["2011-04-01"] == pytest.approx(
        published.value(net) + later - first, abs=TOLERANCE
    )


def test_a_published_quarter_changes_only_by_a_revision_and_its_vintage_stays(published, tables):
    before = fingerprints(published)
    published.load(births=tables["births"].query("year == 2010").eval("births = births * 1.2"))
    again = published.estimate("2011Q2")
    assert fingerprints(published) == before
    for reason in (None, " "):
        with pytest.raises(PadronError, match=r"2011Q2 is published already, by run 2.*--revise"):
            pipeline.publish(again.run_id, revise=reason, db=published.path)

    done = pipeline.publish(again.run_id, revise="2010's births were short", db=published.path)
    assert (done.vintage, done.revises) == (9, 2)
    now = fingerprints(published)
    assert {vintage for _, vintage in now} == {1, 9, 3, 4, 5, 6, 7, 8}
    assert [key for key in now.keys() & before.keys() if now[key] != before[key]] == [("accounts", 3)]
    assert fingerprints(published, vintage=8) == before
    history = published.frame(
        "select run_id, is_current, reason from published.releases where period = '2011Q2' order by vintage"
    )
    assert history.fillna("").to_numpy().tolist() == [[2, False, ""], [9, True, "2010's births were short"]]
    assert_published_accounts_close(published)


@pytest.mark.slow
def test_a_census_resets_the_base_in_its_own_term(published, tables):
    census = tables["population"].query("date == '2013-01-01'")
    published.load(population=census)
    run = published.estimate("2013Q1")
    pipeline.publish(run.run_id, db=published.path)
    estimated = published.value("select sum(population) from published.population where date = '2013-01-01'")
    assert adjustments(published).loc["2013-01-01"].tolist() == pytest.approx([0, census.population.sum() - estimated])

    # And so does a corrected base in the middle of a year.
    published.load(population=census.eval("population = population + 1"))
    pipeline.publish(published.estimate("2013Q2").run_id, db=published.path)
    assert adjustments(published).base["2013-04-01"] == pytest.approx(len(census))
    assert_published_accounts_close(published)


def test_what_cannot_be_published_is_refused_and_changes_nothing(published, tables):
    next_year, gap = published.estimate("2013Q1"), published.estimate("2013Q2")
    pipeline.publish(
        published.estimate("2012Q4", settings={"register.seed": 1}).run_id, revise="Seed", db=published.path
    )
    published.load(births=tables["births"].query("year == 2010").eval("births = births * 1.01"))
    mistaken = published.estimate("2013Q1")
    pipeline.withdraw(pipeline.loads(db=published.path)[-1].load_id, db=published.path)
    altered = published.estimate("2013Q1", settings={"checks.tfr_range": [3, 4]})

    def refused(run_id, message, **options):
        before = published.contents()
        with pytest.raises(PadronError, match=message):
            pipeline.publish(run_id, db=published.path, **options)
        assert published.contents() == before

    refused(3, "published already, as vintage 3")
    refused(99, "no run 99")
    refused(gap.run_id, "next quarter to publish is 2013Q1, not 2013Q2")
    refused(next_year.run_id, "starts from run 8, which has been revised")
    refused(mistaken.run_id, "which are withdrawn")
    refused(altered.run_id, "Leave out --revise", revise="Nothing")
    refused(altered.run_id, "has warnings, and --strict", strict=True)
    change(
        published,
        f"update store.population set population = population + 1 where run_id = {altered.run_id} and age = 3",
    )
    refused(altered.run_id, "stocks by age are not those of its cohorts")


@pytest.mark.slow
def test_projections_are_published_by_edition_and_apart_from_the_estimates(published):
    before = fingerprints(published)
    settings = {"years": 2, "use_edition": False, "scenarios.still.fertility.model": "zero"}
    old = pipeline.project_scenarios("ine-2013", base_year=2011, settings=settings, db=published.path)
    new, again = (published.project(base_year=2013, years=years, use_edition=False) for years in (2, 3))
    current = "select distinct run_id from published.projected_population_total order by all"
    for run in old:
        pipeline.publish(run.run_id, db=published.path)
    assert published.frame(current).run_id.tolist() == [run.run_id for run in old]
    pipeline.publish(new.run_id, db=published.path)
    assert published.frame(current).run_id.tolist() == [new.run_id]
    with pytest.raises(PadronError, match="--revise"):
        pipeline.publish(again.run_id, db=published.path)
    pipeline.publish(again.run_id, revise="A year more", db=published.path)
    assert published.frame(current).run_id.tolist() == [again.run_id]
    with pytest.raises(PadronError, match="this run's is earlier"):
        pipeline.publish(published.project(base_year=2011, years=1).run_id, db=published.path)
    assert fingerprints(published) == before

    # With no stock loaded for 2013, it started from the published one.
    start = "select *, population as amount from published.{} where date = '2013-01-01'"
    assert (
        largest_gap(published, "region, sex, age", start.format("population"), start.format("projected_population"))
        < TOLERANCE
    )
    assert pipeline.verify(again.run_id, db=published.path).largest_difference == 0


@pytest.mark.slow
def test_every_run_is_reproduced_after_corrections_and_a_revision(published, tables):
    published.load(
        births=tables["births"].query("year >= 2009").eval("births = births * 1.1"),
        population=tables["population"].query("date == '2012-01-01'"),
    )
    pipeline.withdraw(pipeline.loads(db=published.path)[3].load_id, db=published.path)
    published.load(deaths=tables["deaths"].eval("deaths = deaths * 1.1"))
    pipeline.publish(published.estimate("2011Q4").run_id, revise="Corrections", db=published.path)
    before = published.path.read_bytes()
    for run_id in range(1, len(QUARTERS) + 1):
        found = pipeline.verify(run_id, db=published.path)
        assert (found.is_reproduced, found.largest_difference, found.where) == (True, 0, "")
        assert found.figures > 30_000
    assert published.path.read_bytes() == before


@pytest.mark.parametrize(
    ("run_id", "alteration", "difference", "where"),
    [
        (
            2,
            "update store.population set population = population + 0.01 where {} and (region, sex, age, birth_year, "
            "month(date)) = ('B', 'F', 30, 1981, 7)",
            0.01,
            "population.population at date 2011-07-01, region B, sex F, age 30",
        ),
        (
            2,
            "update store.indicators set value = 'nan' where {} and indicator = 'tfr'",
            float("inf"),
            "indicators.value",
        ),
        (2, "delete from store.regions where {} and area = 'N'", 1, "regions at region"),
        (
            4,
            "update store.detailed_patterns set share = share / 2 where {} and share = 1",
            0.5,
            "detailed_patterns.share",
        ),
    ],
)
def test_an_altered_result_fails_verification(published, run_id, alteration, difference, where):
    change(published, alteration.format(f"run_id = {run_id}"))
    found = pipeline.verify(run_id, db=published.path)
    assert (found.is_reproduced, found.largest_difference) == (False, pytest.approx(difference))
    assert found.where.startswith(where)


@pytest.mark.parametrize("runs", [(2, 3), (3, 2), (4, 5), (1, 8), (8, 9), (9, 10)], ids=str)
def test_the_parts_of_a_difference_add_up_in_every_area(published, runs):
    if max(runs) > 8:
        published.project(base_year=2011, years=3)
        published.project(base_year=2012, years=4, regional_years=1 * (runs == (9, 10)))
    found = pipeline.diff(*runs, db=published.path)
    assert [each.area for each in found.areas] == ["T", "N", "S", "A", "B", "C"]
    for each in found.areas:
        parts = (
            each.opening,
            each.births,
            each.deaths,
            each.immigration,
            each.emigration,
            each.internal_in,
            each.internal_out,
        )
        assert sum(parts) == pytest.approx(each.second - each.first, abs=TOLERANCE)
    stock = "select sum(population) from results.population where region in ('A', 'B') and run_id = {} and date = '{}'"
    assert [found.areas[1].first, found.areas[1].second] == pytest.approx(
        [published.value(stock.format(*pair)) for pair in zip(runs, found.dates, strict=True)]
    )


def test_an_areas_moves_in_a_difference_are_only_those_across_its_border(published):
    found = pipeline.diff(4, 5, db=published.path)
    crossing = (
        "select sum(internal_in) from results.area_balances where run_id = 5 and end_date = '2012-04-01' and area = 'N'"
    )
    assert (found.areas[1].opening, found.areas[1].internal_in) == pytest.approx(
        (0, published.value(crossing)), abs=TOLERANCE
    )


def test_the_quarter_command_is_safe_to_repeat_and_tells_a_scheduler_what_happened(published, tables, padron, tmp_path):
    def quarter(*arguments):
        done = padron("quarter", *arguments, "--folder", "new", "--json", "--db", published.path)
        answer = json.loads(done.stdout)
        assert answer["exit_code"] == done.returncode
        return done.returncode, answer

    (tmp_path / "new").mkdir()
    tables["births"].query("year == 2012").eval("births = births + 1").to_csv("new/births_2012.csv", index=False)
    code, first = quarter()
    assert (code, first["status"], first["quarter"], len(first["loads"])) == (0, "estimated", "2013Q1", 1)
    assert first["comparison"]["run_ids"] == [8, 9]
    before = published.contents()
    code, second = quarter()
    assert (code, second["status"], second["loads"], second["run"]) == (0, "unchanged", [], first["run"])
    assert published.contents() == before

    code, refused = quarter("2016Q1")
    assert (code, refused["status"], refused["run"]) == (3, "refused", None)
    assert "cannot be made" in refused["error"]
    assert quarter("--strict", "--set", "checks.tfr_range=[3, 4]")[0] == 4
    with duckdb.connect(published.path):
        assert quarter()[0] == 5
    (tmp_path / "new/deaths_2012.csv").write_text("nonsense")
    assert quarter()[1]["status"] == "error"


def test_the_quarter_command_passes_over_a_withdrawn_file_and_takes_the_published_run(published, tables, tmp_path):
    (tmp_path / "new").mkdir()
    tables["births"].query("year == 2011").eval("births = births * 2").to_csv("new/births.csv", index=False)
    (wrong,) = pipeline.load_folder("new", db=published.path)
    pipeline.withdraw(wrong.load_id, db=published.path)
    done = pipeline.quarter("2012Q2", folder="new", db=published.path)
    assert (done.loads, done.is_new, done.run.vintage, done.comparison.run_ids) == ((), False, 6, (5, 6))


@pytest.mark.slow
def test_the_commands_say_what_they_found(published, padron):
    def say(*arguments):
        done = padron(*arguments, "--db", published.path)
        return done.returncode, done.stdout + done.stderr

    assert (
        "Run 9, the estimate for 2013Q1, is published as vintage 9"
        in say("publish", published.estimate("2013Q1").run_id)[1]
    )
    shown = say("diff", 4, 5, "--area", "B")[1]
    assert "opening_run: none -> 4" in shown
    assert ("Region B" in shown, "Region A" in shown) == (True, False)
    assert say("lineage", "rates.mortality.deaths")[1].endswith("Loaded columns: raw.deaths.deaths\n")
    assert "date,region,sex,age,birthplace,birth_year,population\n2011-02-01,A,F,0," in say("round", 1)[1]
    change(published, "update store.births set births = births + 2 where run_id = 1")
    code, shown = say("verify", 1)
    assert (code, "NOT reproduced" in shown, "largest difference is 2, in births.births" in shown) == (1, True, True)
    assert say("verify", 1, "--tolerance", 3)[0] == 0


@pytest.mark.slow
def test_only_unpublished_runs_are_deleted_and_compacting_keeps_the_rest(published):
    change(published, "create view published.mine as select 1 as one; create table main.notes as select 'x' as text")
    contents, figures = published.data(), fingerprints(published)
    draft = published.estimate("2012Q4", settings={"register.seed": 5})
    heir = pipeline.project("ine-2013", from_run=draft.run_id, db=published.path)
    for run_ids, message in (
        ((heir.run_id, 3), "Run 3 was published"),
        ((draft.run_id,), "Run 10 was computed from run 9"),
        ((77,), "no run 77"),
    ):
        with pytest.raises(PadronError, match=message):
            pipeline.delete(*run_ids, db=published.path)
    with pytest.raises(PadronError, match="starts from run 9, which is not published"):
        pipeline.publish(heir.run_id, db=published.path)
    pipeline.delete(draft.run_id, heir.run_id, db=published.path)

    before, after = pipeline.compact(db=published.path)
    assert after == published.path.stat().st_size < before
    assert published.data() == contents | {"store.deleted_runs": 2}
    assert (fingerprints(published), published.value("from published.mine")) == (figures, 1)
    assert (
        published.value("select count(*) from duckdb_columns() where schema_name = 'results' and comment is null") == 0
    )
    assert published.value("select tags['storage_version'] from duckdb_databases() where path is not null").startswith(
        "v1.4"
    )
    assert published.estimate("2013Q1").run_id == 11
