"""The demo's Spain of today, which has no register. That of 2012 is run in test_cli.py."""

import shlex

import land
import numpy as np
import pytest
from identities import assert_accounts_close
from padron import pipeline
from padron.pipeline import PadronError
from padron.pipeline.loading.command import Request, load_files
from padron.pipeline.loading.kinds import KINDS
from padron.pipeline.session import silent
from padron.pipeline.synthetic import levels
from padron.pipeline.synthetic.command import load_demo
from padron.pipeline.synthetic.history import simulate

FLOWS = """
    select year, region, sex, births as people from raw.births
    union all select year, region, sex, -deaths from raw.deaths
    union all select year, destination, sex, migrants from raw.migration where destination != 'abroad'
    union all select year, origin, sex, -migrants from raw.migration where origin != 'abroad'
    union all select year(date), region, sex, population from raw.population
    union all select year(date) - 1, region, sex, -population from raw.population
"""


@pytest.fixture(scope="module")
def today(new_store):
    """Shared: for reading only."""
    store = new_store()
    load_demo(2026, store.path)
    return store


def test_it_holds_only_what_is_public_and_passes_the_checks(today):
    def years(rows):
        return today.value(f"select [min(year), max(year), count(distinct year)] from {rows}").tolist()

    assert years("(select year(date) as year from raw.population)") == [2010, 2025, 16]
    for rows in ("raw.births", "raw.deaths", "raw.migration"):
        assert years(rows) == [2010, 2024, 15]
    assert years("raw.migration where 'abroad' not in (origin, destination)") == [2020, 2024, 5]
    assert today.value("select count(distinct region) from raw.population") == 52
    assert today.value("select count(*) from raw.variations") == 0
    assert today.value("select bool_and(is_synthetic) from ref.loads")
    assert pipeline.check(db=today.path) == []


def test_the_accounts_balance_to_the_person(today):
    national = f"select sum(people) as gap from ({FLOWS}) where year between 2010 and 2024 group by year, sex"
    regional = f"select sum(people) as gap from ({FLOWS}) where year between 2020 and 2024 group by year, sex, region"
    assert today.value(f"select max(abs(gap)) from ({national} union all {regional})") == 0


@pytest.mark.parametrize(
    ("query", "level"),
    [
        ("sum(population) from raw.population where date = '2025-01-01'", 49.1e6),
        ("sum(population) from raw.population where date = '2025-01-01' and birthplace = 'foreign'", 9.5e6),
        ("sum(births) from raw.births where year = 2024", 318e3),
        ("sum(deaths) from raw.deaths where year = 2024", 435e3),
        ("sum(migrants) from raw.migration where year = 2024 and origin = 'abroad'", 1.29e6),
        ("sum(migrants) from raw.migration where year = 2024 and destination = 'abroad'", 0.66e6),
        ("ex from rates.life_tables where (year, area, sex, age) = (2024, 'ES', 'M', 0)", 81.4),
        ("ex from rates.life_tables where (year, area, sex, age) = (2024, 'ES', 'F', 0)", 86.5),
    ],
)
def test_the_levels_are_near_the_published_ones(today, query, level):
    assert today.value(f"select {query}") == pytest.approx(level, rel=0.01)


def test_each_province_is_near_its_size_and_has_its_own_pandemic(today):
    sizes = today.frame(
        "select sum(population) as people from raw.population where date = '2025-01-01' group by region order by region"
    )
    assert sizes.people.to_numpy() == pytest.approx(1000 * levels.provinces()["thousands_2025"], rel=0.05)
    rise = "select sum(deaths) filter (year = 2020) / sum(deaths) filter (year = 2019) from raw.deaths where region = "
    assert today.value(rise + "'28'") > 1.3
    assert today.value(rise + "'15'") < 1.1


@pytest.mark.parametrize(("kind", "non_residents"), [("births", 0.003), ("deaths", 0.007)])
def test_the_monthly_totals_reach_september_and_hold_non_residents(today, kind, non_residents):
    months = today.frame(f"select year, month, value as amount from ref.controls where kind = '{kind}' order by all")
    assert months[["year", "month"]].iloc[[0, -1]].to_numpy().tolist() == [[2021, 1], [2026, 9]]
    residents = today.value(f"select sum({kind}) from raw.{kind} where year = 2024")
    assert months.amount[months.year == 2024].sum() == pytest.approx(residents * (1 + non_residents), abs=1)
    season = months.groupby("month").amount.mean()
    assert (season[1] > 1.2 * season[6]) == (kind == "deaths")


def test_the_history_is_seeded_and_the_same_for_every_year():
    shorter, longer = (list(simulate(np.random.default_rng(1), year)) for year in (2011, 2012))
    assert np.array_equal(shorter[-1].closing, longer[-1].opening)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["ine-2022", "ine-2013"])
def test_a_projection_carries_on_from_it(today, tmp_path, method):
    store = today.copy(tmp_path)
    pipeline.project(method, settings={"years": 2, "regional_years": 2}, db=store.path)

    def total(flow):
        return store.value(f"select sum({flow}) from results.components_total where end_date = '2026-01-01'")

    assert total("closing") == pytest.approx(49.6e6, rel=0.005)
    assert (total("births"), total("deaths")) == pytest.approx((320e3, 440e3), rel=0.1)


@pytest.mark.parametrize("year", [2011, 2013, 2023, 2027])
def test_a_year_with_no_levels_is_refused_before_anything_is_written(tmp_path, year):
    with pytest.raises(PadronError, match=rf"no figures for {year}\. Choose a year from 2024 to 2026 .* or 2012"):
        pipeline.demo(year=year)
    assert not list(tmp_path.iterdir())


def test_the_demos_of_two_years_do_not_mix(today, store):
    for options, year in (({}, 2012), ({"year": 2025}, 2025)):
        with pytest.raises(PadronError, match=f"holds the demo of 2026, and that of {year} must not mix"):
            pipeline.demo(**options, db=today.path)
    load_demo(2026, today.path)
    assert today.value("select count(*) from raw.loads") == 6

    file = store.path.with_name("synthetic_population.csv")
    land.flat_population(["2012-01-01"], ["01"]).to_csv(file, index=False)
    load_files([Request(KINDS["population"], file, is_synthetic=True)], store.path, silent)
    with pytest.raises(PadronError, match=r"demo of 2012.* Try: padron demo --year 2026 --db demo-2026\.duckdb"):
        pipeline.demo(year=2026, db=store.path)


@pytest.mark.slow
def test_the_command_estimates_the_quarter_and_its_suggestions_run(today, padron, tmp_path):
    store = today.copy(tmp_path)
    result = padron("demo", "--year", 2026, "--db", store.path)
    assert result.returncode == 0, result.stderr
    assert "SYNTHETIC" in result.stdout
    report = store.path.with_name(f"{store.path.stem}-report.html")
    assert "these are not real figures" in report.read_text(encoding="utf-8")
    assert_accounts_close(store, 1)
    people = store.value("select sum(population) from results.population where date = '2026-10-01'")
    assert people == pytest.approx(49.9e6, rel=0.01)

    suggestions = [shlex.split(line)[1:] for line in result.stdout.splitlines() if line.startswith("  padron ")]
    assert [arguments[2] for arguments in suggestions] == ["sql", "sql", "sql", "estimate", "project"]
    for arguments in suggestions:
        tried = padron(*arguments)
        assert tried.returncode == 0, tried.stderr
        assert len(tried.stdout.splitlines()) > 5
