"""Storing a run: all of it in one transaction, and never again."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from .database import Columns, Database, product_version, utc_now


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


def store_run(
    database: Database, header: RunHeader, contents: Sequence[Rows], warnings: Sequence[tuple[str, str]]
) -> int:
    """Write the run, with each warning's check and message, and return its number."""
    # Otherwise DuckDB rewrites the earlier runs' rows to merge them with these, which doubles the time.
    database.execute("set max_vacuum_tasks = 0")
    with database.transaction():
        run_id = database.value("select coalesce(max(run_id), 0) + 1 from warehouse.store.runs")
        for rows in contents:
            _insert(database, run_id, rows)
        for check_name, message in warnings:
            database.execute("insert into warehouse.store.warnings values (?, ?, ?)", run_id, check_name, message)
        database.execute("insert into warehouse.store.loads select ?, load_id from staging.loads", run_id)
        database.execute(
            "insert into warehouse.store.runs values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            *(run_id, header.kind, header.method, header.scenario, header.period, header.as_of, utc_now()),
            *(header.settings, product_version(), result_hash(contents)),
        )
    return run_id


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
