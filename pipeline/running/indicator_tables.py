"""Every area's indicators, from its summed events and exposure, as the rows that a run stores."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...projector import indicators
from ...projector.accounts import Accounts
from ...projector.axes import AGES, WOMEN, Array, ratio
from ...projector.groups import Groups
from ...projector.life_table import LifeTable
from ...projector.plan import Year
from ...warehouse.rows import Rows
from .arrays import SEXES, long_table, rows_where
from .territory import Territory

ALL_SEXES = (*SEXES, "all")
LIFE_EXPECTANCIES = {"e0": 0, "e65": 65}


@dataclass(frozen=True)
class Areas:
    """The areas that a year has figures for: all of them, or the whole territory alone."""

    codes: list[str]
    membership: Groups

    @classmethod
    def of(cls, territory: Territory, has_regions: bool) -> "Areas":
        if has_regions:
            return cls(territory.areas, territory.membership)
        return cls([territory.whole], Groups(1, np.zeros(1, int), np.zeros(1, int)))

    def sums(self, cells: Array) -> Array:
        """`(region, sex, birthplace, age)` as `(area, sex, age)`, with both sexes together as a third."""
        by_sex = self.membership.sums(cells.sum(axis=2))
        return np.concatenate([by_sex, by_sex.sum(axis=1, keepdims=True)], axis=1)

    def rows(self, year: int, values: Mapping[str, Array]) -> Rows:
        """`values` are `(area, sex)`, or `(area)` for both sexes. NaN, such as the mean age of nobody, has no row."""
        only_both = np.array([np.nan, np.nan, 1])
        cells = [value if value.ndim == 2 else value[:, None] * only_both for value in values.values()]
        table = long_table(
            [{"indicator": list(values)}, {"area": self.codes}, {"sex": ALL_SEXES}], value=np.stack(cells)
        )
        return Rows("indicators", rows_where(table, ~np.isnan(table["value"])), {"year": year})


def schedule_rows(territory: Territory, year: int, projected: Year, standard: LifeTable) -> list[Rows]:
    """Fertility, life tables and life expectancy. A cohort with nobody in an area takes the territory's rate.

    `standard` is the territory's assumed table, `(1, sex, age)`.
    """
    accounts = projected.regional or projected.national
    areas = Areas.of(territory, projected.regional is not None)
    exposure = areas.sums(accounts.exposure)

    def rates(events: Array, people: Array, assumed: Array) -> Array:
        own = ratio(events, people, empty=np.nan)
        return np.where(people > 0, own, np.where(people[:1] > 0, own[:1], assumed))

    assumed = projected.national_rates.fertility
    assumed = assumed if isinstance(assumed, np.ndarray) else np.zeros_like(assumed.counts)
    births, women = map(areas.membership.sums, (accounts.births_by_mother, accounts.exposure[:, WOMEN]))
    schedules = {"": rates(births.sum(axis=1), women.sum(axis=1), assumed.mean(axis=1))}
    if births.shape[1] > 1:
        by_birthplace = rates(births, women, assumed)
        schedules |= {"_native": by_birthplace[:, 0], "_foreign": by_birthplace[:, 1]}

    standard = with_both_sexes(standard)
    mortality = rates(areas.sums(accounts.deaths), exposure, standard.cohort_death_rates())
    tables = LifeTable.from_cohort_rates(mortality, standard)
    life_tables = long_table(
        [{"area": areas.codes}, {"sex": ALL_SEXES}, {"age": AGES}], qx=tables.qx, ax=tables.ax, ex=tables.ex
    )
    values = {
        **{f"tfr{group}": indicators.total_fertility(cells) for group, cells in schedules.items()},
        **{f"mean_age_at_birth{group}": indicators.mean_age_at_birth(cells) for group, cells in schedules.items()},
        **{name: tables.ex[..., age] for name, age in LIFE_EXPECTANCIES.items()},
    }
    return [
        areas.rows(year, values),
        Rows("life_tables", rows_where(life_tables, ~np.isnan(life_tables["ex"])), {"year": year}),
    ]


def with_both_sexes(standard: LifeTable) -> LifeTable:
    """`(1, sex, age)`, with the mean of the two as a third."""
    return LifeTable(*(np.concatenate([x, x.mean(axis=1, keepdims=True)], axis=1) for x in (standard.qx, standard.ax)))


def crude_rate_rows(areas: Areas, year: int, accounts: Accounts) -> Rows:
    return areas.rows(year, indicators.crude_rates(accounts, areas.membership))


def structure_rows(areas: Areas, year: int, stock: Array, working_age: int, old_age: int) -> Rows:
    """Of the 1 January stock `(region, sex, birthplace, age)`."""
    return areas.rows(year, indicators.structure_indicators(areas.sums(stock), working_age, old_age))
