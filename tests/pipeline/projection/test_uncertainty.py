"""Probabilistic projections."""

import pytest
from padron import pipeline
from padron.pipeline import PadronError
from padron.pipeline.settings.presets import leaves, read_preset

COMPONENTS = ("fertility", "mortality", "immigration", "emigration")
BASE = {"years": 4, "regional_years": 0, "use_edition": False, "uncertainty.trajectories": 400}
STATED = {f"{name}.{key}": 0 for name in COMPONENTS for key in ("sd", "persistence")}
CHANGES = {"trajectories": 300, "seed": 1, "history_years": 6} | {
    f"{name}.{key}": value for name in COMPONENTS for key, value in (("sd", 0.1), ("persistence", 0.95))
}
SCENARIOS = {key.replace(".", "-"): {key: value} for key, value in CHANGES.items()} | {
    "same": {"min_years": 4},
    "certain": STATED,
    "stated": STATED | {"fertility.sd": 0.1, "fertility.persistence": 1},
}


@pytest.fixture(scope="module")
def projected(store_with):
    """The warehouse, and each scenario's run."""
    store = store_with()
    own = {
        f"scenarios.{name}.uncertainty.{key}": value for name, each in SCENARIOS.items() for key, value in each.items()
    }
    runs = pipeline.project_scenarios("ine-2013", base_year=2013, settings=BASE | own, db=store.path)
    return store, {run.scenario: run.run_id for run in runs}


def quantiles(projected, scenario, where="true"):
    store, runs = projected
    return store.frame(
        f"select * exclude (run_id) from results.quantiles where run_id = {runs[scenario]} and {where} order by all"
    )


@pytest.mark.slow
def test_with_no_variance_every_quantile_is_the_central_figure(projected):
    store, runs = projected
    both = store.frame(
        f"""
        with central as (
            select run_id, year, indicator as quantity, sex, null as age_group, value from results.indicators
            union all
            select run_id, year(date), 'population', coalesce(sex, 'all'), age // 5 * 5 as age_group, sum(population)
            from results.population_total group by run_id, date, cube (sex, age_group)
            union all
            select run_id, year(start_date), quantity, 'all', null, sum(value)
            from results.components_total unpivot (value for quantity in (births, deaths, immigration, emigration))
            group by all
        )
        select own.value as ours, central.value from results.quantiles as own left join central
            on (own.run_id, own.year, own.sex) = (central.run_id, central.year, central.sex)
            and own.quantity = central.quantity and own.age_group is not distinct from central.age_group
        where own.run_id = {runs["certain"]} and own.quantity != 'net_migration'
        """
    )
    assert len(both) > 3000
    assert both.ours.tolist() == pytest.approx(both.value.tolist(), rel=1e-9)


def test_a_stated_random_walk_has_its_textbook_quantiles(projected):
    tfr = quantiles(projected, "stated", "quantity = 'tfr' and year = 2016").set_index("probability").value
    assert tfr[0.9] / tfr[0.1] == pytest.approx(2.718 ** (2 * 1.2816 * 0.1 * 4**0.5), rel=0.05)


def test_quantiles_are_of_each_trajectorys_total_and_not_sums_of_quantiles(projected):
    high = quantiles(projected, "central", "(quantity, year, sex, probability) = ('population', 2017, 'all', 0.9)")
    assert high.value[high.age_group.isna()].item() < high.value[high.age_group.notna()].sum() - 1


def test_each_setting_changes_the_quantiles_and_none_the_central_path(projected):
    others = {"min_years", *(f"{name}.max_persistence" for name in COMPONENTS)}
    assert set(leaves(read_preset("projection")["uncertainty"])) == {*CHANGES, *others}
    usual = quantiles(projected, "central")
    assert [name for name in SCENARIOS if quantiles(projected, name).equals(usual)] == ["same"]
    ends = "select sum(hash(date, sex, age, population)) as hash from results.population_total group by run_id"
    assert projected[0].value(f"select count(distinct hash) from ({ends})") == 1


@pytest.mark.slow
def test_too_little_history_is_refused_with_the_way_out(loaded):
    with pytest.raises(PadronError, match=r"immigration needs 8 years.*state uncertainty.immigration.sd"):
        loaded.project(uncertainty__trajectories=10, uncertainty__min_years=8)
    with pytest.raises(PadronError, match=r"uncertainty\.trajectories is 0"):
        loaded.project(uncertainty__seed=3)


def test_a_percentage_given_for_a_share_is_refused(loaded):
    with pytest.raises(PadronError, match=r"uncertainty\.fertility\.sd.*0\.05 is 5%"):
        loaded.project(
            uncertainty__trajectories=100, uncertainty__fertility__sd=5, uncertainty__fertility__persistence=1
        )


def test_the_run_can_be_verified_and_its_report_has_fans(projected, tmp_path):
    store, runs = projected
    assert pipeline.verify(runs["seed"], db=store.path).is_reproduced
    page = pipeline.report(runs["central"], tmp_path / "page.html", db=store.path).read_text(encoding="utf-8")
    assert "Of 400 simulated futures" in page
    assert page.count("<polygon") >= 12


@pytest.mark.slow
@pytest.mark.spain
def test_on_spain_a_limit_holds_each_fitted_persistence_and_a_part_of_the_territory_has_fans(spain_tables):
    store = spain_tables()
    limits = {f"uncertainty.{name}.max_persistence": 0.01 for name in COMPONENTS}
    run = store.project("eustat-2017", 2020, years=2, uncertainty__trajectories=200, **limits)
    notes = store.frame("select description from results.hypotheses where setting like 'uncertainty.%'").description
    assert notes.str.contains("persistence 0.01").tolist() == [True] * 4
    median = quantiles((store, {"": run.run_id}), "", "quantity = 'population' and sex = 'all' and age_group is null")
    central = store.value("select sum(population) from results.population_total where year(date) = 2022")
    assert median.query("year == 2022 and probability == 0.5").value.item() == pytest.approx(central, rel=0.002)
