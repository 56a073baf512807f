"""The views on yearly migration tables, on cases worked on paper."""

import json

import numpy as np
import pandas as pd
import pytest
from land import AGES, SEXES, flat_population, grid, records, regions
from numpy.testing import assert_allclose

COLUMNS = ["year", "origin", "destination", "sex", "age", "birth_year", "nationality", "migrants"]
UNSMOOTHED = {
    "as_of": "2011-12-31",
    "period": "2012-2022",
    "settings": json.dumps({"migration": {"smoothing_passes": 0}}),
}


@pytest.fixture(scope="module")
def paper(new_store):
    """Three regions with 1000 people in every cell, and two years of moves."""
    moves = [
        (2010, "A", "abroad", "M", 30, 1980, "foreign", 60),
        (2011, "A", "abroad", "M", 39, 1971, "foreign", 20),
        (2011, "B", "abroad", "F", 0, 2011, "national", 20),
        (2010, "A", "B", "M", 20, 1990, "national", 10),
        (2011, "A", "C", "M", 20, 1991, "national", 30),
        (2011, "A", "B", "M", 50, 1961, "national", 40),
        (2010, "abroad", "A", "M", 25, 1985, "foreign", 100),
        (2011, "abroad", "A", "M", 35, 1976, "foreign", 300),
        (2011, "abroad", "C", "M", 35, 1976, "foreign", 300),
        (2011, "abroad", "C", "F", 35, 1976, "foreign", 400),
        (2012, "abroad", "B", "F", 35, 1977, "foreign", 9999),
    ]
    population = flat_population([f"{year}-01-01" for year in (2010, 2011, 2012)], ["A", "B", "C"])
    return new_store().load(regions=regions(), population=population, migration=pd.DataFrame(moves, columns=COLUMNS))


def test_indices_and_differentials(paper):
    rows = paper.frame("from rates.migration_differentials where flow = 'emigration'", **UNSMOOTHED).set_index(
        ["area", "sex"]
    )
    # Men leave A at 0.06 and then 0.02. The newborn live half a year, so 20 of B's girls are a rate of 0.04.
    assert rows.loc["A", "M"].tolist()[2:] == pytest.approx([0.04, 0.02, 2, 3])
    assert rows.synthetic_index["B", "F"] == pytest.approx(0.02)
    assert rows.latest_index["T", "all"] == pytest.approx(20 / 6000 + 20 / 3000)


def test_the_calendar_is_of_the_mean_rates_by_cohort_or_by_age(paper):
    query = "select age, calendar from rates.calendars where (flow, area) = ('emigration', 'A') order by age"
    assert_allclose(paper.frame(query, **UNSMOOTHED), [[30, 0.75], [40, 0.25]])
    by_age = json.dumps({"migration": {"smoothing_passes": 0, "by": "age"}})
    assert paper.frame(query, **UNSMOOTHED | {"settings": by_age}).age.tolist() == [30, 39]


def test_destination_shares_fall_back_to_all_ages(paper):
    shares = paper.frame("from rates.destination_shares where destination = 'B'", **UNSMOOTHED).set_index("age").share
    assert shares[[20, 50, 70]].tolist() == pytest.approx([0.25, 1, 50 / 80])


def test_arrivals_are_shared_by_the_means_of_yearly_shares(paper):
    men = paper.frame(
        "from rates.foreign_flow_shares where (flow, sex) = ('immigration', 'M')", **UNSMOOTHED
    ).set_index("area")
    assert men.loc["A", ["sex_share", "area_share"]].tolist() == pytest.approx([(1 + 0.6) / 2, (1 + 0.5) / 2])
    ages = paper.frame("select age, calendar from rates.arrival_calendars where area = 'A' order by age", **UNSMOOTHED)
    assert_allclose(ages, [[25, 0.5], [35, 0.5]])


def test_moves_with_no_birth_year_split_between_their_two_cohorts(store):
    moves = pd.DataFrame(
        [(2011, "01", "abroad", "M", age, 10) for age in (30, 100)], columns=[*COLUMNS[:5], "migrants"]
    )
    store.load(population=flat_population(["2011-01-01", "2012-01-01"], ["01"]), migration=moves)
    rows = store.frame(
        "select age, migrants from rates.observed_migration where (area, sex) = ('01', 'M') order by age"
    )
    assert rows.to_numpy().tolist() == [[30, 5], [31, 5], [100, 10]]


def test_the_regression_is_two_stage_least_squares(store):
    rng, months = np.random.default_rng(5), pd.date_range("2004-01-01", "2011-12-01", freq="MS")
    arrivals, departures = rng.integers(500, 1500, (2, len(months)))
    leaves = {"type": "BCR", "origin": "01", "destination": "abroad"}
    groups = [
        {"event_date": day, "nationality": 128, "weight": people} | ends
        for series, ends in ((arrivals, {}), (departures, leaves))
        for day, people in zip(months, series, strict=True)
    ]
    store.load(variations=records(*groups))

    s, e = pd.Series(departures).rolling(12).sum(), pd.Series(arrivals).rolling(24).sum()
    regressors, instruments = (np.c_[np.ones(len(s)), lagged.shift(), e][-51:] for lagged in (s, e))
    first_stage = instruments @ np.linalg.lstsq(instruments, regressors)[0]
    found = store.frame("from rates.departure_regression", as_of="2011-12-31", period="2012-2052")
    assert_allclose(found.iloc[0], [51, *np.linalg.lstsq(first_stage, s[-51:])[0]], rtol=1e-6)


def test_the_2009_mortality_refits_the_level_and_shortens_the_infant_window(store):
    cells = grid(year=range(2002, 2012), region=["ES"], sex=SEXES, age=AGES)
    t = cells.year - 2001
    level = np.where(cells.year == 2011, 1.1, 1)
    qx = np.where(cells.age == 0, 0.01 * 0.9 ** np.maximum(t, 6), 0.002 * cells.age * 0.98**t * level)
    store.load(life_table=cells.assign(qx=np.where(cells.age == 100, 1, qx)))
    settings = json.dumps({"mortality": {"infant_window_years": 5, "level_years": 3}})
    fit = store.frame("from rates.mortality_fit where sex = 'M'", as_of="2012-09-30", settings=settings).set_index(
        "age"
    )

    assert fit.slope[0] == pytest.approx(np.log(0.9))
    times, observed = np.arange(8, 11), 0.1 * 0.98 ** np.arange(8, 11) * [1, 1, 1.1]
    best = np.linalg.lstsq(np.exp(fit.slope[50] * times)[:, None], observed)[0][0]
    assert np.exp(fit.intercept[50]) == pytest.approx(best)
