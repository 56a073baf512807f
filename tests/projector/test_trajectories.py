import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from padron.projector.accounts import Rates
from padron.projector.cohorts import cohort_rates
from padron.projector.deviations import Deviation, draw_deviations, fit_deviation
from padron.projector.life_table import LifeTable
from padron.projector.plan import Plan, project
from padron.projector.trajectories import deviated_year

AGES, CELLS = np.arange(101), np.ones((1, 2, 1, 101))
TABLE = LifeTable.from_rates(0.001 + 2e-5 * np.exp(0.1 * AGES), np.full(101, 0.5))
FERTILITY = cohort_rates(0.13 * np.exp(-(((AGES - 30) / 8.0) ** 2)) * (AGES >= 15) * (AGES < 50))
STOCK = np.random.default_rng(1).uniform(500, 1500, CELLS.shape)
RATES = Rates(FERTILITY * CELLS[:, 0], 0.51, TABLE.cohort_death_rates() * CELLS, 0.01 * CELLS, 30 * CELLS)
CENTRAL = project(STOCK, None, Plan(RATES))


def one_year(*deviations):
    return deviated_year(STOCK, CENTRAL, np.array(deviations, dtype=float)[:, None])


def test_with_no_deviation_a_trajectory_is_the_central_year():
    assert_allclose(one_year(0, 0, 0, 0).closing, CENTRAL.national.closing)


@pytest.mark.parametrize("years", [-4, 0.5, 3])
def test_a_deviation_of_life_expectancy_is_in_years(years):
    year = one_year(0, years, 0, 0)
    assert LifeTable.from_cohort_rates(year.deaths / year.exposure, TABLE).ex[0, 0, 0, 0] == pytest.approx(
        TABLE.ex[0] + years, abs=0.03
    )


def test_the_other_deviations_are_factors():
    year = one_year(np.log(1.5), 0, np.log(2), np.log(3))
    assert_allclose(year.births_by_mother / year.exposure[:, 1], 1.5 * RATES.fertility)
    assert_allclose(year.immigration, 60)
    assert_allclose((year.emigration / year.exposure)[..., :80], 0.03, rtol=1e-3)


@given(st.lists(st.floats(-8, 8), min_size=4, max_size=4))
def test_any_trajectory_balances_and_has_no_negative_people(deviations):
    year = one_year(*deviations)
    change = year.births.sum() - year.deaths.sum() + year.immigration.sum() - year.emigration.sum()
    assert year.closing.sum() == pytest.approx(STOCK.sum() + change)
    assert year.closing.min() >= 0


def test_the_spread_of_the_draws_is_that_of_an_autoregression():
    paths = draw_deviations([Deviation(0.1, 1), Deviation(0.1, 0.8), Deviation(0, 0, 0.02)], 25, 20_000, seed=1)
    assert_allclose(paths[:, -1].std(axis=-1), [0.1 * 25**0.5, 0.1 / 0.6, 0.02 * 25], rtol=0.02)
    assert_allclose(paths[:, -1].mean(axis=-1), 0, atol=0.01)


def test_a_known_process_is_fitted_back_from_twenty_years():
    paths = draw_deviations([Deviation(0.2, 0.6)], 30, 2000, seed=2)[0, 10:].T
    fits = [fit_deviation(dict(enumerate(path + 0.3 * np.arange(20))), True, None, 1) for path in paths]
    assert np.mean([each.sd for each in fits]) == pytest.approx(0.2, rel=0.05)
    assert np.mean([each.persistence for each in fits]) == pytest.approx(0.6, abs=0.05)


def test_components_that_moved_together_go_on_doing_so():
    past = dict(enumerate(np.random.default_rng(3).normal(size=41)))
    both = [fit_deviation({year: sign * value for year, value in past.items()}, False, 0, 1) for sign in (1, -1)]
    assert np.corrcoef(draw_deviations(both, 1, 5000, seed=0)[:, 0])[0, 1] == pytest.approx(-40 / 50, abs=0.03)
