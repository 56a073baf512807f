from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matrices import every_pair, with_moves
from numpy.testing import assert_allclose
from padron.projector.accounts import FLOWS, Rates
from padron.projector.axes import ratio
from padron.projector.cohorts import cohort_stock
from padron.projector.emigration import solve_emigration_index
from padron.projector.errors import NegativeStockError, UnreachableFlowError
from padron.projector.life_table import LifeTable
from padron.projector.step import project_year, refuse_impossible, unchecked_year

AGES = np.arange(101)


def project_regions(opening, rates, territory):
    accounts, factors = unchecked_year(opening, rates, territory)
    return refuse_impossible(accounts), factors


def uniform_rates(regions=1, birthplaces=1, fertility=0.0, mortality=0.0, emigration=0.0, immigration=0.0):
    cells = np.ones((regions, 2, birthplaces, 101))
    fertile = np.ones((regions, birthplaces, 1)) * ((AGES >= 15) & (AGES <= 50))
    return Rates(fertility * fertile, 0.51, mortality * cells, emigration * cells, immigration * cells)


def random_territory(regions, birthplaces, seed, empty_share):
    """Stocks from a thousandth of a person to a million, some cells and one region empty, and rates to match."""
    rng = np.random.default_rng(seed)
    shape = (regions, 2, birthplaces, 101)

    def sparse(values):
        return values * (rng.random(values.shape) >= empty_share)

    opening = sparse(10 ** rng.uniform(-3, 6, (regions, 1, 1, 1)) * rng.random(shape))
    opening[rng.integers(regions)] *= rng.random() < 0.7
    internal = sparse(rng.random((regions, *shape))) * 0.2 / regions * (1 - np.eye(regions))[..., None, None, None]
    regional = Rates(
        fertility=rng.uniform(0.02, 0.1, (regions, birthplaces, 101)) * ((AGES >= 15) & (AGES <= 50)),
        male_share=0.515,
        mortality=rng.uniform(0.7, 1.3, shape) * 2e-5 * np.exp(0.1 * AGES),
        emigration=rng.uniform(0.02, 0.08, shape) * (rng.random(shape[1:]) >= empty_share),
        immigration=sparse(rng.random(shape) * 10 ** rng.uniform(-3, 3)),
        internal=every_pair(internal),
    )
    national = Rates(
        fertility=regional.fertility.mean(axis=0, keepdims=True),
        male_share=0.515,
        mortality=regional.mortality.mean(axis=0, keepdims=True),
        emigration=np.full((1, *shape[1:]), 0.04),
        immigration=regional.immigration.sum(axis=0, keepdims=True),
    )
    return opening, regional, national


def test_a_cohort_follows_the_formula_of_chapter_2():
    opening = np.full((1, 2, 1, 101), 1000.0)
    closing = project_year(opening, uniform_rates(mortality=0.02, emigration=0.04, immigration=50)).closing[0, 0, 0]
    assert closing[40] == pytest.approx((0.97 * 1000 + 50) / 1.03)
    assert closing[100] == pytest.approx((0.97 * 2000 + 50) / 1.03)


def test_the_newborn_start_from_the_mean_stock_of_mothers():
    opening = np.zeros((1, 2, 1, 101))
    opening[0, 1, 0, 29] = 1010
    year = project_year(opening, uniform_rates(fertility=0.1, mortality=0.02))
    # The mothers go from 1010 to 990, so 1000 of them bear 100 children.
    assert_allclose(year.births[0, :, 0, 0], [51, 49])
    assert_allclose(year.closing[0, :, 0, 0], np.array([51, 49]) * 0.99 / 1.01)


def test_the_sweeps_give_the_solution_of_the_linear_system():
    opening, rates, _ = random_territory(7, 1, seed=3, empty_share=0.2)
    closing = project_year(opening, rates).closing
    cell = (..., 1, 0, 30)
    moves = rates.internal.cells[cell].reshape(7, 7)
    change = moves.T - np.diag(moves.sum(axis=1) + rates.mortality[cell] + rates.emigration[cell])
    known = (np.eye(7) + change / 2) @ cohort_stock(opening)[cell] + rates.immigration[cell]
    assert_allclose(closing[cell], np.linalg.solve(np.eye(7) - change / 2, known), rtol=1e-10)


@given(st.integers(1, 60), st.integers(1, 2), st.integers(0, 2**32), st.sampled_from([0, 0.3, 0.9]), st.integers(1, 12))
def test_random_territories_balance_and_add_up(regions, birthplaces, seed, empty_share, months):
    opening, regional_rates, national_rates = random_territory(regions, birthplaces, seed, empty_share)
    national = project_year(opening.sum(axis=0, keepdims=True), national_rates)
    regional = project_regions(opening, regional_rates, national)[0].first_months(months)
    national = national.first_months(months)

    gains = regional.births + regional.immigration + regional.internal_in
    losses = regional.deaths + regional.emigration + regional.internal_out
    assert_allclose(regional.closing, regional.opening + gains - losses, rtol=0, atol=1e-6)
    assert_allclose(regional.internal_in.sum(axis=0), regional.internal_out.sum(axis=0), rtol=0, atol=1e-6)
    for name in ("opening", "births", "deaths", "immigration", "emigration", "closing", "births_by_mother"):
        assert_allclose(getattr(regional, name).sum(axis=0), getattr(national, name)[0], rtol=0, atol=1e-6)
    for name in (*FLOWS, "closing"):
        assert np.all(getattr(regional, name) >= 0)


@given(st.integers(2, 50), st.integers(0, 2**32), st.sampled_from([0, 0.02, 0.5, 0.95]), st.booleans())
def test_the_pairs_with_moves_give_what_the_whole_matrix_gives(regions, seed, kept_share, is_count):
    opening, rates, national_rates = random_territory(regions, 1, seed, empty_share=0)
    full = replace(rates.internal, level=0.7, is_count=is_count)
    full.cells[np.random.default_rng(seed).random(regions**2) >= kept_share] = 0
    if is_count:
        full.cells[:] *= cohort_stock(opening)[full.pairs.origin]
    national = project_year(opening.sum(axis=0, keepdims=True), national_rates)
    expected, found = (
        project_regions(opening, replace(rates, internal=moves), national)[0] for moves in (full, with_moves(full))
    )
    for name in (*FLOWS, "closing"):
        assert_allclose(getattr(found, name), getattr(expected, name), rtol=1e-9, atol=1e-7)
    assert with_moves(full).flows(found.exposure).sum() == pytest.approx(expected.internal_out.sum())


def test_consistency_keeps_the_regions_in_proportion_and_reports_its_factor():
    opening = np.full((2, 2, 1, 101), 1000.0)
    rates = uniform_rates(regions=2, mortality=0.01)
    rates.mortality[1] *= 3
    national = project_year(opening.sum(axis=0, keepdims=True), uniform_rates(mortality=0.03))
    regional, factors = project_regions(opening, rates, national)
    realised = ratio(regional.deaths, regional.exposure)[:, 0, 0, 50]
    assert realised[1] / realised[0] == pytest.approx(3)
    assert realised[0] == pytest.approx(0.01 * factors.mortality[0, 0, 50])
    assert factors.mortality[0, 0, 50] == pytest.approx(1.5, rel=0.01)


def test_all_births_are_native():
    opening = np.zeros((1, 2, 2, 101))
    opening[0, 1, 1, 29] = 1000
    year = project_year(opening, uniform_rates(birthplaces=2, fertility=0.1))
    assert_allclose(year.closing.sum(axis=(0, 1, 3)), [100, 1000])


def test_a_life_table_projects_into_itself():
    table = LifeTable.from_rates(0.001 + 2e-5 * np.exp(0.1 * AGES), np.where(AGES == 0, 0.1, 0.5))
    stationary = np.broadcast_to(table.person_years, (1, 2, 1, 101))
    rates = replace(uniform_rates(fertility=1), male_share=0.5)
    rates.mortality[:] = table.cohort_death_rates()
    rates.fertility[:] *= 2 / project_year(stationary, rates).births.sum()
    assert_allclose(project_year(stationary, rates).closing, stationary, rtol=1e-12)


def test_a_negative_stock_is_refused_with_its_cell():
    rates = uniform_rates(regions=3)
    rates.emigration[2, 1, 0, 40] = 2.5
    with pytest.raises(NegativeStockError) as refusal:
        project_year(np.ones((3, 2, 1, 101)), rates)
    assert (refusal.value.region, refusal.value.sex, refusal.value.cohort) == (2, 1, 40)


def test_emigrants_that_a_tiny_region_cannot_supply_fall_on_all_regions():
    opening = np.array([1.0, 1000.0])[:, None, None, None] * np.ones((2, 2, 1, 101))
    rates = uniform_rates(regions=2)
    rates.emigration[0] = 0.1
    national = project_year(opening.sum(axis=0, keepdims=True), uniform_rates(emigration=0.1))
    regional, factors = project_regions(opening, rates, national)
    assert_allclose(regional.emigration.sum(axis=0), national.emigration[0])
    realised = ratio(regional.emigration, regional.exposure)[:, 0, 0, 50]
    assert (realised[0] - realised[1], factors.emigration[0, 0, 50]) == pytest.approx((1, 10))


@given(st.integers(0, 2**32), st.floats(0, 0.5))
def test_the_solved_index_yields_the_flow(seed, share):
    opening, _, rates = random_territory(3, 2, seed, empty_share=0)
    opening = opening.sum(axis=0, keepdims=True)
    flow = share * opening.sum(axis=(0, -1)) * [[1, 0], [0.5, 1]]
    index = solve_emigration_index(opening, rates, flow)
    year = project_year(opening, replace(rates, emigration=rates.emigration * index[..., None]))
    assert_allclose(year.emigration.sum(axis=(0, -1)), flow, rtol=0, atol=1e-6)


@pytest.mark.parametrize("calendar", [0.01, 0.0])
def test_a_flow_beyond_any_index_is_refused(calendar):
    with pytest.raises(UnreachableFlowError) as refusal:
        solve_emigration_index(np.ones((1, 2, 1, 101)), uniform_rates(emigration=calendar), np.array([[0.0], [500.0]]))
    assert refusal.value.sex == 1
