"""Synthetic arrays as the tidy tables that a user would load."""

from collections.abc import Sequence

import numpy as np

from ...projector.axes import AGES, Array
from ...warehouse.rows import Column
from ..running.arrays import Axis, long_table, rows_where


def stock_table(years: np.ndarray, cells: Sequence[Axis], stocks: Array) -> dict[str, Column]:
    """`stocks` is `(year, *cells, age)`, on 1 January."""
    dates = np.char.add(years.astype(str), "-01-01")
    return long_table([{"date": dates}, *cells, {"age": AGES}], population=stocks)


def counted(axes: Sequence[Axis], name: str, counts: np.ndarray) -> dict[str, Column]:
    """One row for each cell that has any events."""
    return rows_where(long_table(axes, **{name: counts.astype(float)}), counts > 0)
