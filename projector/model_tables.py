"""From an observed life table towards a model one (INE 2022, section 4.1; Eustat 2017)."""

import numpy as np

from .axes import OPEN_AGE, Array
from .life_table import HALVINGS, LifeTable, default_ax

TOLERANCE = 1e-9


def table_of_rates(mx: Array, sex: int) -> LifeTable:
    """From death rates `(..., age)` that may go beyond the open age. The last is that of an open group."""
    old = mx[..., OPEN_AGE:]
    qx = np.minimum(old / (1 + old / 2), 1)
    lx = np.cumprod(np.concatenate([np.ones_like(qx[..., :1]), 1 - qx[..., :-1]], axis=-1), axis=-1)
    open_ex = (lx * (1 - qx / 2))[..., :-1].sum(axis=-1) + lx[..., -1] / old[..., -1]
    rates = np.concatenate([mx[..., :OPEN_AGE], 1 / open_ex[..., None]], axis=-1)
    return LifeTable.from_rates(rates, default_ax(rates, sex))


def table_at_level(levels: LifeTable, e0: float) -> LifeTable:
    """Between the two of a family's tables `(level, age)` whose life expectancies are on either side of `e0`."""
    above = int(np.clip(np.searchsorted(levels.ex[:, 0], e0), min(1, len(levels.qx) - 1), len(levels.qx) - 1))
    return tables_on_the_way(levels[above - 1], levels[above], np.array(e0))


def tables_on_the_way(start: LifeTable, end: LifeTable, e0: Array) -> LifeTable:
    """Tables `(..., age)` with life expectancy `e0` `(...)`: each has one weight for all ages between two tables.

    Past either of the two, a line could give negative probabilities, so that table's death rates are scaled instead.
    """

    def mixed(weight: Array) -> LifeTable:
        share = weight[..., None]
        return LifeTable(start.qx + share * (end.qx - start.qx), start.ax + share * (end.ax - start.ax))

    weight, step = np.full(e0.shape, 0.5), 0.5
    direction = np.sign(end.ex[0] - start.ex[0])
    for _ in range(HALVINGS):
        step /= 2
        weight = weight + np.where(mixed(weight).ex[..., 0] < e0, step, -step) * direction
    tables = mixed(weight)
    return tables if np.all(np.abs(tables.ex[..., 0] - e0) < TOLERANCE) else tables.with_life_expectancy(e0)


def rates_between_levels(qx: Array, levels: Array, wanted: Array) -> Array:
    """Death rates `(wanted level, age)`: geometric means of those of the two nearest tables `qx` `(level, age)`."""
    weights = np.array([np.interp(wanted, levels, unit) for unit in np.eye(len(levels))]).T
    return np.exp(weights @ np.log(qx / (1 - qx / 2)))
