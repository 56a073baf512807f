"""Digests of what a view reads, and of the rows that it gives. Equal digests mean equal rows."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from .database import Database


@dataclass(frozen=True)
class Content:
    """A view's rows. For a macro or an inline view, which hold none, the digest is that of what it reads."""

    digest: str
    row_count: int = 0
    column_digests: Mapping[str, str] = field(default_factory=dict)
    """Of a view of one row, like the settings, so that a change matters only to the views that use that column."""

    def as_read(self, columns: Iterable[str]) -> object:
        return [(name, self.column_digests.get(name)) for name in columns] if self.column_digests else self.digest


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


def content_of(database: Database, table: str) -> Content:
    """Whatever the order of its rows."""
    result = database.connection.execute(f"from {table} limit 2")
    types = {name: str(type_) for name, type_, *_ in result.description}
    if len(rows := result.fetchall()) < 2:
        columns = {name: digest(types[name], value) for row in rows for name, value in zip(types, row, strict=True)}
        return Content(digest(types, rows), len(rows), columns)
    # DuckDB hashes an empty list like a null, and mixes columns too weakly for a sum unless it hashes them again.
    values = ", ".join(f'"{name}"' + "::varchar" * type_.endswith(("]", ")")) for name, type_ in types.items())
    count, total = database.rows(f"select count(*), sum(hash(hash({values}))) from {table}")[0]
    return Content(digest(types, count, total), count)


def table_versions(database: Database, tables: Iterable[str]) -> dict[str, str]:
    """Something that changes whenever the table does.

    The tables of `raw` only gain rows. Those of `store` change only with a run, a publication or a backtest, and a
    run's number is never used again. Those of `meta` change only when the views are built, which drops all kept rows.
    """
    runs = """
        select [
            (select list(run_id order by run_id)::varchar from warehouse.store.runs),
            (select count(*)::varchar from warehouse.store.publications),
            (select count(*)::varchar from warehouse.store.backtests)
        ]::varchar
    """
    raw = [name for name in tables if name.startswith("raw.")]
    queries = [runs, *(f"select count(*)::varchar from warehouse.{name}" for name in raw)]
    of_store, *counts = database.rows(f"select {', '.join(f'({query})' for query in queries)}")[0]
    return {name: of_store * name.startswith("store.") for name in tables} | dict(zip(raw, counts, strict=True))
