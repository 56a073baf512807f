import land
import pandas as pd
import pytest
from padron import pipeline
from padron.pipeline import PadronError
from sweeps import sampled


def without(kind, rows):
    return lambda tables: {kind: tables[kind].query(f"not ({rows})")}


def scaled(kind, rows, factor):
    return lambda tables: {
        kind: tables[kind].assign(**{kind: tables[kind].eval(f"{kind} * (1 + ({rows}) * {factor - 1})")})
    }


def with_rows(kind, **row):
    return lambda tables: {kind: pd.concat([tables[kind], pd.DataFrame([row])])}


def lacking(kind, column):
    def change(tables):
        rest = tables[kind].drop(columns=column)
        return {kind: rest if kind == "variations" else rest.groupby(list(rest.columns[:-1]), as_index=False).sum()}

    return change


def men_only_in_2012(tables):
    deaths = tables["deaths"]
    months = deaths.query("year == 2011 or year == 2012 and sex == 'M'").merge(
        pd.DataFrame({"month": range(1, 13)}), how="cross"
    )
    return {"deaths": pd.concat([deaths.query("year < 2011"), months.assign(deaths=months.deaths / 12)])}


ERRORS = {
    "a year of births": (without("births", "year == 2007"), "lack the births of 2007"),
    "a year of deaths": (without("deaths", "year == 2005"), "lack the deaths or life tables of 2005"),
    "a stock in the window": (without("population", "date == '2006-01-01'"), "lack the population of 2005, 2006"),
    "the first years": (without("births", "year < 2005"), "2002, 2003, 2004.*--set fertility.window_years=N"),
    "the opening stock": (
        without("population", "date == '2012-01-01'"),
        "population by region on 2012-01-01 is not loaded",
    ),
    "a region's stock": (without("population", "date == '2012-01-01' and region == 'B'"), "2012-01-01 lacks region B"),
    "a region's deaths": (
        without("deaths", "year == 2010 and region == 'B'"),
        "deaths of 2010 have no rows for region B",
    ),
    "an age": (
        without("births", "year == 2010 and mother_age == 30"),
        "births of 2010 in T have no rows for women aged 30",
    ),
    "a sex": (
        without("deaths", "year == 2010 and sex == 'F'"),
        "deaths of 2010 in A, B, C, N, S, T are all of one sex",
    ),
    "a region's old ages": (
        without("deaths", "year == 2011 and region == 'A' and age > 80"),
        "2011 in A have no rows for men aged 81",
    ),
    "a region's girls": (
        without("births", "year == 2011 and region == 'B' and sex == 'F'"),
        "2011 in B are all of one sex",
    ),
    "a month's women": (men_only_in_2012, "deaths of 2012-09 in .* are all of one sex"),
    "the last delivery": (without("variations", "received_date > '2012-08-31'"), "give --as-of 2012-08-31"),
    "a month's moves": (
        without("variations", "type == 'ACR' and '2012-03-01' <= event_date < '2012-04-01'"),
        "internal_national has no records for 2012-03",
    ),
    "recent years": (without("births", "year > 2009"), "births end in 2009, too early"),
    "any birth": (scaled("births", "year > 0", 0), "no births in the years of the trend"),
    "recent records": (
        without("variations", "received_date > '2012-06-30'"),
        "last migration record was received on 2012-06-30",
    ),
    "any record": (without("variations", "received_date < '2013-01-01'"), "No migration records"),
    "history": (
        without("variations", "event_date < '2012-03-01'"),
        "emigration_national must be extrapolated for 2012-05, which needs 3",
    ),
}

WARNINGS = {
    "last year": (without("deaths", "year >= 2011"), "deaths or life tables of 2011 are not loaded.*up to 2010"),
    "earlier records": (
        without("variations", "event_date < '2012-01-01'"),
        "internal_foreign, the moves of Jan.*raw counts",
    ),
    "a long history": (without("variations", "event_date < '2011-01-01'"), "emigration_national.*from a short history"),
    "a delivery": (
        without("variations", "'2012-05-01' <= received_date < '2012-06-01'"),
        "received in 2012-05\\. If a file",
    ),
    "a series": (without("variations", "type == 'AOM'"), "no records of immigration_omission"),
    "this year's records": (
        without("variations", "type == 'AOM' and (event_date >= '2012-01-01' or record_id % 3 > 0)"),
        "shares come from those since 2011-01-01",
    ),
    "previous dates": (lacking("variations", "previous_date"), "emigration_expiry have no previous_date"),
    "the sex of births": (lacking("births", "sex"), "0.515 of them are taken as boys"),
    "earlier months": (
        with_rows("births", year=2012, month=1, region="T", mother_age=30, sex="M", births=1),
        "monthly births of 2012-01 are not used",
    ),
    "units": (scaled("births", "year == 2009", 10), "In 2009 the total fertility rate is outside"),
    "a steady stock": (
        scaled("population", "date == '2005-01-01' and region == 'C'", 1.3),
        "From 1 January 2004 to 2005",
    ),
    "people": (
        scaled("population", "region == 'B' and age == 70", 0),
        "fall at ages where their region has no population",
    ),
}


@pytest.mark.parametrize(("change", "message"), sampled(ERRORS.values(), ERRORS))
def test_an_estimate_that_lacks_this_is_refused(store_with, tables, change, message):
    store = store_with(**change(tables))
    before = store.contents()
    with pytest.raises(PadronError, match=message):
        store.estimate()
    assert store.contents() == before


@pytest.mark.parametrize(("change", "message"), sampled(WARNINGS.values(), WARNINGS))
def test_an_estimate_that_lacks_this_is_stored_with_a_warning(store_with, tables, change, message):
    store = store_with(**change(tables))
    run = store.estimate()
    assert pd.Series(run.warnings).str.contains(message).any(), run.warnings
    assert store.value("select count(*) from results.warnings") == len(run.warnings)


def test_an_area_or_a_control_total_that_differs_from_the_tables_in_use_is_reported(loaded, tables):
    loaded.load(deaths=pd.DataFrame([{"year": 2010, "region": "S", "sex": "M", "age": 80, "deaths": 5}]))
    totals = tables["births"].groupby(["year", "region"], as_index=False).births.sum()
    loaded.load(births=totals.assign(births=totals.eval("births * (1 + 0.02 * (year == 2009 and region == 'B'))")))
    found = {finding.check_name: finding.message for finding in pipeline.check(db=loaded.path)}
    assert "deaths of S for 2010 is loaded as 5.0" in found["totals_disagree"]
    assert "births of B for 2009" in found["controls_disagree"]
    lenient = pipeline.check(settings={"checks.max_control_gap": 0.03}, db=loaded.path)
    assert "controls_disagree" not in {finding.check_name for finding in lenient}


@pytest.mark.parametrize("column", ["event_date", "received_date"])
def test_an_extract_that_starts_late_does_not_read_its_start_as_growth(estimated, store_with, tables, column):
    store = store_with(**without("variations", f"{column} < '2010-01-01'")(tables))
    run = store.estimate()
    query = "select flow, sum(estimate) as moves from results.monthly_flows group by flow order by flow"
    share = dict(
        zip(
            ["emigration", "immigration", "internal"],
            store.frame(query).moves / estimated.frame(query).moves,
            strict=True,
        )
    )
    assert [share["immigration"], share["internal"]] == pytest.approx([1, 1], abs=0.01)
    assert share["emigration"] < 1
    assert any("emigration_expiry" in warning and "raw counts" in warning for warning in run.warnings)


def test_a_register_that_arrives_in_monthly_batches_is_not_silent(store_with, tables):
    records = tables["variations"]
    batches = records.assign(received_date=records.received_date + pd.offsets.MonthBegin() + pd.Timedelta(days=4))
    assert store_with(variations=batches).estimate().run_id == 1


def test_sound_data_has_no_findings(estimated):
    assert pipeline.check(db=estimated.path) == []


def test_a_gap_before_the_windows_is_listed_but_does_not_concern_the_estimate(loaded):
    loaded.load(population=land.flat_population(["1995-01-01"], ["A"]))
    found = pipeline.check(db=loaded.path)
    assert (found[0].severity, found[0].message[:46]) == ("error", "The population on 1995-01-01 lacks region B, C")
    assert sum(finding.check_name == "missing_years" for finding in found) == 5
    assert not [finding for finding in pipeline.check("2012Q3", db=loaded.path) if finding.severity == "error"]


def test_a_shorter_window_is_the_way_out_that_the_message_says(store_with, tables):
    store = store_with(**without("births", "year < 2005")(tables))
    assert store.estimate(settings={"fertility.window_years": 7, "fertility.regions.window_years": 7}).run_id == 1
