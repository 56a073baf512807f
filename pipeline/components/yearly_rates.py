"""What a projection's model gives: rates or people by cohort, year by year, for the territory and its regions."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...projector.accounts import People
from ...projector.axes import Array
from ..errors import SettingsError
from .projection_context import Context
from .user_table import UserTable

ByYear = Callable[[int], Array | People]
"""A year's rates or people by cohort, from the year's position in the projection."""


@dataclass(frozen=True)
class YearlyRates:
    """A component's assumptions. With no `national`, the territory's rates are those of its regions together."""

    national: ByYear | None
    regional: ByYear | None = None
    totals: Array | None = None
    """By year, the people that the rates are scaled to yield."""


def by_year(values: Array, is_count: bool = False) -> ByYear:
    return lambda position: People(values[position]) if is_count else values[position]


def constant(values: Array) -> ByYear:
    return lambda position: values


def table_rates(context: Context, table: UserTable, cohorts: Callable[[range, list[str]], Array]) -> YearlyRates:
    """The levels that a user's table has. `cohorts` gives its array by cohort for some years and areas."""
    territory = context.territory
    national = (
        by_year(cohorts(context.years, [territory.whole]), table.is_count) if table.has([territory.whole]) else None
    )
    if not table.has(territory.regions) or territory.regions == [territory.whole]:
        return YearlyRates(national)
    if national is None and not table.is_count and len(context.regional_years) < len(context.years):
        raise SettingsError(
            f"{table.path} has rates for the regions alone, and the territory goes on after regional_years. "
            f"Add rows for {territory.whole}, or set regional_years to {len(context.years)}."
        )
    if not table.is_count:
        regional = by_year(cohorts(context.regional_years, territory.regions)) if context.regional_years else None
        return YearlyRates(national, regional)
    people = cohorts(context.years, territory.regions)
    return YearlyRates(by_year(people.sum(axis=1, keepdims=True), True), by_year(people, True))


def uniform(context: Context, whole: YearlyRates) -> ByYear:
    """The territory's rates in every region. Where it has people, consistency scales any equal rate to them."""
    national = whole.national
    assert national is not None

    def rates(position: int) -> Array:
        given = national(position)
        cells = np.ones_like(given.counts) if isinstance(given, People) else given
        return np.broadcast_to(cells, (len(context.territory.regions), *cells.shape[1:]))

    return rates
