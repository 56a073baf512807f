"""Between the warehouse's long tables and the projector's arrays."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..projector import axes
from ..projector.axes import Array
from ..warehouse.database import Columns
from ..warehouse.workspace import Workspace

SEXES = ("M", "F")
NATIONALITIES = ("national", "foreign")
AGES: list[int] = axes.AGES.tolist()

Axis = Mapping[str, ArrayLike]
"""The columns that label one axis of an array, each with a value for every position."""


def read_array(views: Workspace, view: str, value: str, empty: float | None = None, **labels: object) -> Array:
    """A view's `value` as an array, with one axis for each keyword that lists the labels of a column.

    A keyword with a single label only filters. Rows with other labels are left out, and cells with no row or no
    value are `empty`; without `empty`, every cell must have one.
    """
    views.evaluate(view)
    lists = {
        column: list(given) if isinstance(given, Sequence) and not isinstance(given, str) else None
        for column, given in labels.items()
    }
    axis_labels = {column: listed for column, listed in lists.items() if listed is not None}
    filters = {column: labels[column] for column in lists if column not in axis_labels}
    positions = [f"axis_{column}.position - 1 as {column}" for column in axis_labels]
    joins = [
        f"inner join unnest(?) with ordinality as axis_{column} (label, position) "
        f"on cells.{column} = axis_{column}.label"
        for column in axis_labels
    ]
    conditions = [f"cells.{value} is not null", *(f"cells.{column} = ?" for column in filters)]
    columns = views.database.columns(
        f"select {', '.join([*positions, f'cells.{value}::double as cell_value'])} "
        f"from {view} as cells {' '.join(joins)} where {' and '.join(conditions)}",
        *axis_labels.values(),
        *filters.values(),
    )
    shape = tuple(len(listed) for listed in axis_labels.values())
    cells = np.ravel_multi_index([columns[column] for column in axis_labels], shape)
    array = np.bincount(cells, weights=columns["cell_value"], minlength=int(np.prod(shape))).astype(float)
    counts = np.bincount(cells, minlength=array.size)
    if counts.max() > 1 or (empty is None and counts.min() == 0):
        raise AssertionError(f"{view} does not have exactly one {value} for each of {', '.join(axis_labels)}")
    return np.where(counts > 0, array, empty or 0.0).reshape(shape)


def long_table(table_axes: Sequence[Axis], **values: Array) -> dict[str, np.ndarray]:
    """One row for each cell of the arrays, whose axes are labelled by `table_axes`.

    >>> table = long_table([{"sex": ["M", "F"]}, {"age": [0, 1]}], deaths=np.eye(2))
    >>> table["sex"].tolist(), table["age"].tolist(), table["deaths"].tolist()
    (['M', 'M', 'F', 'F'], [0, 1, 0, 1], [1.0, 0.0, 0.0, 1.0])
    """
    shape = next(iter(values.values())).shape
    table = {}
    for number, (axis, size) in enumerate(zip(table_axes, shape, strict=True)):
        along = [size if other == number else 1 for other in range(len(shape))]
        for column, given in axis.items():
            table[column] = np.broadcast_to(np.reshape(given, along), shape).ravel()
    return table | {name: array.ravel() for name, array in values.items()}


def rows_where(table: Columns, keep: np.ndarray) -> dict[str, np.ndarray]:
    return {name: column[keep] for name, column in table.items()}
