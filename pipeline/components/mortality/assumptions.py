"""What the models of mortality give."""

from dataclasses import dataclass
from typing import Self

from ....projector.axes import Array
from ....projector.life_table import LifeTable
from ..yearly_rates import YearlyRates, by_year


@dataclass(frozen=True)
class Mortality:
    rates: YearlyRates
    standard: LifeTable
    """`(year, 1, sex, age)`: the territory's tables, or where it has none of its own, the mean of its regions'."""

    @classmethod
    def of(cls, tables: LifeTable) -> Self:
        return cls(YearlyRates(by_year(step_rates(tables))), tables)


def step_rates(tables: LifeTable) -> Array:
    """`(..., sex, 1, cohort)`: every birthplace has the same."""
    return tables.cohort_death_rates()[..., None, :]
