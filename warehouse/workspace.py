"""The views as one run sees them, each evaluated once.

A view re-evaluates everything under it at every mention, and the register lies under most of them. A workspace makes
the same definitions again in memory, over the warehouse's tables, and keeps each one's rows once it is needed.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

from .. import sql
from .database import Database


@dataclass(frozen=True)
class _Definition:
    sql: str
    depends_on: list[str]
    is_inline: bool


class Workspace:
    def __init__(self, database: Database) -> None:
        self.database = database
        self._pending = {
            name: _Definition(*definition)
            for name, *definition in database.rows(
                "select name, definition, depends_on, is_inline from warehouse.meta.models"
            )
        }

    def evaluate(self, *names: str) -> None:
        """Make these views, and those under them, ready to be queried by their usual names."""
        for name in names:
            definition = self._pending.pop(name, None)
            if definition is None:
                continue
            self.evaluate(*definition.depends_on)
            if name.startswith("macros."):
                self.database.execute(definition.sql)
            else:
                self.database.execute(
                    f"create {'view' if definition.is_inline else 'table'} {name} as {definition.sql}"
                )

    def checks(self, *scopes: str) -> list[tuple[str, Literal["error", "warning"]]]:
        """The name and severity of each check in these scopes."""
        return self.database.rows(
            "select name, severity from warehouse.meta.models where list_contains(?, scope) order by name", scopes
        )


@contextmanager
def workspace(database: Database, variables: Mapping[str, str]) -> Iterator[Workspace]:
    """A workspace whose views see these variables. Inside it, the file's own objects are under `warehouse.`."""
    for name, value in variables.items():
        database.execute(f"set variable {name} = ?", value)
    tables = database.values(
        "select schema_name || '.' || table_name from duckdb_tables() "
        "where database_name = 'warehouse' and schema_name in ('meta', 'raw', 'store')"
    )
    database.execute("attach ':memory:' as workspace; use workspace")
    for schema in ("meta", "raw", "store", *sql.LAYERS):
        database.execute(f"create schema {schema}")
    for table in tables:
        database.execute(f"create view {table} as from warehouse.{table}")
    yield Workspace(database)
    database.execute("use warehouse; detach workspace")
    for name in variables:
        database.execute(f"reset variable {name}")
