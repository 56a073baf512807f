"""Municipalities: sparse moves, borrowed schedules and the limits of size."""

import land
import numpy as np
import pandas as pd
import pytest
import towns
from identities import assert_estimate_closes, assert_projection_closes
from padron import pipeline
from padron.pipeline import PadronError
from padron.pipeline.running import capacity
from padron.projector import moves
from results import indicator

SIZE = 1000


@pytest.fixture(scope="module")
def simulated():
    return towns.generate(SIZE, destinations=20, first_year=2008)


@pytest.fixture(scope="module")
def country(new_store, simulated, tmp_path_factory):
    """With a projection of ten years as run 1. Shared: for reading only."""
    store = new_store()
    pipeline.load_folder(towns.write(simulated[0], tmp_path_factory.mktemp("towns")), db=store.path)
    store.run = project(store)
    return store


def project(store, **settings):
    windows = ("fertility.", "fertility.regions.", "mortality.", "mortality.ax_", "mortality.regions.")
    return store.project(base_year=2013, **{f"{stem}window_years": 5 for stem in windows}, **settings)


@pytest.mark.slow
def test_a_thousand_regions_balance_and_add_up_for_ten_years(country, simulated):
    assert_projection_closes(country, 1)
    assert country.value("select count(distinct (region, end_date)) from results.components") == 10 * SIZE
    observed = simulated[0]["migration"].query("origin != 'abroad' and destination != 'abroad'")
    projected = country.frame("select distinct origin, destination from results.internal_flows")
    pairs = projected.merge(observed[["origin", "destination"]].drop_duplicates(), how="outer", indicator="source")
    never_left = set(simulated[1].index) - set(observed.origin)
    assert never_left
    assert sorted(pairs.query("source != 'both'").origin) == sorted(never_left)


def test_a_small_region_takes_the_schedules_of_its_province(country, simulated):
    people = simulated[0]["population"].query("date == '2013-01-01'").groupby("region").population.sum()
    parents = simulated[0]["regions"].set_index("region").parent[people.index]
    lenders = country.frame("from rates.lenders order by region").set_index("region").lender
    assert lenders.to_dict() == parents.mask(people >= 10_000, people.index).to_dict()
    (warning,) = country.run.warnings
    assert warning.startswith(f"{(people < 10_000).sum()} region(s) have fewer than 10,000")

    # The provinces' true fertility is 1, 1.1 and 1.2 times one schedule, and so is their mortality.
    found = country.frame("""
        select destination[2:]::integer % 3 as level, indicator, median(own.value) as value, stddev(own.value) as spread
        from results.indicators as own inner join results.assumptions using (area)
        where assumption = 'rates.lenders.population' and own.year = 2013
            and (indicator, own.sex) in (('tfr', 'all'), ('e0', 'F'))
        group by all order by all
    """).set_index("indicator")
    assert found.value["tfr"].tolist() == pytest.approx(0.75 * np.sqrt(np.pi) * np.array([1, 1.1, 1.2]), rel=0.04)
    assert found.value["e0"].is_monotonic_decreasing
    assert found.spread["e0"].max() < 0.5


def test_a_small_region_keeps_its_own_level_of_moves(country, simulated):
    tables, mobility = simulated
    levels = country.frame("select area, value from results.assumptions where assumption like '%levels.internal%'")
    people = tables["population"].query("date == '2013-01-01'").groupby("region").population.sum()
    middling = levels[levels.area.map(people) > 2000]
    assert np.corrcoef(np.log(middling.value), np.log(middling.area.map(mobility)))[0, 1] > 0.85

    observed = tables["migration"].query("origin != 'abroad'")
    flows = country.frame("""
        select region, sum(emigration) as abroad, sum(internal_out) as inside
        from results.components where start_date = '2013-01-01' group by all
    """).set_index("region")
    for small in (people[people < 500].index, people[people.between(500, 9999)].index):
        own = observed[observed.origin.isin(small)]
        yearly = own.groupby(own.destination == "abroad").migrants.sum() / 5
        assert flows.loc[small, ["inside", "abroad"]].sum().tolist() == pytest.approx(yearly.tolist(), rel=0.08)


@pytest.mark.parametrize(
    ("limit", "message"),
    [
        ({"MAX_REGIONS": SIZE - 1}, "T has 1,000 finest regions, and the limit is 999"),
        ({"MAX_PAIRS": 5000}, r"[\d,]+ pairs of regions have moves, and the limit is 5,000"),
        ({}, r"need about 0\.\d+ GB for their arrays, and the limit is 0.15 GB"),
    ],
)
def test_a_run_past_the_limits_is_refused_before_any_rate_is_computed(country, monkeypatch, limit, message):
    for name, value in limit.items():
        monkeypatch.setattr(capacity, name, value)
    monkeypatch.setenv("PADRON_MEMORY_LIMIT", "150MB")
    steps = []
    with pytest.raises(PadronError, match=message):
        pipeline.project("ine-2013", db=country.path, progress=steps.append)
    assert steps == []


def test_the_level_is_the_moves_over_those_at_the_lenders_rates(loaded, tables):
    """B has 120,000 people, and borrows from N, which is A and B."""
    options = {"small_areas__min_population": 150_000, "migration__by": "age", "migration__window_years": 1}
    run = loaded.project(years=1, small_areas__prior_moves=50, **options)
    stocks = tables["population"].query("date in ('2011-01-01', '2012-01-01')")
    left = tables["migration"].query("year == 2011 and destination == 'abroad'").rename(columns={"origin": "region"})

    def by_cell(rows, column, *regions):
        return rows[rows.region.isin(regions)].groupby(["sex", "age"])[column].sum()

    rates = by_cell(left, "migrants", "A", "B") / by_cell(stocks, "population", "A", "B")
    expected = (rates * by_cell(stocks, "population", "B")).sum()
    level = loaded.value(
        f"select value from results.assumptions where run_id = {run.run_id} and assumption like '%levels.emigration%'"
    )
    assert level == pytest.approx((by_cell(left, "migrants", "B").sum() + 50) / (expected + 50))


@pytest.mark.parametrize("method", ["ine-2022", "eustat-2017"])
def test_every_method_runs_where_every_region_borrows(detailed, method):
    own = {"fertility__orders__window_years": 10, "territory": "T"} if method == "eustat-2017" else {}
    run = detailed.project(method, 2013, years=2, small_areas__min_population=400_000, **own)
    assert_projection_closes(detailed, run.run_id)
    assert detailed.frame("from rates.lenders order by all").lender.tolist() == ["N", "N", "T"]
    name = "tfr" if own else "tfr_native"
    assert indicator(detailed, run, name, "A") == pytest.approx(indicator(detailed, run, name, "B"))


@pytest.mark.slow
def test_each_scenario_keeps_the_levels_that_it_shares_with_the_first(loaded):
    settings = {"years": 1, "small_areas.min_population": 150_000, "scenarios.restless.internal.level": 1.2}
    _, second = pipeline.project_scenarios("ine-2013", settings=settings, db=loaded.path)
    assert pipeline.verify(second.run_id, db=loaded.path).is_reproduced


def test_an_estimate_borrows_too_but_not_where_a_life_table_is_loaded(loaded):
    tables = land.grid(year=range(2002, 2012), region=["B"], sex=land.SEXES, age=land.AGES)
    loaded.load(life_table=tables.assign(qx=np.where(tables.age == 100, 1, 1e-4 * np.exp(0.085 * tables.age))))
    run = loaded.estimate(settings={"small_areas.min_population": 350_000})
    assert_estimate_closes(loaded, run.run_id)
    found = loaded.frame(f"from results.indicators where run_id = {run.run_id}")
    found = found.set_index(["indicator", "sex", "area"])
    assert found.value["tfr", "all", "B"] == pytest.approx(found.value["tfr", "all", "A"])
    assert found.value["e0", "F", "B"] < found.value["e0", "F", "A"] - 5


@pytest.mark.slow
def test_picking_the_pairs_out_gives_what_the_whole_matrix_gives(store_with, tables, monkeypatch):
    store = store_with(variations=tables["variations"].query("origin != 'A' or destination != 'C'"))
    rates = land.grid(year=[2012], origin=["C"], destination=["A", "B"], sex=land.SEXES, age=[20, 30])
    rates = pd.concat([rates.assign(rate=0.1), rates.assign(origin="B", destination="A", rate=0.2).drop_duplicates()])
    runs = [store.estimate("2012Q4"), store.project(years=1), store.project(years=1, tables={"internal": rates})]
    monkeypatch.setattr(moves, "FULL_SHARE", 2)
    assert [pipeline.verify(run.run_id, db=store.path).is_reproduced for run in runs] == [True] * 3
