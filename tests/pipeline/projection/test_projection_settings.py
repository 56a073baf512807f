"""Every setting of a projection changes it."""

import pytest
from padron import pipeline
from padron.pipeline.projection import scenario
from padron.pipeline.projection.setting_layers import projection_settings
from padron.pipeline.settings.presets import PROJECTION_PRESETS, leaves, read_preset
from sweeps import sampled

TOTALS = {f"{name}.model": "totals" for name in ("fertility", "mortality", "emigration", "internal")}
STATED = {"emigration.foreign.flow": "regression", "emigration.regression.coefficients": [100, 0.5, 0.1]}
FLOWS, GROUPS = ("immigration", "emigration"), ("native", "foreign")
CURRENT = {
    **{"method": "ine-2022", "years": 6, "regional_years": 1, "fertility.deviations": 2},
    **{"scenario_regions": True, "mortality.shock_years": 1, "mortality.excluded_years": [2012]},
    **{f"{flow}.foreign.nowcast": [800, 1000] for flow in FLOWS},
    **{f"{flow}.stages.second_half_ratio": 1 for flow in FLOWS},
}
FERTILITY = {"tfr": 2, "tfr_sd": 0.3, "mean_age": 33}
CURVE = {"lower": [20, 20], "upper": 105, "gap_years": 3, "level": 80}
STAGES = {"native.flow": 9, "native.male_share": 0.9, "native.nowcast": 700, "foreign.nowcast": [900, 700]} | {
    f"stages.{key}": value
    for key, value in {
        "curve_years": 2,
        "trend_years": 2,
        "join_years": 0,
        "target_factor": 2,
        "second_half_ratio": 2,
        "one_off": True,
    }.items()
}
ESTIMATES_TOO = set(leaves(read_preset("ine-2012")))

# Each group's changes are tried one at a time, over its base.
CHANGES = [
    (
        {},
        {
            "years": 3,
            "regional_years": 1,
            "fertility.model": "zero",
            "fertility.male_share": 0.5,
            "fertility.window_years": 5,
            "fertility.regions.model": "uniform",
            "fertility.regions.lag_years": 2,
            "mortality.model": "totals",
            "mortality.lag_years": 2,
            "mortality.infant_window_years": 4,
            "mortality.level_years": 3,
            "mortality.ax_trend": False,
            "mortality.ax_lag_years": 2,
            "mortality.regions.model": "uniform",
            "mortality.regions.lag_years": 2,
            "migration.window_years": 2,
            "migration.by": "age",
            "migration.smoothing_order": 3,
            "migration.smoothing_passes": 1,
            "migration.departures_old_age": 100,
            "migration.arrivals_old_age": 100,
            "immigration.model": "zero",
            "immigration.regions.model": "uniform",
            "immigration.national.flow": 1,
            "immigration.national.male_share": 0.9,
            "immigration.foreign.flow": 1,
            "immigration.foreign.male_share": 0.9,
            "emigration.model": "zero",
            "emigration.index": 2,
            "emigration.regions.model": "uniform",
            "internal.model": "zero",
            "internal.level": 2,
            "indicators.working_age": 20,
            "indicators.old_age": 70,
        },
    ),
    (
        TOTALS,
        {
            "fertility.tfr": 2,
            "fertility.calendar_window_years": 3,
            "mortality.e0_men": 70,
            "mortality.e0_women": 70,
            "mortality.pattern_window_years": 3,
            "emigration.national.flow": 1,
            "emigration.national.male_share": 0.9,
            "emigration.foreign.flow": 1,
            "emigration.foreign.male_share": 0.9,
            "internal.flow": 1,
        },
    ),
    (
        CURRENT,
        {
            "target_years": [8, 50],
            **{f"fertility.{group}.{key}": value for group in GROUPS for key, value in FERTILITY.items()},
            "fertility.deviations": 1,
            "fertility.join_years": 0,
            "fertility.regions.smooth_base": False,
            "fertility.regions.join_years": 0,
            "mortality.excluded_years": [2005, 2012],
            "mortality.lexis_trend": False,
            "mortality.shock_years": 0,
            "mortality.logistic.window_years": 10,
            "mortality.logistic.graduation": "heligman_pollard",
            **{
                f"mortality.logistic.{people}.{key}": value
                for people in ("men", "women")
                for key, value in CURVE.items()
            },
            "mortality.logistic.men.family": "CD_West",
            "mortality.logistic.women.family": "CD_East",
            "migration.averaging": "rates",
            "migration.index_years": 1,
            "migration.index_excluded_years": [2011],
            "migration.taper_age": 90,
            **{f"{flow}.{key}": value for flow in FLOWS for key, value in STAGES.items()},
            "internal.destinations": "ages",
        },
    ),
    (
        {"method": "eustat-2017", "territory": "N", "fertility.orders.window_years": 10},
        {
            "fertility.orders.window_years": 8,
            "fertility.orders.first_t_by_order": [1, 1],
            "fertility.orders.double_log_in": ["A"],
            "fertility.orders.join_years": 0,
            "immigration.flow": 5,
            "immigration.regions.age_group_years": 20,
            "immigration.rest.model": "zero",
        },
    ),
    (
        {"fertility.model": "beta", "fertility.deviations": 2} | {f"{flow}.model": "stages" for flow in FLOWS},
        {"fertility.tfr_sd": 0.3, "fertility.mean_age": 33} | {f"{flow}.national.nowcast": 700 for flow in FLOWS},
    ),
    ({"small_areas.min_population": 150_000}, {"small_areas.min_population": 0, "small_areas.prior_moves": 500}),
    ({"internal.destinations": "life_stages"}, {"internal.life_stages": [30]}),
    (
        TOTALS | STATED,
        {"emigration.regression.coefficients": [0, 0.5, 0.1], "emigration.regression.arrival_months": 12},
    ),
]
FINGERPRINT = "sum(hash(*columns(* exclude (run_id))))::varchar"
BASE = {"years": 2, "use_edition": False}
# These have tests of their own, in test_project.py and test_scenarios.py.
ELSEWHERE = {
    "method",
    "use_edition",
    "migration.min_years",
    "edition_area",
    "survey",
    "territory",
    "by_birthplace",
    "scenario_regions",
    "mortality.logistic.min_years",
    "immigration.rest.run",
    *(f"{flow}.stages.register_month" for flow in FLOWS),
    "emigration.regression.months",
    "emigration.regression.min_months",
}


def test_no_setting_is_left_out_of_these_tests():
    keys = {key for key in leaves(read_preset("projection")) if not key.endswith(("table", "hold_last_year"))}
    keys = {key for key in keys if not key.startswith("uncertainty.")}  # See test_uncertainty.py.
    assert keys - ESTIMATES_TOO - ELSEWHERE - {key for _, changes in CHANGES for key in changes} == set()


@pytest.mark.parametrize(
    ("base", "changes"), sampled(sorted(CHANGES, key=lambda group: len(group[1])), every=len(CHANGES))
)
def test_each_setting_changes_the_figures(detailed, monkeypatch, base, changes):
    monkeypatch.setattr(scenario, "findings", lambda *_: [])  # The checks are a third of a small run's time.
    scenarios = {f"scenarios.{key.replace('.', '-')}.{key}": value for key, value in changes.items()}
    runs = pipeline.project_scenarios(
        base.get("method", "ine-2013"), base_year=2013, settings=BASE | base | scenarios, db=detailed.path
    )
    events, indicators = (
        detailed.frame(f"select run_id, {FINGERPRINT} as hash from store.{table} group by all").set_index("run_id").hash
        for table in ("events", "indicators")
    )
    figures = {run.scenario: events[run.run_id] + indicators[run.run_id] for run in runs}
    assert [key for key in changes if figures[key.replace(".", "-")] == figures["central"]] == []


@pytest.mark.parametrize("name", PROJECTION_PRESETS)
def test_a_written_preset_has_the_presets_settings_in_any_base_year(name, tmp_path):
    (tmp_path / "mine.toml").write_text(pipeline.preset(name), encoding="utf-8")
    for year in (int(name[-4:]), 2016, 2000):
        written, built_in = (projection_settings(method, year, None, {}, "ES", dict) for method in ("mine.toml", name))
        assert written == built_in
