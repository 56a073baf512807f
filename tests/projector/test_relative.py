import numpy as np
from numpy.testing import assert_allclose
from padron.projector.axes import AGES
from padron.projector.destinations import destination_shares, with_arrivals
from padron.projector.moves import Pairs
from padron.projector.relative import (
    rates_near_standard,
    regional_move_rates,
    regional_shares,
    schedule_at_latest_level,
)

PAIRS = Pairs(3, np.arange(9))


def test_a_cohort_that_no_region_has_takes_the_shares_of_all_ages():
    weights = np.array([[1.0, 5, 0], [3, 1, 0]]).reshape(2, 1, 1, 3)
    assert_allclose(regional_shares(weights)[:, 0, 0], [[1 / 4, 5 / 6, 0.6], [3 / 4, 1 / 6, 0.4]])


def test_an_empty_age_takes_the_standard_at_the_level_of_the_others():
    # 40 deaths where the standard gives 20, so it is doubled, and 20 are expected at each of the first two ages.
    rates = rates_near_standard(np.array([9.0, 31, 0]), np.array([1000.0, 100, 0]), np.array([0.01, 0.1, 0.3]))
    assert_allclose(rates, [0.02 * 10 / 21, 0.2 * 32 / 21, 0.6])


def test_a_schedule_has_the_ages_of_all_years_and_the_births_of_the_last():
    births, women = np.array([[10.0, 10], [10, 50]]).reshape(2, 1, 1, 2), np.full((2, 2, 1, 2), 50.0)
    assert_allclose(schedule_at_latest_level(births, women).ravel(), [0.15, 0.45])


def test_regions_have_their_own_rates_only_if_the_moves_are_theirs():
    exposure = np.full((2, 1, 1, len(AGES)), 1000.0)
    moves = exposure * np.array([0.01, 0.03]).reshape(2, 1, 1, 1)
    assert_allclose(regional_move_rates(moves, exposure, 1e-9, True)[:, 0, 0, 30], [0.01, 0.03])
    assert_allclose(regional_move_rates(moves, exposure, 1e-9, False), 0.02)
    assert_allclose(regional_move_rates(moves, exposure / 1000, 1, False), 1)


def test_destinations_go_from_the_regions_sizes_to_the_observed_moves():
    moves = np.zeros((9, 1, 1, 1))
    moves[1] = 3
    shares = destination_shares(PAIRS, moves, np.array([99.0, 99, 299]), 1).reshape(3, 3)
    # The first region's moves all went to the second: 1/4 by size, (3 + 1/4) / 4 overall, and (3 + 13/16) / 4.
    assert_allclose(shares, [[0, 61 / 64, 3 / 64], [1 / 4, 0, 3 / 4], [1 / 2, 1 / 2, 0]])


def test_moves_keep_their_departures_and_meet_the_arrivals():
    moves = 10 * (1 - np.eye(3)).reshape(9, 1, 1, 1)
    fitted = with_arrivals(PAIRS, moves, np.array([24.0, 18, 18])).reshape(3, 3)
    assert_allclose(fitted, [[0, 10, 10], [12, 0, 8], [12, 8, 0]], atol=1e-4)
