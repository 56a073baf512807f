"""The yearly step of the multiregional components model (INE 2012, chapter 2).

With `X` the mean of the opening stock `P` and the closing one, the balance of a region is

    X · (2 + mortality + emigration + rate of leaving for other regions) = 2P + immigration + Σ rate(k → here) · X(k)

one linear system for each sex, birthplace and cohort. The systems are diagonally dominant, so Jacobi sweeps solve
them all at once, and the consistency factors are found in the same sweeps. A flow given as people, not as a rate,
moves to the right-hand side.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from .accounts import Accounts, ConsistencyFactors, People, Rates
from .axes import (
    AGE_DIM,
    BIRTHPLACE_DIM,
    NATIVE,
    NEWBORN,
    WOMEN,
    Array,
    ratio,
)
from .cohorts import cohort_stock
from .errors import ImpossibleAssumptionError, NegativeStockError, NoMothersError
from .moves import Moves

TOLERANCE = 1e-14
"""The sweeps stop when no cell moves by more than this share of its cohort."""
MAX_SWEEPS = 5000
LARGEST_RATE = 1e12
"""A target that its regions cannot supply drives their rates up for ever. Held here, it shows as a negative stock."""
EMIGRATION_CEILING = 1.0
"""In a sparse territory one tiny region can be the only one with a rate for a cohort. It cannot supply them all."""
ROUNDING = 1e-13
"""A cohort that dies out exactly can close this share of its size below zero in floating point."""


def project_year(opening_by_age: Array, rates: Rates) -> Accounts:
    """One year from a 1 January stock `(region, sex, birthplace, age)`. The closing stock is by age too."""
    return refuse_impossible(unchecked_year(opening_by_age, rates)[0])


@dataclass(frozen=True)
class _Risk:
    """A flow as rates, with the events that they must add up to if any, or as people."""

    rates: Array
    people: Array
    target: Array | None
    ceiling: float | None = None
    """The factor may not raise any region's rate past this."""

    @classmethod
    def of(cls, given: Array | People, target: Array | None, ceiling: float | None = None) -> Self:
        if isinstance(given, People):
            return cls(np.zeros_like(given.counts), given.counts, None)
        return cls(given, np.zeros_like(given), target, ceiling)

    def within(self, cohorts: slice) -> "_Risk":
        target = None if self.target is None else self.target[..., cohorts]
        return _Risk(self.rates[..., cohorts], self.people[..., cohorts], target, self.ceiling)

    def scaled(self, exposure: Array) -> tuple[Array, Array]:
        """The rates that meet the target, and their factor. What a factor cannot supply falls on all regions alike."""
        if self.target is None:
            return self.rates, np.ones(self.rates.shape[1:])
        events = (self.rates * exposure).sum(axis=0)
        factor = ratio(self.target, events, empty=1)
        is_met = events > 0
        if self.ceiling is not None:
            highest = np.where(exposure > 0, self.rates, 0).max(axis=0)
            limit = np.maximum(ratio(np.array(self.ceiling), highest, empty=np.inf), 1)
            factor, is_met = np.minimum(factor, limit), is_met & (factor <= limit)
        rest = np.where(is_met, 0, ratio(np.maximum(self.target - factor * events, 0), exposure.sum(axis=0)))
        return factor * self.rates + rest, factor

    def events(self, exposure: Array) -> tuple[Array, Array]:
        rates, factor = self.scaled(exposure)
        return rates * exposure + self.people, factor


def unchecked_year(
    opening_by_age: Array, rates: Rates, territory: Accounts | None = None
) -> tuple[Accounts, ConsistencyFactors]:
    """The step for solvers, whose trial values may pass through negative stocks.

    With `territory`, the regions' births, deaths and emigration are scaled to add up to its own.
    """
    fertility = _Risk.of(rates.fertility, None if territory is None else territory.births_by_mother[0])
    mortality = _Risk.of(rates.mortality, None if territory is None else territory.deaths[0])
    emigration = _Risk.of(rates.emigration, None if territory is None else territory.emigration[0], EMIGRATION_CEILING)
    opening = cohort_stock(opening_by_age)
    births, exposure = np.zeros_like(opening), np.zeros_like(opening)
    moves, nobody = rates.internal, np.zeros_like(opening)
    leaving = moves.leaving() if moves else nobody
    if moves and moves.is_count:
        internal, leaving_rate, movers_in, movers_out = None, nobody, moves.arrivals(opening), leaving
    else:
        internal, leaving_rate, movers_in, movers_out = moves, leaving, nobody, nobody
    fixed = rates.immigration + movers_in - movers_out - mortality.people - emigration.people

    def solve(cohorts: slice) -> None:
        _sweep(exposure, cohorts, 2 * (opening + births) + fixed, 2 + leaving_rate, (mortality, emigration), internal)

    # The mothers come first, since the newborn cohort starts from their births.
    solve(slice(1, opening.shape[-1]))
    births_by_mother, fertility_factor = fertility.events(exposure[:, WOMEN])
    sex_shares = np.stack([rates.male_share, 1 - rates.male_share], axis=-1)
    births[:, :, NATIVE, NEWBORN] = births_by_mother.sum(axis=(BIRTHPLACE_DIM, AGE_DIM))[:, None] * sex_shares
    solve(slice(0, 1))

    deaths, mortality_factor = mortality.events(exposure)
    emigrants, emigration_factor = emigration.events(exposure)
    arrivals = internal.arrivals(exposure) if internal else movers_in
    departures = leaving_rate * exposure + movers_out
    accounts = Accounts(
        opening=opening,
        births=births,
        deaths=deaths,
        immigration=rates.immigration,
        emigration=emigrants,
        internal_in=arrivals,
        internal_out=departures,
        closing=opening + births - deaths + rates.immigration - emigrants + arrivals - departures,
        births_by_mother=births_by_mother,
        exposure=exposure,
    )
    return accounts, ConsistencyFactors(fertility_factor, mortality_factor, emigration_factor)


def _sweep(
    exposure: Array, cohorts: slice, supply: Array, diagonal: Array, risks: tuple[_Risk, ...], internal: Moves | None
) -> None:
    """Put the mean stock of these cohorts in `exposure`."""
    tolerance = TOLERANCE * np.abs(supply).sum(axis=0)
    # Only an impossible cell has a negative supply. Nobody is exposed in it, and its balance comes out negative.
    exposure[..., cohorts] = np.maximum(supply[..., cohorts], 0) / 2
    for _ in range(MAX_SWEEPS):
        previous = exposure[..., cohorts].copy()
        losses = np.minimum(sum(risk.within(cohorts).scaled(previous)[0] for risk in risks), LARGEST_RATE)
        gains = supply[..., cohorts] + (internal.arrivals(exposure, cohorts) if internal else 0)
        exposure[..., cohorts] = np.maximum(gains, 0) / (diagonal[..., cohorts] + losses)
        is_settled = np.abs(exposure[..., cohorts] - previous).max(axis=0) <= tolerance[..., cohorts]
        if not len(moving := np.flatnonzero(~is_settled.all(axis=(0, 1)))):
            return
        # The oldest cohorts take the most sweeps, and the rest need not wait for them.
        cohorts = slice(cohorts.start + moving[0], cohorts.start + moving[-1] + 1)
    raise ImpossibleAssumptionError("the regional balances have no solution with these rates")


def refuse_impossible(accounts: Accounts) -> Accounts:
    """The accounts, unless a cohort closes below zero or has children but no women."""
    refuse_negative(accounts)
    motherless = np.argwhere((accounts.births_by_mother > 0) & (accounts.exposure[:, WOMEN] == 0))
    if len(motherless):
        region, birthplace, cohort = (int(position) for position in motherless[0])
        raise NoMothersError(region, len(accounts.closing) > 1, birthplace, cohort)
    return accounts


def refuse_negative(accounts: Accounts) -> Accounts:
    closing = accounts.closing
    negative = closing < -ROUNDING * (accounts.opening + accounts.births + accounts.immigration).sum(axis=0)
    if negative.any():
        cell = np.unravel_index(np.argmin(np.where(negative, closing, 0)), closing.shape)
        cause = max(("deaths", "emigration", "internal_out"), key=lambda flow: getattr(accounts, flow)[cell])
        region, sex, birthplace, cohort = (int(position) for position in cell)
        raise NegativeStockError(region, len(closing) > 1, sex, birthplace, cohort, float(closing[cell]), cause)
    closing[closing < 0] = 0
    return accounts
