"""Storing a run: all of it in one transaction, and never again."""

import hashlib
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field, replace
from datetime import date
from uuid import uuid4

from .database import Database, product_version, utc_now
from .rows import Rows, insert, merged

PARTS_AHEAD = 4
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
class NewRun:
    header: RunHeader
    contents: Iterable[Rows]
    """Read once, in another thread. An iterator may compute them meanwhile, if it leaves the database alone."""
    warnings: Sequence[tuple[str, str]]
    """The check and the message of each."""
    files: Mapping[str, bytes] = field(default_factory=dict)
    """The content of each file that its settings name, by setting."""


def store_runs(database: Database, runs: Sequence[NewRun]) -> None:
    """Write all the runs, or none."""
    database.leave_earlier_rows()
    with database.transaction():
        for run in runs:
            _store(database, run)


def held_outside_workspace(database: Database, rows: Rows) -> Rows:
    """A query's rows, copied to a temporary table so that the workspace can close."""
    name = f"held_{uuid4().hex}"
    database.execute(f"create temp table {name} as {rows.source}")
    return replace(rows, source=f"from {name}")


def result_tables(database: Database) -> list[str]:
    return [table for table in _tables(database) if table not in NOT_RESULTS]


def store_aside(database: Database, run_id: int, run: NewRun) -> None:
    """Put its figures in temporary tables, named as those of `store` with `aside_` before."""
    tables = result_tables(database)
    for table in tables:
        database.execute(f"create or replace temp table aside_{table} as from warehouse.store.{table} limit 0")
    _write(database, "temp.main.aside_", run_id, (rows for rows in run.contents if rows.table in tables))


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
    result_hash = _write(database, "warehouse.store.", run_id, run.contents)
    for table, pairs in (("warnings", run.warnings), ("files", run.files.items())):
        for pair in pairs:
            database.execute(f"insert into warehouse.store.{table} values (?, ?, ?)", run_id, *pair)
    database.execute("insert into warehouse.store.loads select ?, load_id from staging.loads", run_id)
    database.execute(
        "insert into warehouse.store.runs "
        "select ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, coalesce(max(vintage), 0) from warehouse.store.publications",
        *(run_id, header.kind, header.method, header.scenario, header.period, header.as_of, utc_now()),
        *(header.settings, product_version(), result_hash, header.opening_run),
    )


def _write(database: Database, prefix: str, run_id: int, contents: Iterable[Rows]) -> str:
    """Returns a digest of the arrays, which hold every result. The queries only copy what the run read."""
    digest = hashlib.sha256()

    def digested(rows: Rows) -> Rows:
        if not isinstance(rows.source, str):
            digest.update(f"{rows.table} {rows.constants}".encode())
            for name, column in rows.source.items():
                digest.update(name.encode())
                digest.update(column.tobytes())
        return rows

    with closing(_computed_ahead(map(digested, merged(contents)))) as parts:
        for rows in parts:
            insert(database, prefix + rows.table, run_id, rows)
    return digest.hexdigest()


def _computed_ahead(contents: Iterator[Rows]) -> Generator[Rows, None, None]:
    """The next few parts are computed while one is written."""
    with ThreadPoolExecutor(1) as background:
        coming = deque(background.submit(next, contents, None) for _ in range(PARTS_AHEAD))
        while rows := coming.popleft().result():
            coming.append(background.submit(next, contents, None))
            yield rows
