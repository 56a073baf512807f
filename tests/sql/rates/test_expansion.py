"""Triangles small enough to work on paper."""

import json

import numpy as np
import pandas as pd
import pytest
from land import records

DEPARTURE = {"type": "BCR", "origin": "01", "destination": "abroad"}
EXPIRY = {"type": "BBC", "nationality": 128, "origin": "01", "destination": None}


def month(event, received, count, **rest):
    return {"event_date": f"{event}-10", "received_date": f"{received}-20", "count": count} | rest


def flows(store, as_of, series="immigration_national", **register):
    frame = store.frame(
        f"from rates.monthly_flows where series = '{series}' order by month",
        as_of=as_of,
        settings=json.dumps({"register": register}),
    )
    return frame.set_index(frame.month.dt.strftime("%Y-%m"))


@pytest.fixture(scope="module")
def paper(new_store):
    """As of 31 March 2012, the records by month of the move, and how many of them were in by 31 March 2011.

    month     today   a year ago   coefficient              estimate
    2010-02      50           40   1, for want of 2009            50
    2011-01     100           80   1                             100
    2011-02     120           60   50/40 = 1.25                  150
    2011-03      90           15   1                              90
    2012-01      72                100/80 = 1.25                  90
    2012-02      44                150/60 = 2.5                  110
    2012-03       7                90/15 = 6, too high         trend
    """
    return new_store().load(
        variations=records(
            *(month("2010-02", "2010-02", 40), month("2010-02", "2011-08", 10)),
            *(month("2011-01", "2011-01", 50), month("2011-01", "2011-03", 30), month("2011-01", "2011-04", 20)),
            *(month("2011-02", "2011-03", 60), month("2011-02", "2011-06", 60)),
            *(month("2011-03", "2011-03", 15), month("2011-03", "2011-04", 75)),
            *(month("2011-11", "2011-11", 60), month("2011-12", "2011-12", 120)),
            *(month("2012-01", "2012-02", 72), month("2012-02", "2012-02", 44), month("2012-03", "2012-03", 7)),
            month("2012-02", "2012-04", 1000),
        )
    )


def test_the_triangle_counts_by_month_and_delay(paper):
    rows = paper.frame(
        "select delay_months, registered, registered_so_far from rates.reporting_triangles "
        "where month = '2011-01-01' order by all",
        as_of="2012-03-31",
    )
    assert rows.to_numpy().tolist() == [[0, 50, 50], [2, 30, 80], [3, 20, 100]]


def test_the_coefficients_are_those_worked_on_paper(paper):
    rows = paper.frame(
        "select earlier_estimate, earlier_registered, coefficient, method from rates.expansion_coefficients "
        "where series = 'immigration_national' and month >= '2012-01-01' order by month",
        as_of="2012-03-31",
    )
    assert rows.to_numpy().tolist() == [[100, 80, 1.25, "expansion"], [150, 60, 2.5, "expansion"], [90, 15, 6, "trend"]]
    estimates = flows(paper, "2012-03-31").estimate
    assert estimates[["2010-02", "2011-01", "2011-02", "2012-01", "2012-02"]].tolist() == [50, 100, 150, 90, 110]


def test_the_fallback_is_the_one_worked_on_paper(paper):
    # Of the growth ratios from March 2011 to February 2012, those of June to November have nothing under them.
    growth = {"Mar": 90 / 250, "Apr": 0 / 240, "May": 0 / 90, "Dec": 120 / 60, "Jan": 90 / 180, "Feb": 110 / 210}
    # The season has March 2011 alone: the series' first record is too close to March 2010 for a ratio.
    expected = (np.mean(list(growth.values())) / 4 + 3 / 4 * growth["Mar"]) * (110 + 90)
    assert flows(paper, "2012-03-31").estimate["2012-03"] == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(("limit", "method"), [(6, "trend"), (6.01, "expansion")])
def test_a_coefficient_at_the_limit_is_already_too_high(paper, limit, method):
    assert flows(paper, "2012-03-31", max_coefficient=limit).method["2012-03"] == method


def test_a_year_earlier_is_cut_at_the_same_day_of_the_month(paper):
    # On 19 March 2011, January had 50 records, and February none.
    rows = flows(paper, "2012-03-19")
    assert rows.coefficient["2012-01"] == 2
    assert np.isnan(rows.coefficient["2012-02"])
    assert rows.method["2012-02"] == "trend"


def test_nationals_departures_take_the_full_trend_and_season_for_five_months(store):
    months = pd.period_range("2009-01", "2012-09", freq="M").astype(str)
    counts = [20 + 7 * number % 13 for number in range(len(months))]
    store.load(variations=records(*(month(m, m, n, **DEPARTURE) for m, n in zip(months, counts, strict=True))))

    expected = counts[:-5]
    for m in range(len(expected), len(months)):
        growth = {lag: expected[m - lag] / (expected[m - lag - 1] + expected[m - lag - 2]) for lag in range(1, 25)}
        trend, season = np.mean([growth[lag] for lag in range(1, 13)]), (growth[12] + growth[24]) / 2
        expected.append((trend / 4 + 3 * season / 4) * (expected[m - 1] + expected[m - 2]))

    rows = flows(store, "2012-09-30", "emigration_national")
    assert rows.index[rows.method == "trend"].tolist() == ["2012-05", "2012-06", "2012-07", "2012-08", "2012-09"]
    assert rows.estimate.tolist() == pytest.approx(expected, rel=1e-13)


def test_ex_officio_removals_look_back_three_years(store):
    groups = [
        ("2009-01", "2009-02", 10),
        ("2009-01", "2010-06", 20),
        ("2011-01", "2011-01", 99),
        ("2012-01", "2012-02", 8),
    ]
    store.load(variations=records(*(month(*group, previous_date=f"{group[0]}-10", **EXPIRY) for group in groups)))
    assert flows(store, "2012-03-31", "emigration_expiry").estimate["2012-01"] == 8 * 30 / 10


def test_removals_are_dated_uniformly_by_the_seed_and_the_id(store):
    store.load(
        variations=records(EXPIRY | {"previous_date": "2010-01-01", "event_date": "2011-12-31", "count": 24_000})
    )
    first, second = (flows(store, "2011-12-31", "emigration_expiry", seed=seed).registered for seed in (0, 1))
    days = pd.PeriodIndex(first.index, freq="M").days_in_month
    assert (first.index[0], first.index[-1], first.sum()) == ("2010-01", "2011-12", 24_000)
    assert ((first - 24_000 * days / 730) ** 2 / (24_000 * days / 730)).sum() < 49.7  # Chi-squared, 23 d.f., 99.9%.
    assert first.tolist() != second.tolist()


def test_records_fall_in_the_series_of_the_design(store):
    foreign, moved = {"nationality": 128}, {"origin": "02", "destination": "01"}
    cases = {
        "immigration_national": [{}],
        "immigration_foreign": [foreign],
        "immigration_omission": [foreign | {"type": "AOM", "origin": None}],
        "emigration_national": [DEPARTURE],
        "emigration_foreign": [DEPARTURE | foreign],
        "emigration_improper": [EXPIRY | {"type": "BII"}],
        "emigration_expiry": [EXPIRY, EXPIRY | {"nationality": 108}],
        "internal_national": [moved],
        "internal_foreign": [moved | foreign],
        "none": [
            {"origin": "01"},
            moved | {"type": "BCR"},
            {"type": "AOM", "origin": None},
            EXPIRY | {"type": "BII", "nationality": 108},
            EXPIRY | {"type": "BDE"},
        ],
    }
    # Each case weighs a different power of two, so a series' total says exactly which it holds.
    flat = [(series, case) for series, group in cases.items() for case in group]
    store.load(variations=records(*(case | {"weight": 2**n} for n, (_, case) in enumerate(flat))))
    found = store.frame("select coalesce(series, 'none'), sum(registered) from rates.classification group by all")
    assert dict(found.to_numpy()) == {name: sum(2**n for n, (s, _) in enumerate(flat) if s == name) for name in cases}


def test_a_corrected_record_counts_from_the_day_it_is_received(store):
    store.load(variations=records({"record_id": 1}, {"record_id": 2}))
    store.load(variations=records({"record_id": "1.0", "event_date": "2012-02-15", "received_date": "2012-05-01"}))
    assert "supersedes 1 earlier record" in store.notes[0]
    assert flows(store, "2012-03-31").registered.tolist() == [2, 0, 0]
    assert flows(store, "2012-06-30").registered.tolist() == [1, 1, 0, 0, 0, 0]
