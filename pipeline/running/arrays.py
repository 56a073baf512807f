"""Between the warehouse's long tables and the projector's arrays."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...projector import axes
from ...projector.axes import Array, Positions
from ...projector.moves import Pairs
from ...warehouse.rows import Column, Columns, Labels
from ...warehouse.workspace import Workspace

SEXES, BIRTHPLACES, NATIONALITIES = axes.SEXES, axes.BIRTHPLACES, axes.NATIONALITIES
AGES: list[int] = axes.AGES.tolist()

Axis = Mapping[str, ArrayLike | Labels]
"""The columns that label one axis of an array, each with a value for every position."""


def read_array(views: Workspace, view: str, value: str, empty: float | None = None, **labels: object) -> Array:
    """A view's `value` as an array, with one axis for each keyword that lists the labels of a column.

    A keyword with a single label only filters. Rows with other labels are left out, and cells with no row or no
    value are `empty`; without `empty`, every cell must have one.
    """
    return _filled(view, *read_cells(views, view, value, labels), empty)


def read_pairs(views: Workspace, regions: list[str], *sources: str) -> Pairs:
    """The axis for the `origin` and `destination` of these views."""
    views.evaluate(*sources)
    ends = " union ".join(f"select distinct origin, destination from {view}" for view in sources)
    cells, _, _ = read_cells(views, f"({ends})", "1", {"origin": regions, "destination": regions})
    return Pairs.covering(len(regions), cells)


def read_by_pair(views: Workspace, view: str, value: str, regions: list[str], pairs: Pairs, **labels: object) -> Array:
    """As `read_array`, with the pairs as the first axis, and zero where there is no row."""
    cells, values, shape = read_cells(views, view, value, {"origin": regions, "destination": regions, **labels})
    size = int(np.prod(shape[2:]))
    cells = pairs.position(cells // size) * size + cells % size
    return _filled(view, cells, values, (len(pairs), *shape[2:]), 0)


def read_cells(
    views: Workspace, view: str, value: str, labels: Mapping[str, object]
) -> tuple[Positions, Array, tuple[int, ...]]:
    """Each row's position in the flattened array, its value, and the array's shape."""
    views.evaluate(view)
    listed = {name: list(given) for name, given in labels.items() if isinstance(given, list | tuple | range)}
    filters = {name: given for name, given in labels.items() if name not in listed}
    position, joins = "0", ""
    for name, given in listed.items():
        position = f"({position}) * {len(given)} + axis_{name}.position - 1"
        joins += f" inner join unnest(?) with ordinality as axis_{name} (label, position) on {name} = axis_{name}.label"
    conditions = " and ".join([f"{value} is not null", *(f"{name} = ?" for name in filters)])
    found = views.database.columns(
        f"select ({position})::bigint as cell, {value}::double as cell_value from {view} {joins} where {conditions}",
        *listed.values(),
        *filters.values(),
    )
    return found["cell"], found["cell_value"], tuple(map(len, listed.values()))


def _filled(view: str, cells: Positions, values: Array, shape: tuple[int, ...], empty: float | None) -> Array:
    array, is_given = np.full(shape, empty or 0, dtype=float), np.zeros(shape, dtype=bool)
    array.ravel()[cells], is_given.ravel()[cells] = values, True
    if np.count_nonzero(is_given) < (len(cells) if empty is not None else max(len(cells), array.size)):
        raise AssertionError(f"{view} does not have exactly one value for each cell")
    return array


def long_table(table_axes: Sequence[Axis], **values: Array) -> dict[str, Column]:
    """One row for each cell of the arrays, whose axes are labelled by `table_axes`.

    >>> table = long_table([{"sex": ["M", "F"]}, {"age": [0, 1]}], deaths=np.eye(2))
    >>> [np.asarray(column).tolist() for column in table.values()]
    [['M', 'M', 'F', 'F'], [0, 1, 0, 1], [1.0, 0.0, 0.0, 1.0]]
    """
    shape = next(iter(values.values())).shape
    table: dict[str, Column] = {}
    for number, (axis, size) in enumerate(zip(table_axes, shape, strict=True)):
        along = [size if other == number else 1 for other in range(len(shape))]
        rows = np.broadcast_to(np.arange(size, dtype=np.int32).reshape(along), shape).ravel()
        for name, given in axis.items():
            column = given if isinstance(given, Labels) else np.asarray(given)
            is_text = isinstance(column, np.ndarray) and column.dtype.kind == "U"
            table[name] = Labels(np.asarray(column), rows) if is_text else column[rows]
    table.update({name: array.ravel() for name, array in values.items()})
    return table


def rows_where(table: Columns, keep: np.ndarray) -> dict[str, Column]:
    """`keep` has the shape of the table's arrays."""
    return {name: column[keep.ravel()] for name, column in table.items()}
