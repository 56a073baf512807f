"""How the combined estimate uses counted events and shock years, and what the official methods say of them."""

import land
import numpy as np
import pandas as pd
import pytest
from counted import assert_combined_closes, by_month, sources, total
from padron import pipeline


def weeks(last, deaths=70.0, **axes):
    """From the week that holds 1 January 2011."""
    labels = ["2010-W52", *(f"2011-W{number:02}" for number in range(1, last + 1))]
    return land.grid(week=labels, **axes).assign(deaths=deaths)


def test_counts_are_met_at_their_detail_and_shared_below_it_like_the_expected(public):
    expected = public.estimate("2011Q1")
    cells = land.grid(period=["2011T1"], region=["N", "S"], sex=["M", "F"], age=["0-64", "65+"])
    run = public.load(deaths=cells.assign(deaths=[100, 500, 50, 400, 40, 300, 0, 200])).estimate("2011Q1")
    assert_combined_closes(public, run)
    assert total(public, run, "deaths", "region != 'C' and sex = 'M' and age >= 65", "events") == pytest.approx(500)
    assert total(public, run, "deaths", "region = 'C' and sex = 'F' and age < 65", "events") == 0
    shares = [
        total(public, each, "deaths", "region = 'A' and sex = 'F' and age = 80", "events")
        / total(public, each, "deaths", "region != 'C' and sex = 'F' and age >= 65", "events")
        for each in (expected, run)
    ]
    assert shares[1] == pytest.approx(shares[0])


def test_counted_migration_is_met_for_each_flow_and_nationality(public):
    rows = [
        ("abroad", "A", "foreign", 900), ("abroad", "A", "national", 100), ("abroad", "B", "foreign", 5),
        ("abroad", "B", "national", 50), ("abroad", "C", "foreign", 300), ("abroad", "C", "national", 0),
    ]  # fmt: skip
    public.load(
        migration=pd.DataFrame(rows, columns=["origin", "destination", "nationality", "migrants"]).assign(
            period="2011T1"
        )
    )
    pairs = land.grid(period=["2011M01", "2011M02", "2011M03"], origin=list("ABC"), destination=list("ABC"))
    run = public.load(migration=pairs.query("origin != destination").assign(migrants=range(1, 19))).estimate("2011Q1")
    assert_combined_closes(public, run)
    assert total(public, run, "immigration", "region = 'B'") == pytest.approx(55)
    assert total(
        public, run, "immigration", "region = 'B' and nationality = 'foreign'", "foreign_flows"
    ) == pytest.approx(5)
    assert total(public, run, "migrants", "origin = 'C' and destination = 'B'", "internal_flows") == pytest.approx(
        6 + 12 + 18
    )
    assert sources(public, run).groupby("component").source.first()[
        ["immigration", "emigration", "internal"]
    ].tolist() == ["counted", "forecast", "counted"]


@pytest.mark.slow
def test_one_regions_counts_leave_the_others_as_forecast(public):
    expected = public.estimate("2011Q1")
    run = public.load(
        deaths=land.grid(period=["2011M01", "2011M02", "2011M03"], region=["B"]).assign(deaths=150)
    ).estimate("2011Q1")
    assert total(public, run, "deaths", "region = 'B'") == pytest.approx(450)
    assert total(public, run, "deaths", "region != 'B'") == pytest.approx(
        total(public, expected, "deaths", "region != 'B'")
    )
    assert sources(public, run).counted_share["deaths"].between(0.2, 0.35).all()


def test_weeks_are_split_by_days_and_one_that_has_not_ended_is_not_seen(public):
    rows = weeks(14, region=["A", "B", "C"])
    public.load(deaths=rows.assign(deaths=rows.deaths.mask(rows.week == "2011-W13", 140)))
    found = sources(public, public.estimate("2011Q1")).loc["deaths"]
    # Week 13 runs from 28 March to 3 April.
    assert found.counted_share.tolist() == pytest.approx([1, 1, 27 / 31])
    assert found.events.tolist() == pytest.approx([31 * 30, 28 * 30, 31 * 30])
    later = sources(public, public.estimate("2011Q1", as_of="2011-04-03")).loc["deaths"]
    assert later.events["2011-03"] == pytest.approx(27 * 30 + 4 * 60)


@pytest.mark.slow
@pytest.mark.parametrize(("regions", "short_weeks", "named"), [("ABC", 1, "T"), ("ABC", 2, "T"), ("B", 1, "B")])
def test_last_weeks_that_are_plainly_incomplete_are_set_aside(public, regions, short_weeks, named):
    rows = weeks(12, region=["A", "B", "C"])
    is_short = rows.week.isin(rows.week.unique()[-short_weeks:]) & rows.region.isin(list(regions))
    without = public.copy(public.path.parent.parent).load(deaths=rows[~is_short]) if len(regions) == 3 else None
    run = public.load(deaths=rows.assign(deaths=rows.deaths.mask(is_short, 25))).estimate("2011Q1")
    assert any(f"far below the usual in {named}," in warning for warning in run.warnings)
    if without:
        assert total(public, run, "deaths") == pytest.approx(total(without, without.estimate("2011Q1"), "deaths"))
    else:
        assert total(public, run, "deaths", "region = 'B'") == pytest.approx(90 * 10)


def test_a_national_total_loses_its_non_residents_as_in_the_years_that_have_tables(public, details):
    months = by_month(details["deaths"], "deaths", [2009, 2010, 2011])
    run = public.load(deaths=months.assign(deaths=months.deaths / 0.98)).estimate("2011Q4")
    assert total(public, run, "deaths") == pytest.approx(months.query("year == 2011").deaths.sum())
    assert not any("residents" in warning for warning in run.warnings)


@pytest.mark.slow
def test_with_no_such_year_the_total_stands_and_the_run_says_so(public, details):
    months = by_month(details["births"], "births", [2011])
    run = public.load(births=months).estimate("2011Q4")
    assert total(public, run, "births") == pytest.approx(months.births.sum())
    assert any("counted.non_resident_births" in warning for warning in run.warnings)


@pytest.mark.slow
def test_a_later_load_replaces_a_month_and_a_final_total_holds_over_provisional_detail(public):
    january = pd.DataFrame({"month": ["2011-01"], "deaths": 500, "status": "provisional"})
    first = public.load(deaths=january).estimate("2011Q1")
    assert sources(public, first).loc[("deaths", "2011-01")][["events", "is_provisional"]].tolist() == [
        pytest.approx(500),
        True,
    ]
    detail = public.load(
        deaths=land.grid(month=["2011-01"], region=["A", "B", "C"]).assign(deaths=200, status="provisional")
    ).estimate("2011Q1")
    assert sources(public, detail).events["deaths"]["2011-01"] == pytest.approx(600)
    run = public.load(deaths=january.assign(deaths=540, status="final")).estimate("2011Q1")
    assert sources(public, run).loc[("deaths", "2011-01")][["events", "is_provisional"]].tolist() == [
        pytest.approx(540),
        False,
    ]
    assert any("disagree by 10.0%" in warning for warning in run.warnings)
    assert public.frame("from ref.counted_events where area = 'T'").events.tolist() == [540]


@pytest.mark.slow
def test_earlier_months_give_the_forecast_its_season_and_later_ones_its_level(public, details):
    flat = sources(public, public.estimate("2011Q4")).events
    public.load(deaths=by_month(details["deaths"], "deaths", [2009, 2010]))
    births = by_month(details["births"], "births", [2011], season=np.ones(12)).query("month <= 6")
    run = public.load(births=births.assign(births=0.8 * flat["births"][:6].to_numpy())).estimate("2011Q4")
    found = sources(public, run).events
    assert found["deaths"]["2011-01"] / found["deaths"]["2011-07"] == pytest.approx(1.25 / 0.75)
    assert found["deaths"].sum() == pytest.approx(flat["deaths"].sum())
    assert found["births"]["2011-12"] / flat["births"]["2011-12"] == pytest.approx(0.8 + 0.2 * 0.8**6)


@pytest.mark.slow
def test_more_deaths_than_people_are_said_and_never_leave_a_negative_stock(public):
    rows = land.grid(month=["2011-01"], region=["A", "B", "C"], sex=["M", "F"], age=["0-99", "100+"])
    run = public.load(deaths=rows.assign(deaths=60)).estimate("2011Q1")
    assert_combined_closes(public, run)
    assert any("exceed the people of their cohorts" in warning for warning in run.warnings)
    public.load(deaths=rows.assign(deaths=60_000))
    with pytest.raises(pipeline.PadronError, match="Check the units"):
        public.estimate("2011Q1", settings={"counted.max_ratio": 1e6})


@pytest.fixture(scope="module")
def pandemic(store_with, tables):
    deaths = tables["deaths"]
    return store_with(deaths=deaths.assign(deaths=deaths.deaths * np.where(deaths.year == 2011, 1.25, 1)))


def test_a_shock_year_is_named_and_left_out_of_the_forecast(pandemic, tables):
    run = pandemic.estimate("2012Q4", method="combined")
    assert [warning for warning in run.warnings if "shock" in warning and "2011 (+2" in warning]
    assert total(pandemic, run, "deaths") == pytest.approx(
        tables["deaths"].query("year == 2012").deaths.sum(), rel=0.03
    )


@pytest.mark.slow
def test_the_official_methods_warn_of_a_shock_year_until_it_is_excluded(pandemic, tables):
    def warned(run):
        return [warning for warning in run.warnings if "mortality.excluded_years=[2011]" in warning]

    counted = tables["deaths"].query("year == 2012").deaths.sum()
    bent, mended = (pandemic.estimate("2012Q4", settings={"mortality.excluded_years": years}) for years in ([], [2011]))
    assert (len(warned(bent)), len(warned(mended))) == (1, 0)
    assert total(pandemic, bent, "deaths") > 1.06 * counted
    assert total(pandemic, mended, "deaths") == pytest.approx(counted, rel=0.03)
    assert not warned(pandemic.estimate("2012Q1", settings={"checks.max_excess_mortality": 0.5}))
    assert warned(pandemic.project(years=1))
    assert not warned(pandemic.project(years=1, mortality__excluded_years=[2011]))


@pytest.mark.slow
def test_an_excluded_years_months_are_no_advance_figures(store_with, tables):
    deaths = tables["deaths"].groupby(["year", "region", "sex", "age"], as_index=False).deaths.sum()
    months = by_month(deaths, "deaths", [2011, 2012], keys=("region", "sex", "age")).query("year == 2011 or month <= 6")
    settings, hashes = {"mortality.excluded_years": [2011]}, set()
    for factor in (1, 2):
        store = store_with(deaths=deaths.query("year < 2011"))
        store.load(deaths=months.assign(deaths=months.deaths * np.where(months.year == 2011, factor, 1)))
        run = store.estimate("2012Q2", settings=settings)
        hashes.add(round(total(store, run, "deaths"), 6))
    assert len(hashes) == 1


def test_the_official_estimate_keeps_its_figures_and_warns_of_counts_that_differ(loaded):
    first = pipeline.runs(db=loaded.path)[0]
    own = total(loaded, first, "deaths")
    months = land.grid(year=[2012], month=range(1, 10))
    run = loaded.load(
        deaths=months.assign(deaths=1.2 * own / 9), births=months.assign(births=total(loaded, first, "births") / 9)
    ).estimate()
    assert run.result_hash == first.result_hash
    (warning,) = set(run.warnings) - set(first.warnings)
    assert f"{own:,.0f} deaths" in warning
    assert f"{1.2 * own:,.0f} counted" in warning
    assert loaded.estimate(settings={"checks.max_count_gap": 0.5}).warnings == first.warnings


@pytest.mark.slow
@pytest.mark.parametrize("deaths", [0.55, 5500])
def test_counts_in_other_units_are_refused_and_used_with_a_warning_on_the_users_word(public, deaths):
    public.load(deaths=land.grid(month=["2011-01", "2011-02"]).assign(deaths=deaths))
    with pytest.raises(pipeline.PadronError, match=rf"come to {2 * deaths:,.0f},.*counted.max_ratio"):
        public.estimate("2011Q1")
    run = public.estimate("2011Q1", settings={"counted.max_ratio": 1e4})
    assert [each for each in run.warnings if "Check their units" in each]


@pytest.mark.slow
def test_ages_that_a_file_leaves_out_are_forecast(public):
    expected = public.estimate("2011Q1")
    rows = land.grid(period=["2011T1"], origin=["abroad"], destination=["T"], age=["16-24", "25-64", "65+"])
    run = public.load(migration=rows.assign(migrants=300)).estimate("2011Q1")
    children = [total(public, each, "immigration", "age < 16", "events") for each in (expected, run)]
    assert children[1] == pytest.approx(children[0])
    assert total(public, run, "immigration", "age >= 16", "events") == pytest.approx(900)
    assert any("leave out a sex or some ages" in warning for warning in run.warnings)


def test_a_gap_in_one_regions_weeks_is_named(public):
    rows = weeks(12, region=["A", "B", "C"])
    run = public.load(deaths=rows.query("region != 'B' or week not in ('2011-W03', '2011-W04')")).estimate("2011Q1")
    assert any("deaths of 2011 lack some periods in B," in warning for warning in run.warnings)
    assert total(public, run, "deaths", "region = 'B'") == pytest.approx(900)


@pytest.mark.slow
def test_the_zeros_of_a_sheet_that_is_laid_out_in_advance_are_no_counts(public):
    months = land.grid(year=[2011], month=range(1, 13)).assign(deaths=[500, 450, 480] + [0] * 9)
    run = public.load(deaths=months).estimate("2011Q4")
    assert sources(public, run).source["deaths"].tolist() == ["counted"] * 3 + ["forecast"] * 9


@pytest.mark.slow
def test_national_quarters_by_sex_and_age_leave_the_regions_their_shares(public):
    ages = [f"{age}-{age + 4}" for age in range(0, 90, 5)] + ["90+"]
    rows = land.grid(period=[f"2011T{number}" for number in (1, 2, 3, 4)], sex=["M", "F"], age=ages)
    regional = public.frame("from raw.migration where year = 2010 and origin = 'abroad'").drop(
        columns=["load_id", "source_row", "derivation"]
    )
    public.load(
        migration=regional.assign(migrants=regional.migrants * regional.destination.map({"A": 0.2, "B": 4, "C": 1}))
    )
    expected = public.estimate("2012Q1")
    run = public.load(
        migration=rows.assign(origin="abroad", destination="T", migrants=30, status="provisional")
    ).estimate("2012Q1")
    shares = [
        total(public, each, "immigration", "region = 'B'") / total(public, each, "immigration")
        for each in (expected, run)
    ]
    assert shares[1] == pytest.approx(shares[0], rel=0.02)
    assert set(map(tuple, sources(public, run).loc["immigration"][:12][["source", "is_provisional"]].to_numpy())) == {
        ("counted", True)
    }


def test_cumulative_months_are_refused(public, details):
    months = by_month(details["births"], "births", [2011])
    with pytest.raises(pipeline.PadronError, match="nor cumulative"):
        public.load(births=months.assign(births=months.births.cumsum())).estimate("2011Q4")


@pytest.mark.slow
def test_a_pair_or_region_that_a_table_lacks_had_no_moves(public, details):
    moves = details["migration"].query("year == 2011 and (origin != 'A' or destination != 'B')")
    pairs = land.grid(period=["2012T1"], origin=list("ABC"), destination=list("ABC")).query("origin != destination")
    run = public.load(migration=moves).load(migration=pairs.assign(migrants=250)[1:]).estimate("2012Q1")
    internal = moves.query("origin != 'abroad' and destination != 'abroad'").migrants.sum()
    assert sources(public, run).events["internal"][:12].sum() == pytest.approx(internal)
    assert total(public, run, "internal_out") == pytest.approx(5 * 250)
