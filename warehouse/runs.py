"""Storing a run: all of it in one transaction, and never again."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from uuid import uuid4

import numpy as np

from .database import Columns, Database, product_version, utc_now

SMALL_ROWS = 5000
NOT_RESULTS = ("runs", "loads", "files", "warnings", "hypotheses", "publications")
"""The tables of `store` that say what a run is, and hold none of its figures."""


@dataclass(frozen=True)
class RunHeader:
    kind: str
    method: str
    scenario: str
    period: str
    as_of: date
    settings: str
    opening_run: int | None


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
    files: Mapping[str, bytes] = field(default_factory=dict)
    """The content of each file that its settings name, by setting."""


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


def result_tables(database: Database) -> list[str]:
    return [table for table in _tables(database) if table not in NOT_RESULTS]


def store_aside(database: Database, run_id: int, run: NewRun) -> None:
    """Put its figures in temporary tables, named as those of `store` with `aside_` before."""
    tables = result_tables(database)
    for table in tables:
        database.execute(f"create or replace temp table aside_{table} as from warehouse.store.{table} limit 0")
    for rows in _merged([rows for rows in run.contents if rows.table in tables]):
        _insert(database, run_id, rows, "temp.main.aside_")


def delete_run(database: Database, run_id: int) -> None:
    """Inside the caller's transaction."""
    for table in _tables(database):
        database.execute(f"delete from store.{table} where run_id = ?", run_id)
    database.execute("insert into store.deleted_runs values (?, ?)", run_id, utc_now())


def _tables(database: Database) -> list[str]:
    return database.values(
        "select table_name from duckdb_columns() semi join duckdb_tables() using (table_oid) "
        "where (database_name, schema_name, column_name) = ('warehouse', 'store', 'run_id') order by all"
    )


def _store(database: Database, run: NewRun) -> None:
    used = "select run_id from warehouse.store.runs union all select deleted_id from warehouse.store.deleted_runs"
    header, run_id = run.header, database.value(f"select coalesce(max(run_id), 0) + 1 from ({used})")
    for rows in _merged(run.contents):
        _insert(database, run_id, rows, "warehouse.store.")
    for table, pairs in (("warnings", run.warnings), ("files", run.files.items())):
        for pair in pairs:
            database.execute(f"insert into warehouse.store.{table} values (?, ?, ?)", run_id, *pair)
    database.execute("insert into warehouse.store.loads select ?, load_id from staging.loads", run_id)
    database.execute(
        "insert into warehouse.store.runs "
        "select ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, coalesce(max(vintage), 0) from warehouse.store.publications",
        *(run_id, header.kind, header.method, header.scenario, header.period, header.as_of, utc_now()),
        *(header.settings, product_version(), result_hash(run.contents), header.opening_run),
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


def _insert(database: Database, run_id: int, rows: Rows, prefix: str) -> None:
    constants = {"run_id": run_id, **rows.constants}
    insert = f"insert into {prefix}{rows.table} by name select {', '.join(f'? as {name}' for name in constants)}, *"
    if isinstance(rows.source, str):
        database.execute(f"{insert} from ({rows.source})", *constants.values())
        return
    database.connection.register("result_rows", dict(rows.source))
    database.execute(f"{insert} from result_rows", *constants.values())
    database.connection.unregister("result_rows")
