from dataclasses import replace

import numpy as np
import pytest
from matrices import every_pair
from numpy.testing import assert_allclose
from padron.projector.accounts import People, Rates
from padron.projector.cohorts import cohort_rates
from padron.projector.departures import DepartureRegression
from padron.projector.errors import NegativeStockError, NoMothersError, UnreachableMovesError
from padron.projector.life_table import LifeTable
from padron.projector.moves import Moves
from padron.projector.paths import Path
from padron.projector.plan import Plan, project

AGES = np.arange(101)
TABLE = LifeTable.from_rates(0.001 + 2e-5 * np.exp(0.1 * AGES), np.full(101, 0.5))
FERTILITY = cohort_rates(0.13 * np.exp(-(((AGES - 30) / 8.0) ** 2)) * (AGES >= 15) * (AGES < 50))
STOCK = np.random.default_rng(1).uniform(500, 1500, (3, 2, 1, 101))
TOTAL = STOCK.sum(axis=0, keepdims=True)


def rates(regions=1, emigration=0.0, immigration=0.0, internal=None):
    cells = np.ones((regions, 2, 1, 101))
    moves = None if internal is None else every_pair(internal * (1 - np.eye(regions))[..., None, None, None] * cells)
    return Rates(
        FERTILITY * cells[:, 0],
        0.51,
        TABLE.cohort_death_rates() * cells,
        emigration * cells,
        immigration * cells,
        moves,
    )


def test_without_migration_growth_converges_to_the_leslie_matrixs_eigenvalue():
    lived = TABLE.person_years
    survival = np.r_[lived[1:100] / lived[:99], [lived[100] / (lived[99] + lived[100])] * 2]
    leslie = np.diag(survival[:-1], -1)
    leslie[100, 100] = survival[100]
    leslie[0, :100] = 0.49 * lived[0] * FERTILITY[1:] * (1 + survival[:100]) / 2
    stock = TOTAL
    for _ in range(1200):
        previous, stock = stock, project(stock, None, Plan(rates())).national.closing
    assert stock.sum() / previous.sum() == pytest.approx(np.abs(np.linalg.eigvals(leslie)).max(), abs=1e-9)


def test_identical_regions_behave_as_one():
    national, regional = TOTAL, np.repeat(TOTAL / 3, 3, axis=0)
    for _ in range(20):
        year = project(national, regional, Plan(rates(1, 0.01, 30), rates(3, 0.01, 10, internal=0.05)))
        national, regional = year.national.closing, year.regional.closing
    assert_allclose(regional, np.repeat(national / 3, 3, axis=0))
    assert_allclose([year.factors.mortality, year.factors.emigration], 1)


def test_people_in_place_of_rates_give_the_year_that_they_came_from():
    first = project(TOTAL, STOCK, Plan(rates(1, 0.02, 30), rates(3, 0.01, 10, internal=0.05)))
    moves = first.regional_rates.internal
    moves = Moves(moves.pairs, moves.cells * first.regional.exposure[moves.pairs.origin], is_count=True)
    levels = [
        replace(level, fertility=People(year.births_by_mother), emigration=People(year.emigration))
        for level, year in ((rates(1, 0, 30), first.national), (rates(3, 0, 10), first.regional))
    ]
    second = project(TOTAL, STOCK, Plan(levels[0], replace(levels[1], internal=moves)))
    assert_allclose(second.regional.closing, first.regional.closing)
    assert_allclose(second.pair_flows()[1], first.pair_flows()[1])


def test_rates_that_only_the_regions_have_are_applied_as_given():
    regional = rates(3, 0.01, 10, internal=0.05)
    for name in ("fertility", "mortality", "emigration"):
        getattr(regional, name)[1] *= 1.5
    year = project(TOTAL, STOCK, Plan(rates(1, 0, 30), regional, pooled=("fertility", "mortality", "emigration")))
    assert_allclose(year.regional.closing, project(STOCK, None, Plan(regional)).national.closing)


@pytest.mark.parametrize("moves", [0, 20_000])
def test_rates_between_regions_are_scaled_to_a_total(moves):
    year = project(TOTAL, STOCK, Plan(rates(), rates(3, internal=0.05), internal_moves=moves))
    assert year.pair_flows()[1].sum() == pytest.approx(moves, abs=1e-6)


def test_what_cannot_hold_is_refused():
    for internal in (0.05, 0):
        with pytest.raises(UnreachableMovesError):
            project(TOTAL, STOCK, Plan(rates(), rates(3, internal=internal), internal_moves=1e8))
    with pytest.raises(NegativeStockError) as refusal:
        project(TOTAL, None, Plan(replace(rates(), emigration=People(1e5 * (AGES == 30) * np.ones_like(TOTAL)))))
    assert (refusal.value.cohort, refusal.value.cause) == (30, "emigration")
    with pytest.raises(NoMothersError):
        project(0 * TOTAL, None, Plan(replace(rates(), fertility=People(FERTILITY[None, None]))))


@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        ("linear", [10, 15, 20, 10, 0, 0]),
        ("flat_at_end", [10, 17.5, 20, 5, 0, 0]),
        ("flat_at_start", [10, 12.5, 20, 15, 0, 0]),
    ],
)
def test_a_path_between_its_points(shape, expected):
    assert Path([2, 4, 8], [10, 20, 0], shape).at(np.array([0, 3, 4, 6, 8, 20])).tolist() == expected


def test_a_polynomial_path_is_one_curve_between_breaks():
    path = Path([0, 1, 3, 4, 6, 8], [0, 1, 27, 64, 68, 80], "polynomial", breaks=[4])
    assert_allclose(path.at(np.array([2, 5, 7, 9])), [8, 65, 73, 80])


def test_departures_follow_their_recursion_to_its_resting_point():
    regression = DepartureRegression(intercept=10, persistence=0.5, response=0.1, arrival_months=24)
    departures = regression.predict(0, np.full(24, 100.0), np.full(5, 2400.0))
    # By December of the first year, twelve months of 100 arrivals have become 200.
    december = sum(0.5 ** (12 - month) * (10 + 0.1 * (2400 + 100 * month)) for month in range(1, 13))
    assert departures[[0, -1]].tolist() == pytest.approx([december, (10 + 0.1 * 4800) / 0.5])
