"""Backtests on the small territory, against figures counted from its tables."""

import re

import pandas as pd
import pytest
from padron import pipeline
from padron.pipeline import PadronError

POOLED = {"register.estimator": "pooled", "register.pooled.replay_months": 4}
MARKUP = "<b>pooled</b>"


@pytest.fixture(scope="module")
def tested(store_with):
    """Backtest 1 is of two quarters, and 2 of two base years."""
    store = store_with()
    pipeline.backtest("2011Q3", "2011Q4", compare={MARKUP: POOLED}, db=store.path)
    settings = {"years": 3, "uncertainty.trajectories": 50}
    store.projections = pipeline.backtest(2010, 2011, method="ine-2013", settings=settings, db=store.path)
    return store


@pytest.fixture(scope="module")
def arrivals(tables):
    records = tables["variations"]
    return records[records.origin.fillna("abroad") == "abroad"]


def errors(store, **columns):
    where = " and ".join(f"{name} = '{value}'" for name, value in columns.items())
    return store.frame(f"from results.backtest_errors where {where} order by all")


def test_a_replay_is_the_estimate_of_its_day_and_is_scored_against_todays_records(tested, store_with, tables, arrivals):
    then = store_with(variations=tables["variations"].query("received_date <= '2011-09-30'"))
    then.estimate("2011Q3")
    moved = arrivals.query("'2011-01-01' <= event_date <= '2011-09-30'")
    rows = errors(tested, replayed="2011Q3", quantity="immigration", span="year_so_far", breakdown="total")
    rows = rows.set_index("variant")
    assert rows.actual.tolist() == [len(moved)] * 3
    assert rows.estimate.naive == (moved.received_date <= "2011-09-30").sum()
    assert rows.estimate.base == pytest.approx(
        then.value("select sum(estimate) from results.monthly_flows where flow = 'immigration'")
    )
    assert rows.lower.notna().to_dict() == {MARKUP: True, "base": False, "naive": False}
    assert pipeline.runs(db=tested.path) == []


@pytest.mark.parametrize("breakdown", ["series", "region", "age"])
def test_each_breakdown_adds_up_to_the_total(tested, breakdown):
    whole, parts = (
        errors(tested, replayed="2011Q3", quantity="immigration", span="year_so_far", variant="base", breakdown=each)
        for each in ("total", breakdown)
    )
    assert parts.actual.sum() == whole.actual.item()
    assert parts.estimate.sum() == pytest.approx(whole.estimate.item())


def test_the_balance_is_scored_with_the_interval_that_the_population_has(tested):
    rows = errors(tested, replayed="2011Q3", span="year_so_far", breakdown="total").set_index(["quantity", "variant"])
    net, gap = rows.loc["net_migration"], rows.estimate["immigration"] - rows.estimate["emigration"]
    assert net.estimate.tolist() == pytest.approx(gap.tolist())
    assert net.lower[MARKUP] < net.estimate[MARKUP]


def test_the_scores_are_the_means_of_the_errors(tested):
    own = {"quantity": "immigration", "span": "month", "breakdown": "series", "variant": MARKUP}
    rows = errors(tested, **own)
    where = " and ".join(f"{name} = '{value}'" for name, value in own.items())
    scores = tested.frame(f"from results.backtest_scores where {where} and category is null and horizon is null")
    gaps = rows.estimate - rows.actual
    assert scores[["cases", "bias", "absolute_error", "relative_error", "coverage"]].iloc[0].tolist() == pytest.approx(
        [
            *(2 * 3 * 3, gaps.mean(), gaps.abs().mean(), (gaps.abs() / rows.actual).mean()),
            rows.actual.between(rows.lower, rows.upper).mean(),
        ]
    )


def test_a_projection_is_scored_on_the_years_that_are_loaded(tested, tables):
    stocks = tables["population"].groupby("date").population.sum()
    rows = errors(tested, backtest_id=2, quantity="population", breakdown="total", replayed="2011")
    own, naive = (rows[rows.variant == name] for name in ("base", "naive"))
    assert own.actual.tolist() == stocks[["2012-01-01", "2013-01-01"]].tolist()
    assert own.horizon.tolist() == [1, 2]
    assert (own.lower < own.estimate).all()
    assert naive.estimate.tolist() == [stocks["2011-01-01"]] * 2


def test_a_base_year_that_cannot_be_replayed_is_named(tested):
    assert tested.projections.periods == ("2011",)
    assert tested.projections.notes[0].startswith("2010 is left out")


def test_incomplete_months_are_unknown(store_with, tables):
    store = store_with(variations=tables["variations"].query("received_date <= '2012-12-31'"))
    done = pipeline.backtest("2012Q1", "2012Q1", flows_only=True, db=store.path)
    assert errors(store, breakdown="total").quantity.unique().tolist() == ["immigration", "internal"]
    assert done.notes == ("The emigration of 2012Q1 is not yet known in full, and is not scored.",)
    before = store.contents()
    with pytest.raises(PadronError, match="is known yet"):
        pipeline.backtest("2012Q4", "2012Q4", flows_only=True, db=store.path)
    assert store.contents() == before


@pytest.mark.parametrize("has_come", [False, True])
def test_months_are_unknown_until_their_backlog_comes(store_with, tables, has_come):
    records = tables["variations"].copy()
    is_held = records.received_date.between("2011-07-01", "2011-08-31")
    records.loc[is_held, "received_date"] = pd.Timestamp("2011-09-15")
    store = store_with(variations=records if has_come else records[~is_held])
    pipeline.backtest("2010Q3", "2011Q2", flows_only=True, db=store.path)
    scored = errors(store, quantity="immigration", span="year_so_far", breakdown="total").replayed.tolist()
    assert ("2010Q3" in scored, "2011Q2" in scored) == (True, has_come)


@pytest.mark.slow
def test_a_replay_that_opens_from_a_later_release_says_so(store_with, tables):
    store = store_with(population=tables["population"].query("date != '2012-01-01'"))
    pipeline.publish(store.estimate("2011Q4", as_of="2012-12-31").run_id, db=store.path)
    notes = pipeline.backtest("2012Q1", "2012Q1", db=store.path).notes
    assert notes[0] == "2012Q1 opens from run 1, which knew what was received by 2012-12-31."


def test_the_command_scores_against_a_truth_file_and_writes_a_report(loaded, padron, tmp_path):
    series = ["internal_national", "internal_foreign"]
    truth = pd.DataFrame([(f"2011-{month:02}-01", name, 100) for month in (1, 2, 3) for name in series])
    truth.to_csv("truth.csv", header=["Month", "series", "moves"], index=False, encoding="utf-8-sig")
    done = padron(
        *("backtest", "--from", "2011Q1", "--to", "2011Q1", "--flows-only", "--truth", "truth.csv"),
        *("--compare", "register.max_coefficient=2", "--out", "page.html", "--lang", "es", "--db", loaded.path),
    )
    assert done.returncode == 0, done.stderr
    assert errors(loaded, span="year_so_far", breakdown="total").actual.tolist() == [600] * 3
    assert "register.max_coefficient=2" in done.stdout
    assert "truth.csv" in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_a_report_keeps_a_variants_name_as_text(tested, tmp_path):
    page = pipeline.backtest_report(1, tmp_path / "page.html", db=tested.path).read_text(encoding="utf-8")
    assert MARKUP not in page
    assert "&lt;b&gt;pooled" in page
    spanish = pipeline.backtest_report(1, tmp_path / "page.html", lang="es", db=tested.path).read_text("utf-8")
    assert re.search(r"<h1>.*, de \d{4}T\d a \d{4}T\d</h1>", spanish)
    assert "Years ahead" in pipeline.backtest_report(2, tmp_path / "page.html", db=tested.path).read_text("utf-8")


@pytest.mark.parametrize(
    ("periods", "options", "message"),
    [
        (("2011Q2", "2011Q1"), {}, "Swap them"),
        (("2011Q1", "2011Q2"), {"method": "ine-2013"}, "base years in order"),
        ((2011, 2011), {"method": "ine-2013", "flows_only": True}, "for the quarterly estimate"),
        (("2011Q1", "2011Q1"), {"compare": {"naive": {}}}, "another name"),
        (("2011Q1", "2011Q1"), {"compare": {"mine": {"register.sed": 1}}}, "Did you mean register.seed"),
        (("2011Q1", "2011Q1"), {"compare": {"mine": {"register.national_country": 1}}}, "which records are counted"),
        (("2011Q1", "2011Q1"), {"compare": {"mine": {"fertility.window_years": 5}}, "flows_only": True}, "no effect"),
        (("0000", "0000"), {"method": "ine-2013"}, "base years in order"),
        (("2011Q1", "2011Q1"), {"truth": "truth.csv"}, r"(?s)truth.csv.*internal.*one of emigration_expiry"),
    ],
)
def test_bad_input_is_explained(loaded, tmp_path, periods, options, message):
    (tmp_path / "truth.csv").write_text("month,series,moves\n2011-01-01,internal,5\n")
    with pytest.raises(PadronError, match=message):
        pipeline.backtest(*periods, **options, db=loaded.path)
