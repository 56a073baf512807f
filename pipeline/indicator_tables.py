"""A year's fertility and mortality indicators for every area, as the rows that a run stores."""

import numpy as np

from ..projector.axes import AGES, WOMEN, Array
from ..projector.indicators import mean_age, pooled_rates, total_fertility
from ..projector.life_table import LifeTable
from ..warehouse.runs import Rows
from .arrays import SEXES, long_table, rows_where
from .schedules import Schedules
from .territory import Territory

LIFE_EXPECTANCIES = {"e0": 0, "e65": 65}


def indicator_rows(
    territory: Territory, year: int, national: Schedules, regional: Schedules, exposure: Array
) -> list[Rows]:
    """The territory's come from its own schedules, and every other area's from the events and exposure of its regions.

    `exposure` is `(region, sex, age)`.
    """
    membership = territory.membership
    fertility = pooled_rates(regional.fertility, exposure[:, WOMEN], membership)
    mx = pooled_rates(regional.life_table.mx, exposure, membership)
    fertility[0], mx[0] = national.fertility[0], national.life_table.mx[0]

    by_sex = np.tensordot(membership, exposure, axes=1).swapaxes(0, 1)
    both_sexes = pooled_rates(mx.swapaxes(0, 1), by_sex, np.ones((1, len(SEXES)))).swapaxes(0, 1)
    ax = national.life_table.ax
    tables = LifeTable.from_rates(
        np.concatenate([mx, both_sexes], axis=1), np.concatenate([ax, ax.mean(axis=1, keepdims=True)], axis=1)
    )

    areas, sexes = {"area": territory.areas}, {"sex": [*SEXES, "all"]}
    timing = long_table(
        [areas, {"indicator": ["tfr", "mean_age_at_birth"]}],
        value=np.stack([total_fertility(fertility), mean_age(fertility)], axis=-1),
    )
    survival = long_table(
        [areas, sexes, {"indicator": list(LIFE_EXPECTANCIES)}], value=tables.ex[..., list(LIFE_EXPECTANCIES.values())]
    )
    life_tables = long_table([areas, sexes, {"age": AGES}], qx=tables.qx, ax=tables.ax, ex=tables.ex)
    return [
        # An area with no births has no mean age at birth.
        Rows("indicators", rows_where(timing, ~np.isnan(timing["value"])), {"year": year, "sex": "all"}),
        Rows("indicators", survival, {"year": year}),
        Rows("life_tables", life_tables, {"year": year}),
    ]
