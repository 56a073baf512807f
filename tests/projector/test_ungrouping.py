import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from padron.projector.margins import Margin, fit_margins
from padron.projector.ungrouping import complete_life_table, standard_pattern, ungroup

PATTERNS = st.sampled_from(["population", "deaths", "migration", "births"])
FIRSTS = st.sets(st.integers(1, 100), max_size=25).map(lambda ages: np.array([0, *sorted(ages)]))


@given(FIRSTS, PATTERNS, st.data())
def test_any_groups_keep_their_totals_and_no_age_is_negative(firsts, pattern, data):
    counts = st.lists(st.just(0.0) | st.floats(1e-6, 1e9), min_size=len(firsts), max_size=len(firsts))
    groups = np.array([data.draw(counts), data.draw(counts)])
    ages = ungroup(groups, firsts, standard_pattern(pattern))
    assert (ages >= 0).all()
    np.testing.assert_allclose(np.add.reduceat(ages, firsts, axis=1), groups, rtol=1e-9)


@given(FIRSTS, st.sampled_from(["population", "deaths", "migration"]))
def test_the_standards_own_groups_give_it_back(firsts, pattern):
    standard = standard_pattern(pattern)
    np.testing.assert_allclose(
        ungroup(np.add.reduceat(standard, firsts)[None], firsts, standard)[0], standard, rtol=1e-6
    )


def test_a_straight_line_is_recovered_between_the_end_groups():
    line, firsts = 100.0 + np.arange(30), np.arange(0, 30, 5)
    ages = ungroup(np.add.reduceat(line, firsts)[None], firsts, np.ones(30))[0]
    np.testing.assert_allclose(ages[5:25], line[5:25], rtol=1e-3)


@pytest.mark.parametrize("open_ex", [2.0, 6.0, np.nan])
def test_an_open_group_lives_as_long_as_it_is_given(open_ex):
    firsts = np.arange(0, 90, 5)
    qx, e100 = complete_life_table(0.002 * np.exp(0.065 * firsts)[None], firsts, np.array([open_ex]))
    survivors = np.cumprod(1 - qx[0, 85:100])
    lived = 0.5 + survivors[:-1].sum() + survivors[-1] * (0.5 + e100[0])
    assert lived == pytest.approx(open_ex) if open_ex > 0 else qx[0, 84] < qx[0, 85] < 1.3 * qx[0, 84]


def test_fitting_meets_the_margins_and_keeps_the_seeds_odds_ratio():
    rows, columns = np.indices((2, 2))
    margins = [Margin(rows, np.array([30.0, 70])), Margin(columns, np.array([40.0, 60]))]
    cells, misfit = fit_margins(np.array([[4.0, 1], [1, 1]]), margins)
    # x (30 + x) = 4 (30 - x) (40 - x), whose root under 30 is 18.96.
    assert cells[0, 0] == pytest.approx((310 - np.sqrt(310**2 - 12 * 4800)) / 6)
    assert misfit < 1e-9


def test_margins_that_cannot_both_hold_show_their_misfit():
    rows, columns = np.indices((2, 2))
    _, misfit = fit_margins(np.eye(2), [Margin(rows, np.array([30.0, 70])), Margin(columns, np.array([40.0, 60]))])
    assert misfit == pytest.approx(0.1)
