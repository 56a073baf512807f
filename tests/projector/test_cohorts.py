import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose
from padron.projector.cohorts import births_after_birthday, cohort_flows, cohort_rates, cohort_stock, stock_by_age
from padron.projector.margins import split_in_two

BY_AGE = arrays(float, 101, elements=st.floats(0, 1e6))


def test_a_cohorts_rate_is_the_mean_of_its_two_ages_and_the_newborns_is_halved():
    rates = cohort_rates(np.arange(101) + 10.0)
    assert rates[[0, 1, 50, 100]].tolist() == [5, 10.5, 59.5, 109.5]


@given(BY_AGE)
def test_nobody_is_lost_between_ages_and_cohorts(values):
    assert cohort_flows(values).sum() == pytest.approx(values.sum())
    assert cohort_stock(values).sum() == pytest.approx(values.sum())


def test_by_1_april_a_quarter_of_each_cohort_has_had_its_birthday():
    opening = np.zeros(101)
    opening[[30, 99, 100]] = [400, 40, 60]
    stock = cohort_stock(opening)
    stock[0] = 7
    cells = stock_by_age(stock, opening, months=3)
    filled = cells.values > 0
    found = list(zip(cells.age[filled], cells.cohort[filled], cells.values[filled].round(9), strict=True))
    assert found == [(0, 0, 7), (30, 31, 300), (31, 31, 100), (99, 100, 30), (100, 100, 70)]


def test_on_1_january_age_and_cohort_are_one():
    cells = stock_by_age(np.arange(101.0), np.ones(101), months=12)
    assert cells.age.tolist() == cells.cohort.tolist() == cells.values.tolist()


def test_splitting_in_two_is_iterative_proportional_fitting():
    observed, totals = np.array([[10.0, 30], [20, 20], [5, 45]]), np.array([50.0, 30, 20])
    fitted = observed.copy()
    for _ in range(500):
        fitted *= np.array([40, 60]) / fitted.sum(axis=0)
        fitted *= (totals / fitted.sum(axis=1))[:, None]
    assert_allclose(split_in_two(totals, observed, np.array(0.4)), fitted)


@given(arrays(float, (5, 3), elements=st.integers(0, 3).map(float)), st.floats(0, 1))
def test_both_margins_hold_even_where_the_records_lack_a_group(cells, share):
    totals = 1000 * cells[:, 0]
    split = split_in_two(totals, cells[:, 1:], np.array(share))
    assert_allclose(split.sum(axis=1), totals, atol=1e-7)
    assert split[:, 0].sum() == pytest.approx(share * totals.sum(), abs=1e-7)
    assert np.all(split >= 0)


def test_a_cohorts_births_split_as_the_rates_of_its_two_ages():
    assert births_after_birthday(np.array([0, 0.1, 0.3, 0, 0])).tolist() == pytest.approx([0.5, 1, 0.75, 0, 0.5])
