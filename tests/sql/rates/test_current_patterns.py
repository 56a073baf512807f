"""The views of INE's 2022 method and Eustat's, on cases worked on paper."""

import json

import numpy as np
import pandas as pd
import pytest
from land import AGES, SEXES, flat_population, grid, regions
from numpy.testing import assert_allclose
from padron.projector.smoothing import smooth_mortality

YEARS = range(2009, 2012)
CODES = ["A", "B", "C"]


def view(store, query, territory=None, **settings):
    settings["migration"] = {"smoothing_passes": 0} | settings.get("migration", {})
    variables = {"as_of": "2011-12-31", "period": "2012-2022", "settings": json.dumps(settings)}
    return store.frame(query, **variables | ({"territory": territory} if territory else {}))


@pytest.fixture(scope="module")
def paper(new_store):
    """Three regions with 800 native-born and 200 foreign-born in every cell."""
    moves = [
        (2010, "A", "abroad", "M", 30, "foreign", 60),
        (2011, "A", "abroad", "M", 40, "foreign", 20),
        (2011, "B", "abroad", "M", 40, "foreign", 20),
        (2011, "B", "abroad", "F", 90, "native", 26),
        (2010, "A", "B", "M", 20, "native", 10),
        (2011, "A", "B", "M", 20, "native", 10),
        (2011, "A", "C", "M", 20, "native", 30),
        (2011, "A", "C", "F", 39, "native", 50),
        (2010, "C", "A", "F", 50, "native", 5),
        (2011, "C", "B", "F", 54, "native", 15),
        (2010, "abroad", "A", "M", 35, "foreign", 100),
        (2011, "abroad", "A", "M", 35, "foreign", 300),
        (2011, "abroad", "C", "M", 35, "foreign", 300),
        (2011, "abroad", "B", "M", 39, "foreign", 300),
    ]
    moves = pd.DataFrame(moves, columns=["year", "origin", "destination", "sex", "age", "birthplace", "migrants"])
    stocks = flat_population([f"{year}-01-01" for year in range(2009, 2013)], CODES)
    births = grid(
        year=YEARS, region=CODES, mother_age=[30], mother_birthplace=["native", "foreign"], birth_order=[1, 3, 5]
    )
    deaths = grid(year=YEARS, region=CODES, sex=SEXES, age=AGES).assign(birth_year=lambda rows: rows.year - rows.age)
    t = deaths.year - 2008
    return new_store().load(
        regions=regions(),
        population=pd.concat(
            [stocks.assign(birthplace="native", population=800), stocks.assign(birthplace="foreign", population=200)]
        ),
        migration=moves.assign(birth_year=moves.year - moves.age),
        births=births.assign(births=births.year.map({2009: 10, 2010: 16, 2011: 18})),
        deaths=pd.concat(
            [
                deaths.assign(deaths=10 - np.log(t)),
                deaths.assign(deaths=10 + np.log(t), birth_year=deaths.birth_year - 1),
            ]
        ),
    )


def test_fertility_by_birthplace_and_by_order(paper):
    where = "where (year, area) = (2009, 'A')"
    assert_allclose(
        view(paper, f"select tfr from rates.fertility_indicators_by_birthplace {where} order by birthplace").tfr,
        [30 / 200, 30 / 800],
    )
    assert_allclose(view(paper, f"select tfr from rates.fertility_indicators {where}", by_birthplace=True).tfr, [0.06])
    orders = view(paper, f"from rates.fertility_by_order {where} and age = 30 order by birth_order")
    assert_allclose(orders.fertility_rate, [0.02, 0, 0.04])


@pytest.mark.parametrize(("area", "damp"), [("A", np.log), ("B", lambda t: 1 + np.log(np.log(t + 1)))])
def test_the_trend_of_an_order_has_its_time_index_and_a_fading_gap(paper, area, damp):
    orders = {"window_years": 3, "first_t_by_order": [6, 1, 18], "double_log_in": ["Region B"], "join_years": 4}
    found = view(
        paper,
        f"from rates.fertility_order_trend where (area, age, year) = ('{area}', 30, 2012) order by birth_order",
        fertility={"orders": orders},
    )
    for order, first_t, rates in [(0, 6, [0.02, 0.032, 0.036]), (2, 18, [0.04, 0.064, 0.072])]:
        t = damp(first_t + np.arange(4))
        line = np.polyval(np.polyfit(t[:3], rates, 1), t)
        assert found.fertility_rate[order] == pytest.approx(line[3] + 0.75 * (rates[2] - line[2]))


def test_the_lexis_factor_follows_its_logarithmic_trend(paper):
    found = view(
        paper,
        "from rates.lexis_trend where (year, sex, closing_age) = (2013, 'F', 70)",
        mortality={"lexis_window_years": 3},
    )
    assert found.lexis_factor.item() == pytest.approx((10 + np.log(5)) / 20)


def test_a_pooled_table_is_of_the_summed_deaths_and_leaves_out_excluded_years(store):
    stocks = flat_population([f"{year}-07-01" for year in YEARS], ["ES"])
    deaths = grid(year=YEARS, region=["ES"], sex=SEXES, age=AGES)
    store.load(
        population=stocks.assign(population=np.where(stocks.date == "2009-07-01", 3000, 1000)),
        deaths=deaths.assign(deaths=deaths.year.map({2009: 30, 2010: 50, 2011: 120})),
    )
    query = "select mx from rates.pooled_life_tables where (sex, age) = ('M', 50)"
    assert view(store, query, mortality={"pattern_window_years": 3}).mx.item() == pytest.approx(200 / 5000)
    assert view(
        store, query, mortality={"pattern_window_years": 2, "excluded_years": [2011]}
    ).mx.item() == pytest.approx(80 / 4000)
    assert view(store, "select min(year) from rates.life_tables").iloc[0, 0] == 2009


def test_patterns_are_the_means_of_each_years(paper):
    settings = {"by_birthplace": True, "migration": {"averaging": "patterns", "index_years": 2}}
    where = "where (flow, area, birthplace, sex) = ('emigration', 'A', 'foreign', 'M')"
    calendar = view(paper, f"select age, calendar from rates.calendars {where} order by age", **settings)
    assert_allclose(calendar, [[30, 0.5], [40, 0.5]])
    # A's men leave at 0.3 and 0.1, and the territory's at 60 / 600 and 40 / 600.
    row = view(paper, f"from rates.migration_differentials {where}", **settings).iloc[0]
    assert [row.latest_index, row.differential] == pytest.approx([0.2, (3 + 1.5) / 2])
    settings["migration"]["index_excluded_years"] = [2011]
    assert view(paper, f"from rates.migration_differentials {where}", **settings).latest_index.item() == pytest.approx(
        0.3
    )


def test_old_ages_are_flat_to_95_and_then_fall_to_zero(paper):
    query = "from rates.calendars where (flow, area, sex) = ('emigration', 'B', 'F') order by age"
    assert_allclose(view(paper, query, migration={"taper_age": 95}).calendar * 13, [*[1] * 11, 0.8, 0.6, 0.4, 0.2, 0])


def test_the_smoothing_of_mortality_is_the_same_in_sql_and_in_arrays(paper):
    weights = view(paper, "from workings.smoothing_weights where profile = 'mortality'")
    matrix = weights.pivot(index="source_age", columns="age", values="weight").fillna(0)
    assert_allclose(smooth_mortality(np.eye(101), 5, 2), matrix, atol=1e-15)


@pytest.mark.parametrize(
    ("rule", "passes", "age", "share"),
    [("ages", 0, 20, 20 / 50), ("smoothed", 1, 22, (1 + 1 / 4) / 2), ("life_stages", 0, 25, 20 / 100)],
)
def test_destination_shares_by_each_rule(paper, rule, passes, age, share):
    query = f"from rates.destination_shares where (origin, destination, sex, age) = ('A', 'B', 'M', {age})"
    found = view(paper, query, internal={"destinations": rule}, migration={"smoothing_passes": passes})
    assert found.share.item() == pytest.approx(share)


@pytest.mark.parametrize(("rule", "share"), [("smoothed", (1 + 1 / 2) / 2), ("age_groups", 400 / 1000)])
def test_arrival_shares_by_each_rule(paper, rule, share):
    query = "from rates.arrival_shares where (region, birthplace, sex, age) = ('A', 'foreign', 'M', 35)"
    found = view(paper, query, by_birthplace=True, immigration={"regions": {"model": rule}})
    assert found.share.item() == pytest.approx(share)


def test_outside_a_territory_lie_the_other_regions_and_abroad(paper):
    totals = view(paper, "select flow, sum(migrants) from rates.migration_totals where area = 'N' group by all", "N")
    assert dict(totals.to_numpy()) == {"emigration": 126 + 80, "immigration": 700, "internal": 20, "rest": 20}
    assert_allclose(
        view(paper, "select age, rate from rates.rest_arrival_rates order by age", "N"),
        [[50, 5 / 2000], [54, 15 / 2000]],
    )
    shares = view(paper, "from rates.arrival_shares where (flow, age) = ('rest', 52) order by region", "N")
    assert_allclose(shares.share, [0.25, 0.75])
