"""The parametric curves, on known parameters and by their defining properties."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from padron.projector.beta import BetaCurve, with_mean_age
from padron.projector.cohorts import moving_rates
from padron.projector.errors import UnreachableLifeExpectancyError
from padron.projector.heligman_pollard import fit_heligman_pollard
from padron.projector.joins import joined_calendars
from padron.projector.logistic import LogisticPath, fit_logistic
from padron.projector.model_tables import rates_between_levels, table_at_level, table_of_rates, tables_on_the_way
from padron.projector.stages import StagedPath, mean_second_half_ratio

FERTILE = range(15, 50)
YEARS = np.arange(1991, 2020)


def test_a_beta_curve_is_the_distribution_with_its_moments():
    # Beta(2, 2) has the distribution function 3x² − 2x³, mean 1/2 and variance 1/20.
    x = np.linspace(0, 1, 36)
    curve = BetaCurve(np.array(32.5), np.array(35**2 / 20), FERTILE)
    assert_allclose(curve.calendar(), np.diff(3 * x**2 - 2 * x**3))
    assert not BetaCurve(np.array(49.5), np.array(30.0), FERTILE).is_possible()


@given(st.floats(24, 40), st.floats(-3, 3), st.integers(0, 100))
def test_a_rough_calendar_takes_any_nearby_mean_age(mean_age, change, seed):
    rough = BetaCurve(np.array(mean_age), np.array(30.0), FERTILE).calendar() * np.random.default_rng(seed).poisson(
        3, 35
    )
    calendar = with_mean_age(rough, np.array(mean_age + change), FERTILE)
    assert calendar.sum() == pytest.approx(1)
    assert calendar @ (np.arange(15, 50) + 0.5) == pytest.approx(mean_age + change, abs=1e-9)
    assert np.array_equal(calendar == 0, rough == 0)


def test_the_join_follows_the_models_growth_from_the_observed_rates_and_then_fades():
    base, later, observed = np.array([[0.5, 0.5], [0.25, 0.75], [0.6, 0.4]])
    joined = joined_calendars(np.array([later, later]), base, observed, np.array([1, 0]))
    assert_allclose(joined, [[0.3 / 0.9, 0.6 / 0.9], later])


def logistic(years):
    return 60 + 30 / (1 + np.exp(-0.4 - 0.035 * (years - 2000)))


@pytest.mark.parametrize("goal", [90.0, (2071, logistic(2071))])
def test_the_logistic_fit_recovers_known_asymptotes(goal):
    path = fit_logistic(YEARS, logistic(YEARS), (50, 70), goal, 20)
    assert [path.lower.item(), path.upper.item(), path.slope.item()] == pytest.approx([60, 90, -0.035])


@given(st.floats(84, 92), st.integers(0, 80), st.integers(0, 100))
def test_the_path_leaves_the_last_observation_and_meets_its_target(target, gap_years, seed):
    observed = logistic(YEARS) + np.random.default_rng(seed).normal(0, 0.15, len(YEARS))
    path = fit_logistic(YEARS, observed, (50, 70), (2071, target), gap_years)
    assert path.at(np.array([2071])).item() == pytest.approx(target, abs=1e-6)
    assert not gap_years or path.at(YEARS[-1:]).item() == pytest.approx(observed[-1])


def test_a_target_below_todays_level_is_out_of_reach():
    with pytest.raises(UnreachableLifeExpectancyError):
        fit_logistic(YEARS, logistic(YEARS), (50, 70), (2071, 75), 20)


@pytest.mark.parametrize(
    "parameters",
    [
        [5e-4, 0.03, 0.1, 6e-4, 10, 22, 4e-5, 1.09, 1.03],
        [1.6e-3, 0.005, 0.12, 1.6e-3, 16, 20, 5e-5, 1.107, 1],
        [2e-4, 0.01, 0.09, 1e-4, 5, 28, 2e-5, 1.02, 1.35],
    ],
)
def test_the_heligman_pollard_fit_recovers_known_parameters(parameters):
    a, b, c, d, e, f, g, h, k = parameters
    x = np.arange(100.0)
    hump = np.r_[0, d * np.exp(-e * (np.log(x[1:]) - np.log(f)) ** 2)]
    law = fit_heligman_pollard(a ** ((x + b) ** c) + hump + g * h ** (x**k) / (1 + g * h ** (x**k)))
    assert law.is_converged
    assert_allclose(law.parameters, parameters, rtol=1e-3)


def gompertz_tables(*levels):
    return table_of_rates(np.outer(levels, 1e-4 + 1e-5 * np.exp(0.1 * np.arange(131))), 0)


def test_the_open_group_lives_as_long_as_the_older_ages_say():
    assert table_of_rates(np.full(131, 0.04), 0).ex[100] == pytest.approx(25)


@given(st.floats(60, 105))
def test_a_table_on_the_way_has_its_life_expectancy_and_one_weight_for_all_ages(e0):
    ends = gompertz_tables(2, 0.5)
    table = tables_on_the_way(ends[0], ends[1], np.array(e0))
    assert table.ex[0] == pytest.approx(e0, abs=1e-8)
    assert table.qx.min() > 0
    if ends.ex[0, 0] < e0 < ends.ex[1, 0]:
        weights = ((table.qx - ends.qx[0]) / (ends.qx[1] - ends.qx[0] + 1e-300))[:100]
        assert_allclose(weights, weights[0])


def test_a_familys_own_level_gives_its_table():
    levels = gompertz_tables(4, 2, 1, 0.5)
    assert_allclose(table_at_level(levels, levels.ex[2, 0]).qx, levels.qx[2], rtol=1e-8)


def test_the_three_stages_on_paper():
    path = StagedPath(((2019, 100), (2022, 300)), 2025, [(2036, 160), (2071, 230)], 0)
    turn = 100 + 200 * np.log(7) / np.log(4)
    found = path.at(np.array([2022, 2025, 2030, 2036, 2046, 2071, 2080]))
    assert_allclose(found, [300, turn, turn + (160 - turn) * 5 / 11, 160, 180, 230, 230])


@given(*[st.floats(100, 1000)] * 4, st.integers(1, 9))
def test_rounded_corners_keep_the_targets_and_the_order_of_scenarios(first, nowcast, middle, last, join_years):
    years = np.arange(2022, 2072)

    def path(factor, join_years):
        targets = [(2036, middle * factor), (2071, last * factor)]
        return StagedPath(((2019, first), (2022, nowcast)), 2025, targets, join_years).at(years)

    assert_allclose(path(1, join_years)[[0, 14, 49]], [nowcast, middle, last])
    assert np.all(path(1.1, join_years) >= path(1, join_years))
    assert np.abs(np.diff(path(1, join_years), 2)).max() <= np.abs(np.diff(path(1, 0), 2)).max() + 1e-9


def test_only_the_native_newborn_have_their_rates_of_moving_halved():
    assert_allclose(moving_rates(np.full((2, 101), 0.1), is_by_cohort=True)[:, :2], [[0.05, 0.1], [0.1, 0.1]])
    assert_allclose(moving_rates(np.full((2, 101), 0.1), is_by_cohort=False)[:, :2], [[0.05, 0.1], [0.1, 0.1]])


def test_a_target_bends_the_logistic_path_only_between_its_neighbours():
    flat = LogisticPath(np.array([70.0]), np.array([90.0]), np.zeros(1), np.zeros(1), 2020, 80.0, 0)
    bent = flat.through([(2030, 82), (2050, 80)], np.array([2020, 2025, 2030, 2040, 2050, 2060]))
    assert_allclose(bent, [80, 81, 82, 81, 80, 80])


def test_a_level_between_two_model_tables_has_the_geometric_mean_of_their_rates():
    mx = np.array([[0.04], [0.01]])
    rates = rates_between_levels(mx / (1 + mx / 2), np.array([70.0, 80]), np.array([70.0, 75, 80]))
    assert_allclose(rates.ravel(), [0.04, 0.02, 0.01])


def test_the_ratio_of_half_years_leaves_out_those_that_lack_a_half():
    first = np.array([[100.0, 0], [200, np.nan], [50, 10]])
    second = np.array([[110.0, 5], [260, 7], [np.nan, np.nan]])
    assert_allclose(mean_second_half_ratio(first, second), [1.2, np.nan])
    assert np.isnan(mean_second_half_ratio(first[:0], second[:0])).tolist() == [True, True]
