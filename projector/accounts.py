"""What goes into a year of the components model, and what comes out."""

from dataclasses import dataclass, replace
from typing import Self

from .axes import MONTHS, Array
from .moves import Moves

FLOWS = ("births", "deaths", "immigration", "emigration", "internal_in", "internal_out")


@dataclass(frozen=True)
class People:
    """A flow given as numbers of people, on the axes that its rates would have."""

    counts: Array


@dataclass(frozen=True)
class Rates:
    """A year's assumptions by cohort. Each rate applies to the mean of the opening and closing stocks."""

    fertility: Array | People
    """Births per woman, `(region, birthplace, cohort)`."""
    male_share: float | Array
    """One for all regions, or `(region)`."""
    mortality: Array
    """`(region, sex, birthplace, cohort)`, like the next two."""
    emigration: Array | People
    immigration: Array
    """People, not a rate."""
    internal: Moves | None = None


@dataclass(frozen=True)
class Accounts:
    """A period's stocks and flows, `(region, sex, birthplace, cohort)` unless stated. Every cell balances."""

    opening: Array
    births: Array
    """The size at birth of the newborn cohort, whose `opening` is 0."""
    deaths: Array
    immigration: Array
    emigration: Array
    internal_in: Array
    internal_out: Array
    closing: Array
    births_by_mother: Array
    """`(region, mother's birthplace, mother's cohort)`."""
    exposure: Array
    """What the rates were applied to."""

    def first_months(self, months: int) -> Self:
        """The part of a year that goes `months` twelfths of the way, cohort by cohort (INE 2012, chapter 2)."""
        part = months / MONTHS
        return replace(
            self,
            closing=(1 - part) * self.opening + part * self.closing,
            **{name: part * getattr(self, name) for name in (*FLOWS, "births_by_mother", "exposure")},
        )


@dataclass(frozen=True)
class ConsistencyFactors:
    """What the regions' rates were multiplied by so that their events add up to the territory's."""

    fertility: Array
    """`(birthplace, cohort)`."""
    mortality: Array
    """`(sex, birthplace, cohort)`, like the next."""
    emigration: Array
