"""A run's rows on their way into a table."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from .database import Database

BATCH_ROWS = 250_000
"""DuckDB compresses an insert on several cores only if it fills several row groups."""


@dataclass(frozen=True)
class Labels:
    """A column of text as positions in a list. DuckDB takes it thirty times faster than an array of strings."""

    texts: np.ndarray
    codes: np.ndarray

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, rows: np.ndarray) -> "Labels":
        return Labels(self.texts, self.codes[rows])

    def __array__(self, dtype: None = None, copy: bool | None = None) -> np.ndarray:
        return self.texts[self.codes]

    def tobytes(self) -> bytes:
        return self.texts.tobytes() + self.codes.tobytes()


Column = np.ndarray | Labels
Columns = Mapping[str, Column]
"""A table in memory: equally long columns by name."""


@dataclass(frozen=True)
class Rows:
    """Rows for a table of the `store` schema, less their `run_id`: arrays, or a query on the run's workspace."""

    table: str
    source: Columns | str
    constants: Mapping[str, object] = field(default_factory=dict)
    """The columns that have one value in all of these rows."""


def merged(contents: Iterable[Rows]) -> Iterator[Rows]:
    """The same rows in fewer parts. An insert costs as much as thousands of rows, and a run has many small ones."""
    waiting: dict[tuple[str, ...], list[Columns]] = {}
    for rows in contents:
        if isinstance(rows.source, str) or (size := _size(rows.source)) >= BATCH_ROWS:
            yield rows
            continue
        columns = {**rows.source, **{name: _repeated(value, size) for name, value in rows.constants.items()}}
        key = (rows.table, *columns)
        waiting.setdefault(key, []).append(columns)
        if sum(map(_size, waiting[key])) >= BATCH_ROWS:
            yield _batch(rows.table, waiting.pop(key))
    yield from (_batch(table, parts) for (table, *_), parts in waiting.items())


def _size(columns: Columns) -> int:
    return len(next(iter(columns.values())))


def _batch(table: str, parts: Sequence[Columns]) -> Rows:
    return Rows(table, {name: _joined([part[name] for part in parts]) for name in parts[0]})


def _repeated(value: object, size: int) -> Column:
    if isinstance(value, str):
        return Labels(np.array([value]), np.zeros(size, np.int32))
    return np.full(size, np.datetime64(value, "s") if isinstance(value, date) else value)


def _joined(parts: Sequence[Column]) -> Column:
    labels = [part for part in parts if isinstance(part, Labels)]
    if len(labels) < len(parts):
        return np.concatenate([np.asarray(part) for part in parts])
    starts = np.cumsum([0, *(len(part.texts) for part in labels)])
    codes = [part.codes + start for part, start in zip(labels, starts, strict=False)]
    return Labels(np.concatenate([part.texts for part in labels]), np.concatenate(codes))


def insert(database: Database, table: str, run_id: int, rows: Rows) -> None:
    constants = {"run_id": run_id, **rows.constants}
    start = f"insert into {table} by name select {', '.join(f'? as {name}' for name in constants)}"
    if isinstance(rows.source, str):
        database.execute(f"{start}, * from ({rows.source})", *constants.values())
        return
    labels = {name: column for name, column in rows.source.items() if isinstance(column, Labels)}
    selected = [f"(?::varchar[])[{name} + 1] as {name}" if name in labels else name for name in rows.source]
    arrays = {**rows.source, **{name: each.codes for name, each in labels.items()}}
    database.connection.register("result_rows", arrays)
    database.execute(
        f"{start}, {', '.join(selected)} from result_rows",
        *constants.values(),
        *(each.texts.tolist() for each in labels.values()),
    )
    database.connection.unregister("result_rows")
    arrays.clear()  # DuckDB holds on to it until the transaction ends, and so would keep all of a run in memory.
