"""An abridged table's probabilities of dying, from its death rates or its survivors."""

import numpy as np
import pytest
from padron.projector.abridged import qx_from_rates, qx_from_survivors
from scipy.integrate import quad


def test_survivors_give_the_share_that_does_not_reach_the_next_group():
    assert qx_from_survivors(np.array([[1000.0, 900, 450, 0, 0]]))[0] == pytest.approx([0.1, 0.5, 1, 1, 1])


def test_a_single_age_takes_its_own_ax_or_the_default_of_its_sex():
    mx, ax = np.full((2, 3), 0.1), np.tile([np.nan, np.nan, 0.2], (2, 1))
    qx = qx_from_rates(mx, ax, np.ones(3, dtype=int), np.array([False, True]))
    # At such a rate, Andreev and Kingkade's a0 is 0.29915 for boys and 0.31411 for girls.
    assert 0.1 / qx == pytest.approx(np.array([[1.070085, 1.05, 1.08], [1.068589, 1.05, 1.08]]))


@pytest.mark.parametrize("force", [0.001, 0.01, 0.05])
def test_five_years_of_a_gompertz_law_give_its_own_probability(force):
    def surviving(years):
        return np.exp(-force * np.expm1(0.095 * years) / 0.095)

    dying = 1 - surviving(5)
    mx = np.array([[dying / quad(surviving, 0, 5)[0]]])
    assert qx_from_rates(mx, np.full((1, 1), np.nan), np.array([5]), np.array([True])) == pytest.approx(dying, rel=2e-4)


def test_no_rate_gives_a_probability_above_one():
    assert qx_from_rates(np.array([[3.0]]), np.array([[0.9]]), np.array([1]), np.array([False])).tolist() == [[1]]
