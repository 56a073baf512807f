"""Events by month: meeting counts, the accounts, known totals, shock years and past errors."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from padron.projector.cohorts import stock_by_age
from padron.projector.margins import Margin
from padron.projector.migration_levels import LevelRule
from padron.projector.months.counts import NOT_SPLIT, Counts, meet
from padron.projector.months.events import MonthlyEvents, MonthlyMoves
from padron.projector.months.holding import held_to
from padron.projector.months.lexis import AGE, by_cohort, in_months
from padron.projector.moves import Pairs
from padron.projector.past_errors import Past, chance_half_widths, errors_left, half_widths, replay_errors
from padron.projector.shocks import shock_years

SEEDS = st.integers(0, 2**32 - 1)
YEARS = np.arange(2005, 2025)


def random_year(rng, regions=3, people=100):
    """An opening stock and events, with some cohorts empty."""
    opening = rng.poisson(people, (regions, 2, 2, 101)) * (rng.random((regions, 2, 2, 101)) < 0.9).astype(float)
    births, deaths, immigration, emigration = rng.random((4, 12, regions, 2, 2, len(AGE))) / 10
    edges, pairs = np.array([0, 20, 65]), Pairs(regions, np.arange(regions**2))
    pattern = rng.random((regions, 2, 2, len(AGE)))
    pattern /= np.add.reduceat(pattern, np.searchsorted(AGE, edges), axis=-1)[..., np.digitize(AGE, edges) - 1]
    cells = rng.random((12, len(pairs), 2, 2, 3)) * (pairs.origin != pairs.destination).reshape(-1, 1, 1, 1)
    events = MonthlyEvents(births, deaths, immigration, emigration, MonthlyMoves(pairs, edges, cells, pattern))
    return opening, events.with_enough_people(opening)[0]


@given(SEEDS)
def test_spreading_over_months_and_ages_keeps_every_cohort_and_month(seed):
    rng = np.random.default_rng(seed)
    yearly, shares = rng.random((2, 101)), rng.dirichlet(np.ones(12))
    cells = in_months(yearly, shares, rng.choice([0, 0.3, 0.5, 1], (2, 101)))
    assert by_cohort(cells) == pytest.approx(shares[:, None, None] * yearly)
    assert cells.min() >= 0


@given(SEEDS, st.sampled_from([1, 3]), st.booleans())
def test_counts_are_met_and_what_they_leave_out_stays(seed, months, by_sex):
    rng = np.random.default_rng(seed)
    expected = rng.random((12, 3, 2, 2, len(AGE))) * (rng.integers(30, 120) > AGE)
    cut = int(rng.integers(1, 100))
    sex, first, last = np.array([0, 0, 1, 1]), np.array([0, cut] * 2), np.array([cut - 1, 100] * 2)
    events, covered = rng.integers(0, 50, 4).astype(float), np.zeros((12, 1))
    covered[3 : 3 + months] = 1
    unsplit = np.full(4, NOT_SPLIT)
    counts = Counts(
        np.array([0, -1, 0]),
        covered,
        np.full(4, 3),
        months,
        np.zeros(4, int),
        sex if by_sex else unsplit,
        unsplit,
        first,
        last,
        events,
    )
    met = meet(expected, AGE, [counts], np.ones(1)).events
    inside = met[3 : 3 + months, [0, 2]].sum(axis=(0, 1, 3))
    found = np.stack([inside[:, cut > AGE].sum(axis=1), inside[:, cut <= AGE].sum(axis=1)], axis=1)
    wanted = events.reshape(2, 2)
    assert (found if by_sex else found.sum(axis=0)) == pytest.approx(wanted if by_sex else wanted.sum(axis=0))
    assert np.array_equal(met[:, 1], expected[:, 1])
    assert np.array_equal(met[3 + months :], expected[3 + months :])


@given(SEEDS, st.integers(1, 12), st.sampled_from([0, 1, 100]))
def test_accounts_balance_and_no_cohort_is_negative_for_the_whole_or_a_part(seed, months, people):
    opening, events = random_year(np.random.default_rng(seed), people=people)
    is_inside = np.array([True, False, True])
    part = events.within(is_inside).with_enough_people(opening[is_inside])[0]
    for own in (events.accounts(opening, months), part.accounts(opening[is_inside], months)):
        gains = own.births + own.immigration + own.internal_in - own.deaths - own.emigration - own.internal_out
        assert np.abs(own.opening + gains - own.closing).max() < 1e-9
        assert np.abs((own.internal_in - own.internal_out).sum(axis=0)).max() < 1e-9
        assert own.closing.min() >= 0


@given(SEEDS, st.integers(1, 12))
def test_a_held_stock_meets_its_groups_through_migration_alone(seed, months):
    rng = np.random.default_rng(seed)
    opening, events = random_year(rng)

    def stock(year):
        return stock_by_age(year.stocks(opening)[months - 1], opening, months)

    groups = np.broadcast_to(np.minimum(stock(events).age // 10, 9), stock(events).values.shape)
    wanted = np.bincount(groups.ravel(), stock(events).values.ravel()) * rng.uniform(0.95, 1.05, 10)
    freedom = np.ones((1, 2, 12)) * (np.arange(12) < months)
    (held,), missed = held_to([events], opening, [Margin(groups, wanted)], freedom)
    assert np.bincount(groups.ravel(), stock(held).values.ravel()) == pytest.approx(wanted, abs=1e-3)
    assert missed.max() < 1e-3
    assert min(held.immigration.min(), held.emigration.min()) >= 0
    assert np.array_equal(held.immigration[months:], events.immigration[months:])


@pytest.mark.parametrize(
    "excess",
    [{}, {2024: 0.15}, {2005: 0.2}, {2020: 0.16, 2021: 0.07, 2022: 0.08}, {2022: 0.16, 2023: 0.08, 2024: 0.08}],
)
def test_shock_years_are_found_wherever_they_stand(excess):
    noise = np.random.default_rng(1).normal(0, 0.005, len(YEARS))
    rates = 0.01 * np.exp(-0.015 * (YEARS - 2005) + noise) * [1 + excess.get(year, 0) for year in YEARS]
    assert shock_years(YEARS, rates, 4e7 * rates, 0.05) == pytest.approx(excess, abs=0.02)


def test_chance_in_a_small_population_is_no_shock():
    deaths = np.random.default_rng(2).poisson(100, (50, len(YEARS))).astype(float)
    assert sum(len(shock_years(YEARS, own / 1e4, own, 0.05)) for own in deaths) <= 2


def test_net_migration_returns_to_its_mean_and_regions_keep_their_shares():
    flows = np.array([[[10.0, 10], [10, 10], [5, 5], [5, 5]]] * 3 + [[[900, 300], [200, 200], [5, 5], [5, 5]]]) * 1000
    people = np.full(2, 1e7)
    totals = LevelRule(0.5, 20, 3, 1).totals(flows, np.tile(people, (4, 1)), people, 2)
    assert totals[0].sum() - totals[1].sum() == pytest.approx(200_000 + 0.25 * 600_000)
    assert totals[0, 0] / totals[0, 1] == pytest.approx(3, rel=1e-4)


def test_intervals_from_past_errors_cover_a_known_process():
    """Net migration is a random walk in 400 regions, and each interval is scored on the year that follows."""
    rng = np.random.default_rng(3)
    net = np.cumsum(rng.normal(0, 100, (23, 400)), axis=0)
    stocks = 1e6 + np.vstack([np.zeros(400), np.cumsum(net, axis=0)])[:-1]
    none = np.zeros_like(stocks)
    past = Past(stocks, none, none, np.full((23, 4, 400), np.nan), np.zeros(23, bool))
    errors, people = errors_left(replay_errors(past, LevelRule(1, 20, 3, 1), 1), np.zeros(5), np.zeros(5))
    shares = errors[:, 0] / people
    assert np.mean(np.abs(shares[-1]) <= half_widths(shares[:-1], 0.8)) == pytest.approx(0.8, abs=0.06)


def test_chance_adds_poisson_and_stated_variances():
    uncounted, errors = np.full((2, 2, 3), 1.5), np.array([[4.0, 0], [0, 4]])
    assert chance_half_widths(uncounted, errors, np.array([1, 0.25]), 0.95) == pytest.approx([9.8, 4.9], rel=1e-4)
