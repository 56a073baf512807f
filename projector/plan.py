"""A whole year: the territory, its regions, and whatever must be solved for so that every assumption holds."""

from dataclasses import dataclass, replace

import numpy as np

from .accounts import Accounts, ConsistencyFactors, Rates
from .axes import WOMEN, Array, ratio
from .cohorts import cohort_stock
from .emigration import solve_emigration_index
from .errors import ImpossibleAssumptionError, UnreachableMovesError
from .moves import Pairs
from .step import project_year, refuse_impossible, unchecked_year

TOLERANCE = 1e-13
MAX_ROUNDS = 100
LARGEST_RATE = 20
"""Far beyond the rate of 2 at which a cohort empties in a year."""


@dataclass(frozen=True)
class Plan:
    """A year's assumptions."""

    national: Rates
    regional: Rates | None = None
    emigrants: Array | None = None
    """`(sex, birthplace)`. Where given, both levels' emigration rates are per unit of an index, solved to yield it."""
    internal_moves: float | None = None
    """Where given, the rates between regions are scaled to yield it."""
    pooled: tuple[str, ...] = ()
    """The rates, by their names in `Rates`, that only the regions have. The territory's are then theirs together."""


@dataclass(frozen=True)
class Year:
    national: Accounts
    regional: Accounts | None
    factors: ConsistencyFactors | None
    national_rates: Rates
    """As applied, like the next: with the index and the pooled rates in them, but not the consistency factors."""
    regional_rates: Rates | None
    emigration_index: Array | None
    """`(sex, birthplace)`, where it was solved for."""

    def pair_flows(self) -> tuple[Pairs, Array] | None:
        """The year's moves, `(pair, sex, birthplace)`."""
        moves = self.regional_rates and self.regional_rates.internal
        return (moves.pairs, moves.flows(self.regional.exposure)) if moves and self.regional else None


def project(national_opening: Array, regional_opening: Array | None, plan: Plan) -> Year:
    """Project the territory, and then the regions in agreement with it. Stocks are `(region, sex, birthplace, age)`."""
    if plan.regional is None or regional_opening is None:
        rates, index = _with_solved_index(national_opening, plan.national, plan.emigrants)
        return Year(project_year(national_opening, rates), None, None, rates, None, index)

    # Pooled rates and a total of moves both depend on the regions' exposure, which depends on them. Repeating the
    # year with the last exposure settles them; with neither, one round is all.
    exposure, multiple = (
        cohort_stock(regional_opening),
        None if plan.internal_moves is None else np.sign(plan.internal_moves),
    )
    for _ in range(MAX_ROUNDS):
        pooled = {name: _pooled(getattr(plan.regional, name), exposure, name) for name in plan.pooled}
        national_rates, index = _with_solved_index(national_opening, replace(plan.national, **pooled), plan.emigrants)
        national = project_year(national_opening, national_rates)
        rates = _with_index(plan.regional, index)
        if rates.internal and multiple is not None:
            rates = replace(rates, internal=replace(rates.internal, level=float(multiple)))
        regional, factors = unchecked_year(regional_opening, rates, national)

        is_settled = not plan.pooled or np.all(np.abs(regional.exposure - exposure) <= TOLERANCE * national.exposure)
        if plan.internal_moves and multiple:
            shortfall = plan.internal_moves / max(regional.internal_out.sum(), TOLERANCE)
            is_settled &= abs(shortfall - 1) <= TOLERANCE
            multiple *= shortfall
            if not 0 < multiple * _largest_leaving_rate(plan.regional) < LARGEST_RATE:
                raise UnreachableMovesError(plan.internal_moves)
        if is_settled:
            return Year(national, refuse_impossible(regional), factors, national_rates, rates, index)
        exposure = regional.exposure
    raise ImpossibleAssumptionError("the regions and the territory do not settle on one solution")


def _with_solved_index(opening: Array, rates: Rates, emigrants: Array | None) -> tuple[Rates, Array | None]:
    index = None if emigrants is None else solve_emigration_index(opening, rates, emigrants)
    return _with_index(rates, index), index


def _with_index(rates: Rates, index: Array | None) -> Rates:
    if index is None:
        return rates
    assert isinstance(rates.emigration, np.ndarray)
    return replace(rates, emigration=rates.emigration * index[..., None])


def _pooled(rates: Array, exposure: Array, name: str) -> Array:
    weights = exposure[:, WOMEN] if name == "fertility" else exposure
    total = weights.sum(axis=0)
    return np.where(total > 0, ratio((rates * weights).sum(axis=0), total), rates.mean(axis=0))[None]


def _largest_leaving_rate(rates: Rates) -> float:
    return float(rates.internal.leaving().max()) if rates.internal else 0
