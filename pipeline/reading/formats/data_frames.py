"""A pandas DataFrame or Series, as a table like a file's. The user's object is never changed."""

import hashlib
import json
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...errors import InputError
from . import limits
from .frame_columns import TypedColumn, label_text, typed_column
from .table import TOP_ROWS, FrameTable

Frame = pd.DataFrame | pd.Series


@dataclass(kw_only=True)
class DataFrameTable(FrameTable):
    index: pd.Index
    """The user's, with its blank rows."""
    positions: np.ndarray
    """Of each of `rows` in `index`."""
    digest: str

    def checksum(self) -> str:
        """Of the headings and cells as they are read, so the dtypes that hold them and any row numbers do not count."""
        return self.digest

    def locate(self, row: int) -> str:
        position = int(self.positions[row - 1])
        label = self.index[position]
        text = f"({', '.join(map(label_text, label))})" if isinstance(label, tuple) else label_text(label)
        return f"index {text}" if text == str(position) else f"index {text} (position {position})"


def read_frame(given: Frame, name: str) -> DataFrameTable:
    """The index's levels come first, as columns. The columns' levels are the rows of the header."""
    frame = given.to_frame("value" if given.name is None else given.name) if isinstance(given, pd.Series) else given
    limits.check_cells(name, 1, frame.shape[1])
    levels = [frame.columns.get_level_values(level) for level in range(frame.columns.nlevels)]
    if any(level.hasnans for level in levels):
        raise InputError(f"{name} has a column whose label is missing (NaN). Give it one, such as 'unknown'.")
    stubs = _index_columns(frame)
    header = [
        [*(label_text(stub.name) if number == 0 else "" for stub in stubs), *map(label_text, level)]
        for number, level in enumerate(levels)
    ]
    given_columns = [*stubs, *(column for _, column in frame.items())]
    columns = [_typed(column, name) for column in given_columns]
    rows = pd.DataFrame({position: column.values for position, column in enumerate(columns)}, copy=False)
    # Without blank rows, a row has the same number here and in every reader.
    positions = np.flatnonzero(rows.notna().any(axis="columns"))
    if not len(positions):
        raise InputError(f"{name} is empty. It needs at least one row with values.")
    rows = rows if len(positions) == len(rows) else rows.iloc[positions]
    level_headings = [label_text(level.name) for level in levels]
    content = json.dumps([header, level_headings, [column.digest for column in columns]])
    table = DataFrameTable(
        name,
        "DataFrame" + ", without the levels of its index that number its rows" * bool(_row_numbers(frame.index)),
        header + [list(map(label_text, row)) for row in rows.head(TOP_ROWS).astype(object).to_numpy()],
        has_header=True,
        level_headings=level_headings,
        has_typed_numbers=True,
        types=[column.sql_type for column in columns],
        rows=rows,
        index=frame.index,
        positions=positions,
        digest=hashlib.sha256(content.encode()).hexdigest(),
    )
    for column in given_columns:
        if isinstance(column.dtype, pd.DatetimeTZDtype):
            table.note(f"The times of {label_text(column.name) or 'index'} are read as days in {column.dtype.tz}.")
    return table


def _typed(column: pd.Series, name: str) -> TypedColumn:
    try:
        return typed_column(column)
    except UnicodeEncodeError:
        raise InputError(
            f"{name} has text that is not valid Unicode in {label_text(column.name) or 'its index'}. Read its source "
            "again with the right encoding."
        ) from None
    except OverflowError:
        raise InputError(
            f"{name} has a number too large to be a figure in {label_text(column.name) or 'its index'}. Correct it."
        ) from None


def _row_numbers(index: pd.Index) -> list[int]:
    """The levels with no name that hold whole numbers, as filtering and concatenating leave them."""
    return [
        level
        for level, name in enumerate(index.names)
        if name is None and index.get_level_values(level).inferred_type in ("integer", "empty")
    ]


def _index_columns(frame: pd.DataFrame) -> list[pd.Series]:
    """The index's levels, but for row numbers and for those that `set_index(drop=False)` left as columns too."""
    numbers = _row_numbers(frame.index)
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels) if level not in numbers]
    return [
        pd.Series(level)
        for level in levels
        if not any(label == level.name and level.equals(pd.Index(column)) for label, column in frame.items())
    ]
