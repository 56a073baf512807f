"""A year's events by month, with where they come from."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ....projector.accounts import Rates
from ....projector.axes import MONTHS, Array
from ....projector.months.events import MonthlyEvents
from ...components.forecast_context import COMPONENTS

SHARED = "shared"
"""The forecast's share of what is known only for a larger area than the run's territory."""
SOURCES = ("forecast", SHARED, "register", "counted", "table")
"""From the worst to the best."""
ALL = 1 - 1e-9


@dataclass(frozen=True)
class Origins:
    """Where a year's figures come from. Each array ends in `(component, month)`."""

    shares: Array
    """Of the events, for each of `SOURCES`."""
    by_region: Array
    """The share that a source gives for the finest regions."""
    is_provisional: np.ndarray
    is_adjusted: np.ndarray

    @classmethod
    def all_forecast(cls) -> Self:
        shares = np.zeros((len(SOURCES), len(COMPONENTS), MONTHS))
        shares[0] = 1
        return cls(shares, np.zeros_like(shares[0]), shares[0] < 0, shares[0] < 0)

    def record(
        self, component: str, source: str, shares: Array, is_marked: np.ndarray, is_regional: np.ndarray
    ) -> None:
        """Lay a source over the others, by what each of its series counts: `(series, month)`."""
        place = COMPONENTS.index(component)

        def most(chosen: np.ndarray) -> Array:
            return shares[chosen].max(axis=0, initial=0)

        share = shares.max(axis=0, initial=0)
        self.shares[:, place] *= 1 - share
        self.shares[SOURCES.index(source), place] += share
        self.by_region[place] = np.maximum(self.by_region[place], most(is_regional))
        self.is_provisional[place] = (most(~is_marked) < ALL * most(is_marked)) | (
            self.is_provisional[place] & (share < ALL)
        )

    @property
    def counted(self) -> Array:
        return self.shares[SOURCES.index("counted") :].sum(axis=0)


@dataclass(frozen=True)
class MonthlyYear:
    year: int
    opening: Array
    events: MonthlyEvents
    origins: Origins
    own_origins: Origins
    """Of the run's territory, where that is a part of what is computed."""
    rates: Rates
    """The forecast's."""
    unseen: Array
    """`(month, region)`: the arrivals that are added so that nobody dies or leaves without being there."""

    def opening_with(self, stock: Array) -> Self:
        """The same events on this stock, with any more arrivals that they then need."""
        events, added = self.events.with_enough_people(stock)
        return replace(self, opening=stock, events=events, unseen=self.unseen + added)

    @cached_property
    def closing(self) -> Array:
        return self.events.accounts(self.opening, MONTHS).closing


def chained(years: list[MonthlyYear]) -> list[MonthlyYear]:
    """Each year opening with the closing stock of the one before."""
    found: list[MonthlyYear] = []
    for year in years:
        found.append(year.opening_with(found[-1].closing if found else year.opening))
    return found
