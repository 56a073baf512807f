"""Summary measures of a year's events and of a stock. Age or cohort is the last axis."""

import numpy as np

from .accounts import Accounts
from .axes import AGES, Array, ratio
from .groups import Groups


def total_fertility(cohort_rates: Array) -> Array:
    return cohort_rates.sum(axis=-1)


def mean_age_at_birth(cohort_rates: Array) -> Array:
    """NaN for a schedule with no births.

    Over the year, a cohort's mean exact age is its age on 31 December. So this equals the mean of `x + 0.5` over the
    age-specific rates that the cohort rates came from.
    """
    return ratio((cohort_rates * AGES).sum(axis=-1), cohort_rates.sum(axis=-1), empty=np.nan)


def mean_age(stock: Array) -> Array:
    """With everyone at `x + 0.5`, the open group included; NaN where there is nobody."""
    return ratio((stock * (AGES + 0.5)).sum(axis=-1), stock.sum(axis=-1), empty=np.nan)


def median_age(stock: Array) -> Array:
    """The exact age that halves the stock, linear within a year of age; NaN where there is nobody."""
    reached = np.cumsum(stock, axis=-1)
    half = reached[..., -1:] / 2
    age = (reached < half).sum(axis=-1, keepdims=True)
    beyond = ratio(np.take_along_axis(reached, age, -1) - half, np.take_along_axis(stock, age, -1), empty=np.nan)
    return (age + 1 - beyond)[..., 0]


def structure_indicators(people: Array, working_age: int, old_age: int) -> dict[str, Array]:
    """Of stocks `(..., age)`, whose young are under `working_age`. NaN where a ratio is of nobody."""
    young, working, old = (group.sum(axis=-1) for group in np.split(people, [working_age, old_age], axis=-1))
    ratios = {
        "old_age_share": (old, young + working + old),
        "ageing_ratio": (old, young),
        "dependency_ratio": (young + old, working),
        "youth_dependency_ratio": (young, working),
        "old_age_dependency_ratio": (old, working),
    }
    ages = {"mean_age": mean_age(people), "median_age": median_age(people)}
    return ages | {name: ratio(*terms, empty=np.nan) for name, terms in ratios.items()}


def crude_rates(accounts: Accounts, areas: Groups) -> dict[str, Array]:
    """Each is `(area)`, per person of the mean of the year's two stocks; NaN where there is nobody."""

    def total(cells: Array) -> Array:
        return areas.sums(cells.sum(axis=(1, 2, 3)))

    opening, births, deaths, closing = map(
        total, (accounts.opening, accounts.births, accounts.deaths, accounts.closing)
    )
    flows = {
        "crude_birth_rate": births,
        "crude_death_rate": deaths,
        "natural_growth_rate": births - deaths,
        "foreign_migration_rate": total(accounts.immigration) - total(accounts.emigration),
        "internal_migration_rate": total(accounts.internal_in) - total(accounts.internal_out),
        "growth_rate": closing - opening,
    }
    return {name: ratio(flow, (opening + closing) / 2, empty=np.nan) for name, flow in flows.items()}
