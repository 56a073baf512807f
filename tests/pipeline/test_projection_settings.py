"""Every setting of a projection changes it."""

import pytest
from padron import pipeline
from padron.pipeline.settings.layers import projection_settings
from padron.pipeline.settings.presets import PROJECTION_PRESETS, leaves, read_preset

TOTALS = {f"{name}.model": "totals" for name in ("fertility", "mortality", "emigration", "internal")}
STATED = {"emigration.foreign.flow": "regression", "emigration.regression.coefficients": [100, 0.5, 0.1]}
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
        TOTALS | STATED,
        {"emigration.regression.coefficients": [0, 0.5, 0.1], "emigration.regression.arrival_months": 12},
    ),
]
BASE = {"years": 2, "use_edition": False}
# These have tests of their own, in test_project.py.
ELSEWHERE = {
    "method",
    "use_edition",
    "migration.min_years",
    "emigration.regression.months",
    "emigration.regression.min_months",
}


@pytest.fixture(scope="module")
def figures(new_store, tables):
    store = new_store().load(**tables)

    def run(settings):
        run_id = pipeline.project("ine-2013", base_year=2013, settings=BASE | settings, db=store.path).run_id
        return store.value(
            f"select [(select bit_xor(hash(region, sex, age, date, population)) from results.population where run_id = {run_id}), "
            f"(select bit_xor(hash(area, sex, year, indicator, value)) from results.indicators where run_id = {run_id})]::varchar"
        )

    return run


def test_no_setting_is_left_out_of_these_tests():
    keys = {key for key in leaves(read_preset("projection")) if not key.endswith(("table", "hold_last_year"))}
    assert keys - ESTIMATES_TOO - ELSEWHERE - {key for _, changes in CHANGES for key in changes} == set()


@pytest.mark.parametrize(("base", "changes"), CHANGES)
def test_each_setting_changes_the_figures(figures, base, changes):
    usual = figures(base)
    assert [key for key, value in changes.items() if figures(base | {key: value}) == usual] == []


@pytest.mark.parametrize("name", PROJECTION_PRESETS)
def test_a_written_preset_has_the_presets_settings_in_any_base_year(name, tmp_path):
    (tmp_path / "mine.toml").write_text(pipeline.preset(name), encoding="utf-8")
    for year in (int(name[-4:]), 2016, 2000):
        assert projection_settings("mine.toml", year, None, {}) == projection_settings(name, year, None, {})
