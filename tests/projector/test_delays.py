"""The pooled estimator on registers made here, whose true moves are known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose
from padron.projector.delays.estimates import Windows
from padron.projector.delays.register import Series, complete_register, interval_widths
from padron.projector.delays.triangle import Triangle

SIZE, WINDOWS = 96, Windows(year=12, history=60, pooled=12, ahead=0, least_share=0.5)
MONTHS, DELAYS = np.arange(SIZE)[:, None], np.arange(24)
SEASON = 1 + 0.25 * np.sin(MONTHS[:, 0] * np.pi / 6)


def geometric(stays):
    return np.broadcast_to((1 - stays) * stays**DELAYS, (SIZE, len(DELAYS)))


PATTERNS = {
    "steady": geometric(0.5),
    "speeding up": geometric(0.75 - MONTHS / 250),
    "slowing down": geometric(0.3 + MONTHS / 250),
    "slow in summer": geometric(np.where(np.isin(MONTHS % 12, [6, 7]), 0.75, 0.45)),
    "nothing for two months": np.roll(geometric(0.4), 2, axis=1),
}


def register(shares, seed=0, level=20_000, noise=0.03):
    """The true moves, and their counts by month of the move and of the report."""
    rng = np.random.default_rng(seed)
    moves = rng.poisson(level * SEASON * np.exp(rng.normal(0, noise, SIZE).cumsum() / 2 + rng.normal(0, noise, SIZE)))
    counts = np.zeros((SIZE, SIZE + shares.shape[1]))
    reports = MONTHS + np.arange(shares.shape[1])
    counts[MONTHS, reports] = rng.multinomial(moves, shares / shares.sum(axis=1, keepdims=True))
    return moves, counts


def estimated(counts, present=SIZE, is_removal=False):
    return complete_register({"one": Series(Triangle(counts[:present, :present]), is_removal)}, WINDOWS)["one"]


def error(moves, counts, present=SIZE, months=3, **options):
    return estimated(counts, present, **options).events[-months:].sum() / moves[present - months : present].sum() - 1


def held_back(counts, first, last):
    """Nothing is reported in those months, and it all comes in the next."""
    counts = counts.copy()
    counts[:, last + 1] += counts[:, first : last + 1].sum(axis=1)
    counts[:, first : last + 1] = 0
    return counts


def test_the_chain_ladder_of_a_worked_triangle():
    counts = np.array([[10, 5, 5], [0, 20, 4], [0, 0, 30]], dtype=float)
    steady = np.zeros(3, dtype=bool)
    assert_allclose(Triangle(counts).completeness(12, steady), [30 / 39 * 15 / 20, 15 / 20, 1])
    assert_allclose(Triangle(counts).completeness(1, steady), [20 / 24 * 15 / 20, 15 / 20, 1])


@pytest.mark.parametrize("pattern", PATTERNS)
def test_the_latest_quarter_is_near_the_truth_under_any_pattern_of_delays(pattern):
    moves, counts = register(PATTERNS[pattern])
    errors = np.array([error(moves, counts, present) for present in range(72, SIZE, 2)])
    assert np.abs(errors).mean() < 0.04
    assert abs(errors.mean()) < 0.02


@pytest.mark.parametrize("present", [89, 90, 91, 92, 94])
@pytest.mark.parametrize("first", [88, 89])
def test_it_survives_silent_months_and_their_backlog(first, present):
    moves, counts = register(PATTERNS["steady"])
    assert abs(error(moves, held_back(counts, first, 89), present)) < 0.08


def test_a_month_whose_records_are_lost_is_filled_from_its_trend_and_season():
    moves, counts = register(PATTERNS["steady"])
    counts[90] = 0
    assert estimated(counts).events[90 - SIZE] == pytest.approx(moves[90], rel=0.1)


def test_a_real_fall_is_not_taken_for_a_delay():
    moves, counts = register(PATTERNS["steady"])
    moves[-4:], counts[-4:] = moves[-4:] / 3, counts[-4:] / 3
    assert abs(error(moves, counts)) < 0.05


def test_removals_that_take_two_years_are_dated_back_and_gain_from_a_guide():
    rng, level = np.random.default_rng(0), 5000 * np.exp(0.3 * np.sin(MONTHS[:, 0] / 11))
    counts = {name: np.zeros((SIZE, SIZE + 30)) for name in ("removals", "guide")}
    counts["removals"][MONTHS, MONTHS + np.arange(30)] = rng.poisson(level[:, None] / 30, (SIZE, 30))
    counts["guide"][MONTHS, MONTHS + DELAYS] = rng.poisson(level[:, None] * PATTERNS["steady"])

    def mean_error(guide):
        errors = []
        for present in range(72, SIZE, 4):
            both = {name: Triangle(cells[:present, :present]) for name, cells in counts.items()}
            found = complete_register(
                {"out": Series(both["removals"], True, guide), "guide": Series(both["guide"])}, WINDOWS
            )
            errors.append(found["out"].events[-6:].sum() / level[present - 6 : present].sum() - 1)
        return np.abs(errors).mean()

    raw = 1 - counts["removals"][-6:, :SIZE].sum() / level[-6:].sum()
    assert mean_error("guide") < mean_error(None) < raw / 10


@pytest.mark.slow
def test_80_percent_intervals_hold_about_80_percent():
    periods, held = np.array([[0, 0, 1], [1, 1, 1]], dtype=float), []
    for seed in range(60):
        moves, counts = register(list(PATTERNS.values())[seed % 4], seed)
        series = {"one": Series(Triangle(counts[:, :SIZE]))}
        found = complete_register(series, WINDOWS)
        half = interval_widths(series, WINDOWS, found, np.ones((1, 1)), periods, 0.8, 12).half[0]
        held.append(np.abs(periods @ (found["one"].events[-3:] - moves[-3:])) <= half)
    assert 0.7 <= np.mean(held) <= 0.9


@given(
    arrays(float, (15, 15), elements=st.sampled_from([0, 0, 0, 1, 3, 1e3, 1e7]), fill=st.sampled_from([0, 2])),
    st.booleans(),
    st.integers(0, 2),
)
def test_any_triangle_gives_finite_figures_and_none_below_what_is_reported(cells, is_removal, ahead):
    triangle, windows = Triangle(np.triu(cells)), Windows(12, 60, 12, ahead, 0.5)
    series = {"one": Series(triangle, is_removal)}
    found = complete_register(series, windows)
    events = found["one"].events
    half = interval_widths(series, windows, found, np.ones((1, 1)), np.ones((1, 3)), 0.8, 3).half
    assert np.isfinite([*events, *half.ravel()]).all()
    assert events.min() >= 0
    assert is_removal or (events[: len(events) - ahead] >= triangle.reported[triangle.first_report :]).all()
