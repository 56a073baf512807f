"""A DuckDB connection with the few ways in which the product reads from it and writes to it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

import duckdb

from .scope import Scope


def product_version() -> str:
    return version("padron")


def utc_now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None, microsecond=0)


class Database:
    def __init__(self, connection: duckdb.DuckDBPyConnection, path: Path | None = None) -> None:
        self.connection = connection
        self.path = path
        """Of the warehouse that is attached."""
        self.pinned = Scope()

    def pin(self, scope: Scope) -> None:
        """Set its variables for this connection, and for every workspace that is opened on it."""
        self.pinned |= scope
        self.execute("; ".join(scope.statements()))

    def leave_earlier_rows(self) -> None:
        """Otherwise DuckDB rewrites a table's earlier rows to merge them with new ones, which doubles the time."""
        self.execute("set max_vacuum_tasks = 0")

    def execute(self, statement: str, *parameters: object) -> None:
        self.connection.execute(statement, parameters)

    def rows(self, query: str, *parameters: object) -> list[tuple[Any, ...]]:
        return self.connection.execute(query, parameters).fetchall()

    def row(self, query: str, *parameters: object) -> tuple[Any, ...] | None:
        rows = self.rows(query, *parameters)
        return rows[0] if rows else None

    def value(self, query: str, *parameters: object) -> Any:  # noqa: ANN401
        """The first column of the first row, or None if there are no rows."""
        row = self.row(query, *parameters)
        return None if row is None else row[0]

    def values(self, query: str, *parameters: object) -> list[Any]:
        """The first column."""
        return [row[0] for row in self.rows(query, *parameters)]

    def records(self, query: str, *parameters: object) -> list[dict[str, Any]]:
        result = self.connection.execute(query, parameters)
        names = [column[0] for column in result.description]
        return [dict(zip(names, row, strict=True)) for row in result.fetchall()]

    def columns(self, query: str, *parameters: object) -> dict[str, Any]:
        return self.connection.execute(query, parameters).fetchnumpy()

    @contextmanager
    def transaction(self) -> Iterator[None]:
        self.connection.begin()
        try:
            yield
        except BaseException:
            with suppress(duckdb.Error):  # DuckDB may have rolled back already; the first error is the one to report.
                self.connection.rollback()
            raise
        self.connection.commit()
