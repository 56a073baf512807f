"""The pooled estimator and its intervals, in a whole estimate."""

import land
import pytest
from identities import assert_estimate_closes
from padron import pipeline
from padron.pipeline import PadronError
from padron.pipeline.settings.overrides import estimate_settings
from padron.pipeline.settings.presets import leaves, read_preset

POOLED = {"register.estimator": "pooled", "register.pooled.replay_months": 8}
CHANGES = {
    "window_months": 3,
    "history_years": 2,
    "min_report_share": 0.95,
    "interval": 0.5,
    "replay_months": 0,
    "guides.emigration_improper": "",
    "guides.emigration_expiry": "emigration_national",
}


@pytest.fixture(scope="module")
def pooled(store_with):
    store = store_with()
    store.estimate(settings=POOLED)
    return store


def so_far(store, run_id=1):
    query = f"from results.intervals where (run_id, span, end_date) = ({run_id}, 'year_so_far', date '2012-10-01')"
    return store.frame(f"{query} and series is null").set_index("quantity")


def test_the_accounts_close_and_the_run_can_be_verified(pooled):
    assert_estimate_closes(pooled, 1)
    assert pipeline.verify(1, db=pooled.path).is_reproduced


def test_the_flows_are_near_the_rates_that_made_the_register(pooled):
    people = sum(land.SIZES.values()) / 1000 * 274 / 365
    for flow, route in (("immigration", "in"), ("emigration", "out")):
        expected = people * sum(series[3] for series in land.SERIES if series[2] == route)
        assert so_far(pooled).estimate[flow] == pytest.approx(expected, rel=0.05)


def test_each_interval_is_around_the_figure_that_the_run_gives(pooled):
    rows = so_far(pooled)
    run = pooled.frame(
        "select sum(immigration) as immigration, sum(emigration) as emigration, sum(closing) as population, "
        "sum(immigration - emigration) as net_migration from results.components where end_date = '2012-10-01'"
    ).iloc[0]
    assert rows.estimate[run.index].tolist() == pytest.approx(run.tolist())
    widths = rows.upper - rows.lower
    assert widths.population == pytest.approx(widths.net_migration)
    assert pooled.value("select bool_and(lower <= estimate and estimate <= upper) from results.intervals")


@pytest.mark.slow
def test_later_records_change_nothing(pooled, store_with, tables):
    known = store_with(variations=tables["variations"].query("received_date <= '2012-09-30'").sample(frac=1))
    assert known.estimate(settings=POOLED).result_hash == pipeline.runs(db=pooled.path)[0].result_hash


@pytest.mark.slow
def test_a_silent_month_is_estimated_with_a_wider_interval_unless_that_is_forbidden(pooled, store_with, tables):
    silent = store_with(variations=tables["variations"].query("not '2012-09-01' <= received_date <= '2012-09-30'"))
    with pytest.raises(PadronError, match="2012-08-31"):
        silent.estimate(settings=POOLED | {"register.pooled.max_silent_months": 0})
    silent.estimate(settings=POOLED)
    usual, found = so_far(pooled), so_far(silent)
    assert found.estimate.tolist()[:2] == pytest.approx(usual.estimate.tolist()[:2], rel=0.04)
    assert (found.upper - found.lower).immigration > (usual.upper - usual.lower).immigration


@pytest.mark.slow
def test_a_month_whose_records_stop_early_is_not_read_as_a_fall(pooled, store_with, tables):
    store = store_with(variations=tables["variations"].query("received_date <= '2012-08-24'"))
    run = store.estimate(settings=POOLED)
    assert so_far(store).estimate.tolist()[:2] == pytest.approx(so_far(pooled).estimate.tolist()[:2], rel=0.04)
    assert "Records stop on 2012-08-24, so the last 2 month(s) are extrapolated." in run.warnings


def test_a_series_that_stops_is_warned_of_and_then_refused(store_with, tables):
    store = store_with(variations=tables["variations"].query("type != 'AOM' or received_date < '2012-05-01'"))
    found = [
        (finding.severity, finding.message.split()[1])
        for quarter in ("2012Q2", "2012Q4")
        for finding in pipeline.check(quarter, settings=POOLED, db=store.path)
        if finding.check_name == "register_gaps"
    ]
    assert found == [("warning", "immigration_omission"), ("error", "immigration_omission")]


@pytest.mark.slow
def test_each_setting_changes_the_figures(store_with, tables):
    keys = set(leaves(read_preset("ine-2012")["register"]["pooled"]))
    assert keys == {*CHANGES, "max_silent_months"}
    store = store_with(variations=tables["variations"].assign(weight=3))  # Its ups and downs are then beyond chance.
    compare = {key: {f"register.pooled.{key}": value} for key, value in CHANGES.items()}
    pipeline.backtest("2010Q2", "2010Q2", compare=compare, flows_only=True, settings=POOLED, db=store.path)
    sums = store.frame("select sum(upper) from results.backtest_errors where variant != 'naive' group by variant")
    assert sums.iloc[:, 0].round(6).nunique() == 1 + len(CHANGES)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"register.pooled.window_months": 6}, 'no effect, because register.estimator is "official"'),
        (POOLED | {"register.max_coefficient": 3}, 'no effect, because register.estimator is "pooled"'),
        (POOLED | {"register.pooled.guides.emigration_expiry": "emigration_improper"}, "its guide one of"),
        (POOLED | {"register.pooled.interval": 80}, "less than or equal"),
    ],
)
def test_a_bad_setting_is_explained(settings, message):
    with pytest.raises(PadronError, match=message):
        estimate_settings(None, settings)


def test_a_short_register_is_refused(store_with, tables):
    store = store_with(variations=tables["variations"].query("received_date >= '2012-01-01'"))
    with pytest.raises(PadronError, match=r"9 month\(s\) of receipts.*Load earlier"):
        store.estimate(settings=POOLED)


def test_the_report_says_which_estimator_it_is_and_gives_the_interval(pooled, tmp_path):
    page = pipeline.report(1, tmp_path / "page.html", db=pooled.path).read_text(encoding="utf-8")
    assert "not the official rule" in page
    assert f"{so_far(pooled).lower.population:,.0f}" in page
