import json

import land
import pandas as pd
import pytest
from padron import pipeline
from padron.pipeline import PadronError
from padron.pipeline.settings.overrides import estimate_settings, parse_assignments
from padron.pipeline.settings.presets import leaves, read_preset

SERIES = "register.series.emigration_improper"

CHANGE_THE_FIGURES = {
    "vital_statistics.advance_points": 1,
    "fertility.first_age": 18,
    "fertility.last_age": 45,
    "fertility.window_years": 6,
    "fertility.first_t": 1,
    "fertility.default_male_share": 0.52,
    "fertility.regions.window_years": 6,
    "fertility.regions.first_t": 1,
    "fertility.regions.smoothing_order": 3,
    "fertility.regions.smoothing_passes": 0,
    "mortality.excluded_years": [2008],
    "mortality.window_years": 6,
    "mortality.first_t": 3,
    "mortality.smoothing_order": 3,
    "mortality.smoothing_passes": 1,
    "mortality.ax_window_years": 5,
    "mortality.ax_first_t": 3,
    "mortality.lexis_window_years": 2,
    "mortality.regions.window_years": 5,
    "mortality.regions.first_t": 3,
    "mortality.regions.first_age": 50,
    "mortality.regions.last_age": 90,
    "mortality.regions.last_age_in": {"B": 80},
    "migration.smoothing_order": 7,
    "migration.smoothing_passes": 0,
    "migration.arrivals_old_age": 85,
    "migration.departures_old_age": 70,
    "small_areas.min_population": 150_000,
    "register.national_country": 128,
    "register.seed": 1,
    "register.max_coefficient": 2,
    "register.growth_base_months": 3,
    "register.trend_months": 3,
    "register.season_years": 1,
    "register.min_share_months": 12,
    "register.min_opening_share": 0,
    f"{SERIES}.type": "XXX",
    f"{SERIES}.nationality": "national",
    f"{SERIES}.routes": ["to_abroad"],
    f"{SERIES}.ex_officio": False,
    f"{SERIES}.lookback_years": 2,
    f"{SERIES}.trend_weight": 0.5,
    f"{SERIES}.extrapolated_months": 9,
}

CHANGE_THE_FINDINGS = {
    "vital_statistics.max_lag_years": (1, "stale_statistics"),
    "checks.max_silence_days": (0, "silent_register"),
    "checks.max_extrapolated_months": (4, "long_extrapolation"),
    "checks.min_delivery_share": (1, "thin_deliveries"),
    "checks.min_records": (1000, "few_records"),
    "checks.max_expected_absent": (0, "absent_ages"),
    "checks.max_yearly_change": (0.001, "population_jumps"),
    "checks.tfr_range": ([3, 4], "implausible_indicators"),
    "checks.e0_range": ([20, 30], "implausible_indicators"),
}


@pytest.fixture(scope="module")
def sensitive(new_store, tables):
    """Data on which every setting has work to do: monthly births with no sex, late deaths, and a quiet last days."""
    births = tables["births"].groupby(["year", "region", "mother_age"], as_index=False).births.sum()
    months = births.query("year >= 2011").merge(pd.DataFrame({"month": range(1, 13)}), how="cross")
    changed = {
        "births": pd.concat([births.query("year < 2011"), months.assign(births=months.births / 12)]),
        "deaths": tables["deaths"].query("year < 2011"),
        "variations": tables["variations"].query(
            "'2009-01-01' <= received_date < '2012-09-27' or received_date > '2012-09-30'"
        ),
    }
    store = new_store().load(**tables | changed)
    return store, store.estimate().result_hash


def test_no_setting_is_left_out_of_these_tests():
    keys = {key for key in leaves(read_preset("ine-2012")) if not key.startswith("register.series") or SERIES in key}
    keys = {key.removesuffix(".Ceuta").removesuffix(".Melilla") for key in keys}
    # These have tests of their own, in test_pooled.py, test_checks.py, test_explain.py and test_detailed_flows.py.
    keys = {key for key in keys if not key.startswith(("register.estimator", "register.pooled"))}
    elsewhere = {"checks.max_control_gap", "checks.max_delivery_ratio", "checks.max_history_ratio"}
    elsewhere |= {"checks.max_count_gap", "checks.max_excess_mortality"}  # In test_combined_counts.py.
    elsewhere |= {"register.detailed_flows", "register.former_countries", f"{SERIES}.flow", "checks.min_population"}
    assert keys == {*CHANGE_THE_FIGURES, *CHANGE_THE_FINDINGS, *elsewhere}


@pytest.mark.slow
@pytest.mark.parametrize(("key", "value"), CHANGE_THE_FIGURES.items(), ids=list(CHANGE_THE_FIGURES))
def test_the_setting_changes_the_figures(sensitive, key, value):
    store, usual = sensitive
    assert store.estimate(settings={key: value}).result_hash != usual


@pytest.mark.slow
def test_the_settings_of_the_checks_change_the_findings(sensitive):
    def names(**settings):
        return {finding.check_name for finding in pipeline.check("2012Q3", settings=settings, db=sensitive[0].path)}

    usual = names()
    for key, (value, check_name) in CHANGE_THE_FINDINGS.items():
        assert check_name in names(**{key: value}) - usual, key
    assert names(**{"checks.tfr_range": [3, 4], "checks.min_population": 1e9}) == usual


def test_a_users_own_series_is_counted_in_its_flow_and_does_not_outlive_its_run(loaded, tmp_path):
    loaded.load(variations=land.records({"record_id": "x", "type": "NEW", "destination": "A", "weight": 1000}))
    (tmp_path / "mine.toml").write_text(
        '[register.series.returns]\nflow = "immigration"\ntype = "NEW"\nnationality = "any"\nroutes = ["from_abroad"]\n'
        "ex_officio = false\nlookback_years = 1\ntrend_weight = 1\nextrapolated_months = 0\n"
    )
    loaded.estimate(config="mine.toml")
    loaded.estimate()
    totals = loaded.frame(
        "select sum(immigration) as people from results.components "
        "where end_date = '2012-10-01' group by run_id order by run_id"
    )
    assert (totals.people - totals.people[0]).tolist() == pytest.approx([0, 1000, 0], abs=1e-6)


def test_set_goes_over_the_file_and_the_run_keeps_all_its_settings(loaded, tmp_path):
    (tmp_path / "mine.toml").write_text("[register]\nseed = 5\nmax_coefficient = 4\n", encoding="utf-8-sig")
    loaded.estimate(config="mine.toml", settings=parse_assignments(["register.seed = 6"]))
    stored = json.loads(loaded.value("select settings from results.runs where run_id = 2"))
    assert [stored["register"][key] for key in ("seed", "max_coefficient", "trend_months")] == [6, 4, 12]


@pytest.mark.parametrize(
    ("assignment", "message"),
    [
        ("register.max_coeficient=4", "no setting register.max_coeficient. Did you mean register.max_coefficient"),
        ("seed=4", "Did you mean register.seed"),
        ("registre.seed=4", "no setting registre.seed. Did you mean register.seed"),
        ("register.seed", "write key=value"),
        ("register.seed=many", "register.seed = 'many': it should be a valid integer"),
        ("register.max_coefficient=nan", "finite"),
        ("register=4", "group of settings"),
        ("fertility.window_years=1", "greater than or equal to 2"),
        ("migration.smoothing_order=4", "must be odd"),
        ("mortality.regions.first_age=92", "first_age must be below"),
        ("checks.tfr_range=[3, 1]", "a lower and a higher"),
        (f"{SERIES}.flow=internal", "the routes of internal are between_regions"),
        (f"{SERIES}.type=BBC", "would count the same records"),
        ("register.series.internal_foreign.ex_officio=true", "must agree on ex_officio"),
        ("register.series.mine.type=ABC", "register.series.mine.flow is missing"),
    ],
)
def test_a_bad_setting_is_explained(assignment, message):
    with pytest.raises(PadronError, match=message):
        estimate_settings(None, parse_assignments([assignment]))


def test_a_bad_config_file_and_an_unknown_region_are_explained(loaded, tmp_path):
    (tmp_path / "bad.toml").write_text("[register\n")
    with pytest.raises(PadronError, match=r"bad\.toml is not valid TOML.*line 1"):
        loaded.estimate(config="bad.toml")
    with pytest.raises(PadronError, match="Z is no code or name"):
        loaded.estimate(settings={"mortality.regions.last_age_in.Z": 80})
