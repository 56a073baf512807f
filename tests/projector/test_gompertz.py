import numpy as np
from numpy.testing import assert_allclose
from padron.projector.gompertz import FertilityCurve, chained_calendars

EVEN = FertilityCurve(np.full((1, 4), 0.25), np.array([2.0]), 20)


def unsmoothed(calendars):
    return calendars


def test_each_year_moves_the_curve_of_the_year_before():
    # With the range unchanged, moving the median from 22 to 21 takes the square root of the cumulative shares.
    # Halving the range then squares their logarithms to base 1/2.
    calendars, has_stayed = chained_calendars(EVEN, np.array([[21.0], [21]]), np.array([[2.0], [1]]), unsmoothed)
    first = np.sqrt([0.25, 0.5, 0.75, 1])
    assert_allclose(calendars[:, 0].cumsum(axis=-1), [first, 0.5 ** (np.log2(first) ** 2)])
    assert has_stayed.tolist() == [False]


def test_a_curve_that_cannot_reach_its_median_stays():
    calendars, has_stayed = chained_calendars(EVEN, np.array([[30.0]]), np.array([[1.0]]), unsmoothed)
    assert_allclose(calendars, 0.25)
    assert has_stayed.tolist() == [True]


def test_smoothing_does_not_build_up_and_the_join_fades():
    observed = FertilityCurve(np.array([[0.1, 0.4, 0.4, 0.1]]), np.array([2.0]), 20)
    still = np.full((3, 1), 22.0), np.full((3, 1), 2.0)
    calendars, _ = chained_calendars(observed, *still, lambda cells: (cells + 0.25) / 2, join_years=2)
    assert_allclose(calendars[:, 0, 0], [0.1375, 0.175, 0.175])
