import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from padron.projector.brass import brass_table
from padron.projector.cohorts import cohort_rates
from padron.projector.gompertz import FertilityCurve
from padron.projector.indicators import mean_age, mean_age_at_birth, median_age, total_fertility
from padron.projector.life_table import LifeTable
from padron.projector.smoothing import smooth_profile

AGES = np.arange(101)
EXACT_AGES = np.arange(15, 51)
STANDARD = LifeTable.from_rates((0.001 + 2e-5 * np.exp(0.1 * AGES))[None, None], np.full(101, 0.5))


def logit(table):
    return np.log((1 - table.lx[..., 1:]) / table.lx[..., 1:]) / 2


def quantile(curve, share):
    return np.interp(share, curve.cumulative(), EXACT_AGES)


def bell():
    calendar = np.exp(-(((EXACT_AGES[:-1] - 30) / 7.0) ** 2))
    curve = FertilityCurve(calendar / calendar.sum(), np.array(1.0), 15)
    return FertilityCurve(curve.calendar, np.array(quantile(curve, 0.75) - quantile(curve, 0.25)), 15)


def test_a_constant_death_rate_gives_its_inverse_as_life_expectancy():
    assert_allclose(LifeTable.from_rates(np.full(101, 0.02), np.full(101, 0.5)).ex, 50)


def test_cohort_death_rates_are_the_three_formulas():
    lived, rates = STANDARD.person_years[0, 0], STANDARD.cohort_death_rates()[0, 0]
    assert rates[0] == pytest.approx(2 * (1 - lived[0]) / (1 + lived[0]))
    assert rates[71] == pytest.approx(2 * (lived[70] - lived[71]) / (lived[70] + lived[71]))
    assert rates[100] == pytest.approx(2 * lived[99] / (lived[99] + 2 * lived[100]))


@given(st.floats(-0.5, 0.5), st.floats(0.6, 1.5))
def test_a_brass_table_has_logits_on_the_line(alpha, beta):
    table = brass_table(STANDARD, np.array([[alpha]]), np.array([[beta]]))
    assert_allclose(logit(table), alpha + beta * logit(STANDARD), atol=1e-9)


def test_brass_survives_a_standard_in_which_nobody_or_everybody_dies():
    qx = np.where(AGES < 10, 0, np.where(AGES < 90, 0.01, 1))[None, None]
    table = brass_table(LifeTable(qx, np.full(qx.shape, 0.5)), np.array([[0.1]]), np.array([[1.1]]))
    assert np.isfinite([table.ex, table.mx, table.cohort_death_rates()]).all()
    assert table.lx[0, 0, [10, 91]].tolist() == [1, 0]


def test_gompertz_is_the_texts_linear_relation():
    def y(share):
        return -np.log(-np.log(share))

    old = bell()
    new = old.moved_to(np.array(31.2), old.iqr * 1.1)
    beta = 1 / 1.1
    alpha = y(0.5) - beta * y(np.interp(31.2, EXACT_AGES, old.cumulative()))
    assert_allclose(y(new.cumulative()[1:-1]), alpha + beta * y(old.cumulative()[1:-1]))


@given(st.floats(29, 32), st.floats(0.95, 1.05))
def test_gompertz_reaches_the_median_and_nearly_the_range(median, stretch):
    old = bell()
    new = old.moved_to(np.array(median), old.iqr * stretch)
    assert new.calendar.sum() == pytest.approx(1)
    assert quantile(new, 0.5) == pytest.approx(median, abs=0.02)
    assert quantile(new, 0.75) - quantile(new, 0.25) == pytest.approx(old.iqr * stretch, rel=0.12)


def test_a_curve_with_no_births_beside_its_new_median_stays():
    curve = FertilityCurve((EXACT_AGES[:-1] == 25).astype(float), np.array(0.5), 15)
    assert not curve.can_move_to(np.array(31.0))
    assert_allclose(curve.moved_to(np.array(31.0), np.array(7.0)).calendar, curve.calendar)


def test_three_passes_of_five_are_the_thirteen_weights():
    weights = np.array([1, 3, 6, 10, 15, 18, 19, 18, 15, 10, 6, 3, 1]) / 125
    assert_allclose(smooth_profile((AGES == 50).astype(float), 5, 3)[44:57], weights)


def test_the_window_shrinks_at_the_ends_and_the_sum_is_kept():
    rough = np.array([15.0, 0, 0, 0, 0, 0, 0])
    assert_allclose(smooth_profile(rough, 5, 1), np.array([15, 5, 3, 0, 0, 0, 0]) * 15 / 23)


def test_cohort_rates_give_the_indicators_of_their_age_schedule():
    rates = cohort_rates(np.isin(AGES, [20, 30]) * 0.7)
    assert (total_fertility(rates), mean_age_at_birth(rates)) == pytest.approx((1.4, 25.5))


def test_the_median_and_mean_age_of_a_stock():
    stock = np.bincount([10, 20, 90], [30, 40, 10], minlength=101)
    assert (median_age(stock), mean_age(stock)) == (20.25, (30 * 10.5 + 40 * 20.5 + 10 * 90.5) / 80)


@given(st.floats(-0.4, 0.4), st.floats(0.8, 1.2))
def test_a_life_table_comes_back_from_its_cohort_rates(alpha, beta):
    assert_allclose(LifeTable.from_cohort_rates(STANDARD.cohort_death_rates(), STANDARD).qx, STANDARD.qx)
    table = brass_table(STANDARD, np.array([[alpha]]), np.array([[beta]]))
    again = LifeTable.from_cohort_rates(table.cohort_death_rates(), STANDARD)
    assert_allclose(again.person_years, table.person_years)
    assert again.ex[0, 0, 65] == pytest.approx(table.ex[0, 0, 65], abs=0.005)


@given(st.floats(30, 100))
def test_death_rates_are_scaled_to_a_life_expectancy(e0):
    table = STANDARD.with_life_expectancy(np.array([[e0]]))
    assert table.ex[0, 0, 0] == pytest.approx(e0)
    assert table.mx[0, 0, 20] / STANDARD.mx[0, 0, 20] == pytest.approx(table.mx[0, 0, 70] / STANDARD.mx[0, 0, 70])
