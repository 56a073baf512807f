import json

import numpy as np
import pandas as pd
import pytest
from land import AGES, SEXES, flat_population, grid, regions
from numpy.testing import assert_allclose
from padron.projector.life_table import LifeTable

ALONE = regions([("T", None)])
YEARS = range(2002, 2012)
JANUARIES = [f"{year}-01-01" for year in range(2002, 2013)]
Q3 = {"as_of": "2012-09-30"}


def births(year, region, count, **rest):
    return pd.DataFrame([{"year": year, "region": region, "mother_age": 30, "births": count} | rest])


def monthly(year, months, region, count):
    return pd.concat([births(year, region, count, month=month) for month in months])


def test_exposure_is_july_where_loaded_else_the_mean_of_two_januaries(store):
    stocks = {"2010-01-01": 100, "2011-01-01": 200, "2011-07-01": 777, "2012-01-01": 400}
    store.load(population=pd.concat([flat_population([day], ["01"], people) for day, people in stocks.items()]))
    rows = store.frame("select distinct year, exposure, basis from rates.exposures where area = '01' order by year")
    assert rows.to_numpy().tolist() == [[2010, 150, "january"], [2011, 777, "july"]]


def test_an_area_with_a_region_missing_has_no_stock(store):
    store.load(regions=regions(), population=flat_population(JANUARIES[:2], ["A", "C"]))
    assert set(store.frame("select area from rates.exposures").area) == {"A", "C", "S"}


def test_fertility_indicators_on_paper(store):
    rows = [births(2002, "T", count, mother_age=age) for age, count in {12: 100, 30: 200, 55: 100}.items()]
    store.load(regions=ALONE, population=flat_population(JANUARIES[:2], ["T"]), births=pd.concat(rows))
    # The rates are 0.1 at 15, 0.2 at 30 and 0.1 at 49, so the quartiles are at exact ages 16, 30.5 and 31.
    found = store.frame("select tfr, mean_age_at_birth, median_age_at_birth from rates.fertility_indicators")
    assert found.iloc[0].tolist() == pytest.approx([0.4, (15.5 + 2 * 30.5 + 49.5) / 4, 30.5])


def test_a_later_load_supersedes_only_the_periods_and_regions_that_it_covers(store):
    store.load(regions=regions(), population=flat_population(JANUARIES[:3], ["A", "B", "C"]))
    store.load(births=pd.concat([births(year, region, 10) for year in (2002, 2003) for region in "AB"]))
    store.load(births=births(2003, "A", 7, mother_age=25))
    query = "select births from rates.fertility_indicators where area in ('A', 'B') order by year, area"
    assert store.frame(query).births.tolist() == [10, 10, 7, 10]
    assert store.frame(query, last_load=3).births.tolist() == [10, 10, 10, 10]
    assert "supersedes 1 " in store.notes[0]


def test_a_year_comes_from_its_latest_whole_source(store):
    def total():
        return store.frame("select births from rates.fertility_indicators").births.tolist()

    store.load(
        regions=ALONE, population=flat_population(JANUARIES[:2], ["T"]), births=monthly(2002, range(1, 12), "T", 1)
    )
    assert total() == []
    store.load(births=monthly(2002, [12], "T", 1))
    assert total() == [12]
    store.load(births=births(2002, "T", 20))
    assert total() == [20]
    store.load(births=monthly(2002, [3], "T", 5))
    assert total() == [20]
    store.load(births=monthly(2002, range(1, 13), "T", 2))
    assert total() == [24]
    assert "twelve months of 2002 now supersede" in store.notes[-1]


def test_regions_loaded_later_supersede_an_advance_total(store):
    store.load(
        regions=regions(),
        population=flat_population(JANUARIES[:2], ["A", "B", "C"]),
        births=monthly(2002, range(1, 13), "T", 1),
    )
    query = "select births from rates.fertility_indicators where area = 'T'"
    assert store.load(births=births(2002, "A", 5)).value(query) == 12
    assert store.load(births=pd.concat([births(2002, region, 5) for region in "BC"])).value(query) == 15


def test_a_loaded_total_is_not_added_to_its_parts(store):
    store.load(regions=regions(), population=flat_population(JANUARIES[:2], ["A", "B", "C"]))
    store.load(
        births=pd.concat([births(2002, region, count) for region, count in {"A": 1, "B": 2, "C": 4, "T": 7}.items()])
    )
    found = store.frame("select area, births from rates.fertility_indicators")
    assert dict(found.to_numpy()) == {"A": 1, "B": 2, "C": 4, "N": 3, "S": 4, "T": 7}


def test_the_life_table_in_sql_is_the_projectors(estimated):
    rows = estimated.frame(
        "select tables.*, mortality.mx as observed from rates.life_tables as tables "
        "inner join rates.mortality as mortality using (year, area, sex, age) "
        "where year = 2010 and area = 'T' and sex = 'F' order by age"
    )
    table = LifeTable.from_rates(rows.observed.to_numpy(), rows.ax.to_numpy())
    assert rows.ax[0] == pytest.approx(0.14903 - 2.05527 * rows.observed[0])
    for name, radix in {"qx": 1, "mx": 1, "ex": 1, "lx": 1e5, "person_years": 1e5}.items():
        assert_allclose(rows[name], radix * getattr(table, name), rtol=1e-10)


def test_a_small_region_borrows_where_it_has_nobody_and_stays_finite(store):
    population = flat_population(JANUARIES[:2], ["A", "B", "C"])
    population.loc[(population.region == "C") & (population.age > 90), "population"] = 0
    population.loc[population.region == "B", "population"] = 1
    deaths = grid(year=[2002], region=["A"], sex=SEXES, age=AGES).assign(deaths=20.02)
    extreme = grid(year=[2002], region=["B"], sex=["M"], age=[80]).assign(deaths=4.0)
    store.load(regions=regions(), population=population, deaths=pd.concat([deaths, extreme]))
    rows = store.frame("from rates.life_tables where sex = 'M'").set_index(["area", "age"])
    assert rows.loc["C", 95][["source", "mx"]].tolist() == ["borrowed", pytest.approx(0.02)]
    assert rows.loc["B", 80][["qx", "ax"]].tolist() == [1, 0.25]
    assert rows.ex["B", 0] == pytest.approx(80.25)
    assert np.isfinite(rows.drop(columns=["sex", "source", "ex"]).to_numpy(float)).all()


def test_the_fertility_trend_recovers_a_logarithmic_law_and_is_floored(store):
    cells = grid(year=YEARS, region=["T"], mother_age=[20, 30])
    t = cells.year - 2002 + 3
    cells["births"] = 1000 * np.where(cells.mother_age == 30, 0.08 + 0.01 * np.log(t), 0.02 * np.log(12.5 / t))
    store.load(regions=ALONE, population=flat_population(JANUARIES, ["T"]), births=cells)
    rates = store.frame("from rates.fertility_trend", **Q3).set_index("age").fertility_rate
    assert rates[[20, 30]].tolist() == pytest.approx([0, 0.08 + 0.01 * np.log(13)])


def test_the_mortality_trend_recovers_an_exponential_law(store):
    # A qx that is linear in age is left as it is by the moving average, and age 0 is kept out of it.
    def law(cells):
        return np.where(
            cells.age == 0, 0.2 * 0.9 ** (cells.year - 2000), 0.002 * cells.age * 0.98 ** (cells.year - 2000)
        )

    cells = grid(year=YEARS, region=["T"], sex=SEXES, age=AGES)
    cells["qx"] = np.where(cells.age == 100, 1, law(cells))
    cells["ax"] = 0.4 + 0.02 * np.log(np.maximum(cells.year - 2002, 0.5))
    store.load(regions=ALONE, life_table=cells)
    trend = store.frame("from rates.mortality_trend", **Q3)
    assert_allclose(trend.qx, np.where(trend.age == 100, 1, law(trend)), rtol=1e-10)
    assert_allclose(trend.ax, 0.4 + 0.02 * np.log(10), rtol=1e-10)


def test_brass_parameters_and_their_trend_recover_known_ones(store):
    def table(region, year, alpha, beta, noise_from):
        standard = np.cumprod(1 - (0.001 + 2e-5 * np.exp(0.1 * AGES[:-1])))
        lx = np.r_[1, 1 / (1 + np.exp(2 * alpha + beta * np.log((1 - standard) / standard)))]
        qx = np.r_[1 - lx[1:] / lx[:-1], 1]
        qx[noise_from:-1] *= 0.5  # Beyond the fitted ages.
        return grid(year=[year], region=[region], sex=SEXES, age=AGES).assign(qx=np.tile(qx, 2))

    tables = [table("ES", year, 0, 1, 100) for year in YEARS]
    for region, last_age in {"01": 95, "51": 90}.items():
        tables += [
            table(region, 2002 + t, 0.1 - 0.02 * np.log(t), 1 + 0.01 * np.log(t), last_age) for t in range(1, 10)
        ]
    store.load(life_table=pd.concat(tables))
    found = store.frame("select brass_alpha, brass_beta from rates.brass_trend where region in ('01', '51')", **Q3)
    assert_allclose(found, [[0.1 - 0.02 * np.log(10), 1 + 0.01 * np.log(10)]] * 4, rtol=1e-8)


def test_advance_figures_are_rolling_points_at_a_fractional_time(store):
    history = pd.concat([births(year, "T", 120) for year in YEARS[:-1]])
    advance = pd.concat([monthly(2011, range(1, 13), "T", 10), monthly(2012, range(1, 13), "T", 8)])
    store.load(regions=ALONE, population=flat_population(JANUARIES, ["T"]), births=pd.concat([history, advance]))

    # Known on 15 April: January to March. Each replaces a month of 10 births with one of 8.
    t, rates = np.r_[3:13, 12 + np.arange(1, 4) / 12], np.r_[[0.12] * 10, 0.118, 0.116, 0.114]
    points = store.frame("select t, rate from rates.advance_rates where age = 30 order by t", as_of="2012-04-15")
    assert_allclose(points, np.c_[t, rates][10:])
    query = "select fertility_rate from rates.fertility_trend where age = 30"
    assert store.value(query, as_of="2012-04-15") == pytest.approx(
        np.polyval(np.polyfit(np.log(t), rates, 1), np.log(13))
    )
    no_advance = json.dumps({"vital_statistics": {"advance_points": 0}})
    assert store.value(query, as_of="2012-04-15", settings=no_advance) == pytest.approx(0.12)


def test_advance_exposure_follows_the_cohorts_past_the_last_stock(store):
    population = flat_population(JANUARIES, ["T"])
    population.loc[population.date.str[:4].astype(int) - population.age == 1983, "population"] = 2200
    advance = pd.concat([monthly(year, range(1, 13), "T", 10) for year in (2011, 2012)])
    store.load(regions=ALONE, population=population, births=advance)
    rows = store.frame("select last_month, age, exposure from rates.advance_rates", **Q3)
    exposure = rows.set_index([rows.last_month.dt.month, "age"]).exposure
    # The large cohort is 28 on 1 January 2011, and 29 a year later. The months to March centre on 1 October 2011,
    # and those to September on 1 April 2012.
    assert exposure[3][[28, 29, 30]].tolist() == pytest.approx([1300, 1900, 1000])
    assert exposure[9][[28, 29, 30]].tolist() == pytest.approx([1000, 1900, 1300])


def test_the_lexis_factor_is_the_share_of_a_cohorts_deaths_before_its_birthday(store):
    rows = [(0, 2011, 90), (0, 2010, 12), (1, 2010, 4), (99, 1911, 30), (100, 1911, 20), (100, 1905, 50)]
    deaths = pd.DataFrame(rows, columns=["age", "birth_year", "deaths"]).assign(year=2011, region="T", sex="M")
    store.load(regions=ALONE, deaths=deaths)
    found = store.frame("select closing_age, lexis_factor from rates.lexis_factors order by all", **Q3)
    assert found.to_numpy().tolist() == [[0, 0], [1, 0.75], [100, 0.3]]
