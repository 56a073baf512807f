"""Storing a run: all of it in one transaction, and never again."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from uuid import uuid4

import numpy as np

from .database import Columns, Database, product_version, utc_now

SMALL_ROWS = 5000


@dataclass(frozen=True)
class RunHeader:
    kind: str
    method: str
    scenario: str
    period: str
    as_of: date
    settings: str


@dataclass(frozen=True)
class Rows:
    """Rows for a table of the `store` schema, less their `run_id`: arrays, or a query on the run's workspace."""

    table: str
    source: Columns | str
    constants: Mapping[str, object] = field(default_factory=dict)
    """The columns that have one value in all of these rows."""


@dataclass(frozen=True)
class NewRun:
    header: RunHeader
    contents: Sequence[Rows]
    warnings: Sequence[tuple[str, str]]
    """The check and the message of each."""


def store_runs(database: Database, runs: Sequence[NewRun]) -> None:
    """Write all the runs, or none."""
    # Otherwise DuckDB rewrites the earlier runs' rows to merge them with these, which doubles the time.
    database.execute("set max_vacuum_tasks = 0")
    with database.transaction():
        for run in runs:
            _store(database, run)


def held_outside_workspace(database: Database, contents: Sequence[Rows]) -> list[Rows]:
    """The same rows, with those of queries copied to temporary tables, so that the workspace can close."""

    def held(rows: Rows) -> Rows:
        name = f"held_{uuid4().hex}"
        database.execute(f"create temp table {name} as {rows.source}")
        return replace(rows, source=f"from {name}")

    return [held(rows) if isinstance(rows.source, str) else rows for rows in contents]


def _store(database: Database, run: NewRun) -> None:
    header, run_id = run.header, database.value("select coalesce(max(run_id), 0) + 1 from warehouse.store.runs")
    for rows in _merged(run.contents):
        _insert(database, run_id, rows)
    for check_name, message in run.warnings:
        database.execute("insert into warehouse.store.warnings values (?, ?, ?)", run_id, check_name, message)
    database.execute("insert into warehouse.store.loads select ?, load_id from staging.loads", run_id)
    database.execute(
        "insert into warehouse.store.runs values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        *(run_id, header.kind, header.method, header.scenario, header.period, header.as_of, utc_now()),
        *(header.settings, product_version(), result_hash(run.contents)),
    )


def _merged(contents: Sequence[Rows]) -> Iterator[Rows]:
    """The same rows in fewer parts. An insert costs as much as thousands of rows, and a run has many small ones."""
    small: dict[tuple[str, ...], list[Columns]] = {}
    for rows in contents:
        if isinstance(rows.source, str) or (size := len(next(iter(rows.source.values())))) > SMALL_ROWS:
            yield rows
            continue
        constants = {
            name: np.datetime64(value, "s") if isinstance(value, date) else value
            for name, value in rows.constants.items()
        }
        columns = {**rows.source, **{name: np.full(size, value) for name, value in constants.items()}}
        small.setdefault((rows.table, *columns), []).append(columns)
    for (table, *names), parts in small.items():
        yield Rows(table, {name: np.concatenate([part[name] for part in parts]) for name in names})


def result_hash(contents: Sequence[Rows]) -> str:
    """A digest of the arrays, which hold every result. The queries only copy what the run read."""
    digest = hashlib.sha256()
    for rows in contents:
        if isinstance(rows.source, Mapping):
            digest.update(f"{rows.table} {rows.constants}".encode())
            for name, column in rows.source.items():
                digest.update(name.encode())
                digest.update(column.tobytes())
    return digest.hexdigest()


def _insert(database: Database, run_id: int, rows: Rows) -> None:
    constants = {"run_id": run_id, **rows.constants}
    insert = (
        f"insert into warehouse.store.{rows.table} by name select {', '.join(f'? as {name}' for name in constants)}, *"
    )
    if isinstance(rows.source, str):
        database.execute(f"{insert} from ({rows.source})", *constants.values())
        return
    database.connection.register("result_rows", dict(rows.source))
    database.execute(f"{insert} from result_rows", *constants.values())
    database.connection.unregister("result_rows")
