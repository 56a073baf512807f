"""INE's 2022 method and Eustat's on Spain's tables, which are partly fitted to published margins."""

import comparisons as compare
import current_methods
import eustat
import numpy as np
import pytest
from identities import assert_projection_closes
from padron import pipeline
from padron.projector.heligman_pollard import fit_heligman_pollard

pytestmark = pytest.mark.spain


@pytest.fixture(scope="module")
def scenarios(spain_tables):
    store = spain_tables()
    pipeline.project_scenarios("ine-2022", base_year=2022, db=store.path)
    return store


@pytest.fixture(scope="module")
def flows(scenarios):
    return scenarios.frame(
        "select scenario, year(start_date) as year, birthplace, sum(immigration) as immigration, "
        "sum(emigration) as emigration, sum(closing) as closing from results.components_total "
        "inner join results.runs using (run_id) group by all"
    ).set_index(["scenario", "year", "birthplace"])


@pytest.fixture(scope="module")
def basque(spain_tables):
    store = current_methods.load_model_tables(spain_tables())
    return store, current_methods.project_basque_country(store)


@pytest.mark.slow
def test_the_accounts_close_for_fifty_years_and_the_provinces_for_fifteen(scenarios):
    assert_projection_closes(scenarios, 1)
    assert_projection_closes(scenarios, 8)
    ends = "select list(distinct run_id)::varchar, year(max(date)), count(distinct birthplace) from results.{}"
    assert scenarios.frame(ends.format("population")).iloc[0].tolist() == ["[1]", 2037, 2]
    assert scenarios.frame(ends.format("population_total")).iloc[0].tolist()[1:] == [2072, 2]


@pytest.mark.slow
def test_the_flows_are_the_texts_in_2022_and_the_targets_later(flows):
    totals = flows.groupby(["scenario", "year"]).sum()
    assert totals.loc["central", 2022].tolist()[:2] == pytest.approx([937_323, 453_186], abs=1)
    for year in (2036, 2071):
        assert flows.loc["central", year, "native"].tolist()[:2] == pytest.approx([71_000, 66_000], abs=1)
        assert totals.loc["central", year].tolist()[:2] == pytest.approx([628_000, 329_000], abs=1)
    net = (totals.immigration - totals.emigration)[:, 2071]
    assert net[["central", "high_migration", "low_migration"]].tolist() == pytest.approx(
        [299_000, 394_700, 203_300], abs=1
    )
    assert not totals.loc["zero_migration", ["immigration", "emigration"]].to_numpy().any()


@pytest.mark.slow
def test_fertility_and_mortality_meet_their_targets(scenarios):
    values = (
        scenarios.frame("from results.indicators where area = 'ES'")
        .set_index(["run_id", "indicator", "sex", "year"])
        .value
    )
    targets = {
        "tfr_native": [1.245, 1.30],
        "tfr_foreign": [1.40, 1.40],
        "mean_age_at_birth_native": [33.4, 33.4],
        "mean_age_at_birth_foreign": [31.6, 31.6],
    }
    for name, wanted in targets.items():
        assert [values[1, name, "all", year] for year in (2036, 2071)] == pytest.approx(wanted, abs=1e-6)
    assert [values[run_id, "tfr_native", "all", 2036] for run_id in (2, 3)] == pytest.approx([1.445, 1.045])
    assert values[1, "tfr", "all", 2036] == pytest.approx(1.27, abs=0.005)
    assert [values[1, "e0", sex, 2071] for sex in "MF"] == pytest.approx([86, 90], abs=1e-4)
    # 2022 goes on from 2021, and 2023 from 2019.
    e0 = [values[1, "e0", "M", year] for year in (2022, 2023, 2024)]
    assert e0[1] - e0[0] > 4 * (e0[2] - e0[1]) > 0


@pytest.mark.slow
def test_the_scenarios_share_their_base_and_are_in_order(scenarios, flows):
    bases = scenarios.frame("from results.population_total where date = '2022-01-01'")
    assert len(bases) == 8 * 404
    assert (bases.groupby(["sex", "age", "birthplace"]).population.nunique() == 1).all()
    people = flows.groupby(["year", "scenario"]).closing.sum().unstack()
    for kind in ("fertility", "migration"):
        steps = people[["low", f"low_{kind}", "central", f"high_{kind}", "high"]].diff(axis=1).iloc[:, 1:]
        assert (steps > -1e-6).all(axis=None)
        assert (steps.loc[2026:] > 0).all(axis=None)
    assert (people.zero_migration < people.low).all()


@pytest.mark.slow
def test_nobody_changes_birthplace(scenarios):
    rows = scenarios.frame("from results.components_total where run_id = 6")
    assert scenarios.value("select scenario from results.runs where run_id = 6") == "zero_migration"
    groups = rows.groupby("birthplace")[["births", "deaths"]].sum()
    stocks = rows.groupby(["start_date", "birthplace"])[["opening", "closing"]].sum()
    change = stocks.closing.unstack().iloc[-1] - stocks.opening.unstack().iloc[0]
    assert groups.births["foreign"] == 0
    assert change.tolist() == pytest.approx((groups.births - groups.deaths).tolist())
    assert scenarios.value("select max(births) from results.components where birthplace = 'foreign'") == 0


def test_the_2024_editions_settings_give_ines_mortality(store):
    current_methods.load_model_tables(current_methods.load_ines_life_tables(store))
    e0, qx = current_methods.mortality_of_2024(store)
    assert (len(e0), len(qx)) == (100, 200)
    assert compare.gaps(e0).max() < 0.7
    assert (qx.ours / qx.published - 1).abs().groupby(qx.sex).median().max() < 0.02


@pytest.mark.slow
def test_a_run_says_which_model_tables_it_used_and_the_stand_in_is_near(scenarios, basque):
    query = "select description from results.hypotheses where run_id = 1 and setting like '%.men.family'"
    assert scenarios.value(query) == "CD_East at 86 years (built-in stand-in)"
    assert basque[0].value(query).endswith("(loaded)")
    errors = current_methods.stand_in_errors().query("level <= 90")
    assert errors["median"].max() < 0.1
    assert errors.e65.abs().max() < 0.3


@pytest.mark.slow
def test_eustats_method_closes_on_the_basque_country_and_meets_its_hypotheses(basque):
    store, run = basque
    assert_projection_closes(store, run.run_id)
    assert set(store.frame("select distinct region from results.population").region) == {"01", "20", "48"}
    assert compare.gaps(eustat.life_expectancy(store, run).query("area == 'ES-PV'")).max() < 0.6
    abroad = eustat.arrivals(store, run).query("area == 'ES-PV' and origin == 'from_abroad'")
    assert len(abroad) == 15
    assert compare.gaps(abroad).max() < 1e-6


@pytest.mark.slow
def test_the_heligman_pollard_fit_converges_for_every_province_and_sex(basque):
    tables = basque[0].frame(
        "select area, sex, list(qx order by age) as qx from rates.pooled_life_tables "
        "where age < 100 and len(area) = 2 and area != 'ES' group by all",
        as_of="2015-12-31",
        period="2016-2031",
    )
    assert len(tables) == 104
    for qx in tables.qx:
        law = fit_heligman_pollard(qx)
        assert law.is_converged
        # Years lived to 100. Ceuta and Melilla have a few deaths at each age.
        assert np.cumprod(1 - law.qx(np.arange(100))).sum() == pytest.approx(np.cumprod(1 - qx).sum(), abs=1.5)
