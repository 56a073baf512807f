"""The yearly step of the multiregional components model (INE 2012, chapter 2).

With `X` the mean of the opening stock `P` and the closing one, the balance of a region is

    X · (2 + mortality + emigration + rate of leaving for other regions) = 2P + immigration + Σ rate(k → here) · X(k)

one linear system for each sex, birthplace and cohort. The systems are diagonally dominant, so Jacobi sweeps solve
them all at once, and the consistency factors are found in the same sweeps.
"""

from dataclasses import dataclass

import numpy as np

from .accounts import Accounts, ConsistencyFactors, Rates
from .axes import NATIVE, NEWBORN, WOMEN, Array, ratio
from .cohorts import cohort_stock
from .errors import ImpossibleAssumptionError, NegativeStockError

TOLERANCE = 1e-14
"""The sweeps stop when no cell moves by more than this share of its cohort."""
MAX_SWEEPS = 5000
LARGEST_RATE = 1e12
"""A target that its regions cannot supply drives their rates up for ever. Held here, it shows as a negative stock."""
ROUNDING = 1e-13
"""A cohort that dies out exactly can close this share of its size below zero in floating point."""


def project_year(opening_by_age: Array, rates: Rates) -> Accounts:
    """One year from a 1 January stock `(region, sex, birthplace, age)`. The closing stock is by age too."""
    return _refuse_negative(unchecked_year(opening_by_age, rates))


def project_regions(opening_by_age: Array, rates: Rates, territory: Accounts) -> tuple[Accounts, ConsistencyFactors]:
    """One year for the regions, with births, deaths and emigration scaled to add up to the territory's."""
    accounts, factors = _year(opening_by_age, rates, territory)
    return _refuse_negative(accounts), factors


def unchecked_year(opening_by_age: Array, rates: Rates) -> Accounts:
    """`project_year` for solvers, whose trial values may pass through negative stocks."""
    return _year(opening_by_age, rates, None)[0]


@dataclass(frozen=True)
class _Risk:
    """Regional rates, and the events that they must add up to, if any."""

    rates: Array
    target: Array | None

    def of(self, cohorts: slice) -> "_Risk":
        return _Risk(self.rates[..., cohorts], None if self.target is None else self.target[..., cohorts])

    def scaled(self, exposure: Array) -> tuple[Array, Array]:
        """The rates that meet the target, and their factor. Where no region has a rate, all take the territory's."""
        if self.target is None:
            return self.rates, np.ones(self.rates.shape[1:])
        events = (self.rates * exposure).sum(axis=0)
        factor = ratio(self.target, events, empty=1)
        return np.where(events > 0, factor * self.rates, ratio(self.target, exposure.sum(axis=0))), factor


def _year(opening_by_age: Array, rates: Rates, territory: Accounts | None) -> tuple[Accounts, ConsistencyFactors]:
    fertility = _Risk(rates.fertility, None if territory is None else territory.births_by_mother[0])
    mortality = _Risk(rates.mortality, None if territory is None else territory.deaths[0])
    emigration = _Risk(rates.emigration, None if territory is None else territory.emigration[0])
    opening = cohort_stock(opening_by_age)
    births, exposure = np.zeros_like(opening), np.zeros_like(opening)

    def solve(cohorts: slice) -> Array:
        return _mean_stock(
            2 * (opening + births)[..., cohorts] + rates.immigration[..., cohorts],
            (mortality.of(cohorts), emigration.of(cohorts)),
            None if rates.internal is None else rates.internal[..., cohorts],
        )

    # The mothers come first, since the newborn cohort starts from their births.
    exposure[..., 1:] = solve(slice(1, None))
    fertility_rates, fertility_factor = fertility.scaled(exposure[:, WOMEN])
    births_by_mother = fertility_rates * exposure[:, WOMEN]
    sex_shares = np.array([rates.male_share, 1 - rates.male_share])
    births[:, :, NATIVE, NEWBORN] = births_by_mother.sum(axis=(1, 2))[:, None] * sex_shares
    exposure[..., :1] = solve(slice(0, 1))

    death_rates, mortality_factor = mortality.scaled(exposure)
    emigration_rates, emigration_factor = emigration.scaled(exposure)
    deaths, emigrants = death_rates * exposure, emigration_rates * exposure
    arrivals, departures = _arrivals(rates.internal, exposure), _leaving_rate(rates.internal) * exposure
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


def _arrivals(internal: Array | None, exposure: Array) -> Array:
    return np.zeros_like(exposure) if internal is None else np.einsum("odsbc,osbc->dsbc", internal, exposure)


def _leaving_rate(internal: Array | None) -> Array | float:
    return 0.0 if internal is None else internal.sum(axis=1)


def _mean_stock(supply: Array, risks: tuple[_Risk, ...], internal: Array | None) -> Array:
    diagonal = 2 + _leaving_rate(internal)
    tolerance = TOLERANCE * supply.sum(axis=0)
    exposure = supply / 2
    for _ in range(MAX_SWEEPS):
        previous = exposure
        losses = np.minimum(sum(risk.scaled(previous)[0] for risk in risks), LARGEST_RATE)
        exposure = (supply + _arrivals(internal, previous)) / (diagonal + losses)
        if np.all(np.abs(exposure - previous) <= tolerance):
            return exposure
    raise ImpossibleAssumptionError("the regional balances have no solution with these rates")


def _refuse_negative(accounts: Accounts) -> Accounts:
    closing = accounts.closing
    negative = closing < -ROUNDING * (accounts.opening + accounts.births + accounts.immigration).sum(axis=0)
    if negative.any():
        cell = np.unravel_index(np.argmin(np.where(negative, closing, 0)), closing.shape)
        region, sex, birthplace, cohort = (int(position) for position in cell)
        raise NegativeStockError(region, sex, birthplace, cohort, float(closing[cell]))
    closing[closing < 0] = 0
    return accounts
