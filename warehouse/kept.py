"""Views' rows, remembered by a key of all that they were computed from.

A row is found only by the key of the present inputs, so there is nothing to invalidate: old keys are just never asked
for again. What a command computes stays in memory until the command has succeeded, and is then written to the file.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

import duckdb

from . import switches
from .database import Database, product_version
from .dependencies import Definition, stored_definitions
from .digests import Content, digest, table_versions

MAX_ROWS = 3_000_000
"""A view with more is not written to the file."""
KEYS_PER_VIEW = 4
"""The latest are kept: enough for an estimate's and a projection's rows, and for a plain connection's after each."""


@dataclass(frozen=True)
class Entry:
    model: str
    content: Content


def table_name(content: Content) -> str:
    return f"kept_rows.rows_{content.digest}"


def forget_all(database: Database) -> None:
    """Inside the caller's transaction."""
    switches.point(database, {})
    database.execute("delete from warehouse.meta.kept")
    _drop_unlisted(database)


class KeptRows:
    """Those in the file, and those that one command has computed."""

    def __init__(self, database: Database) -> None:
        self._database = database
        entries = database.rows(
            "select key, model, digest, row_count, column_digests from warehouse.meta.kept order by last_used, key"
        )
        self._entries = {
            key: Entry(model, Content(rows, count, json.loads(columns))) for key, model, rows, count, columns in entries
        }
        self._listed = set(self._entries)
        self.sizes = {entry.model: entry.content.row_count for entry in self._entries.values()}
        """How many rows each view had when it was last used."""
        self._in_file = set(_tables(database))
        self._in_memory: dict[str, tuple[str, Content]] = {}
        self._large: dict[str, tuple[str, Content]] = {}
        """Each view's latest rows that are too many to write. The next scenario may still want them."""
        self._used: dict[str, Entry] = {}
        self._salt = (product_version(), duckdb.__version__)

    def key(self, name: str, *inputs: object) -> str:
        return digest(self._salt, name, inputs)

    def find(self, key: str) -> tuple[Content, str] | None:
        """The rows, and the table that has them."""
        if not (entry := self._entries.get(key)):
            return None
        self._used[key], table = entry, table_name(entry.content)
        if table in self._in_file:
            return entry.content, f"warehouse.{table}"
        source, content = self._in_memory.get(table) or self._large.get(entry.model) or ("", None)
        return (entry.content, source) if content == entry.content else None

    def add(self, key: str, model: str, content: Content, source: str) -> None:
        """`source` is the table in memory that has the rows."""
        self._entries[key] = self._used[key] = Entry(model, content)
        self.sizes[model] = content.row_count
        if content.row_count > MAX_ROWS:
            if model in self._large:
                self._database.execute(f"drop table {self._large[model][0]}")
            self._large[model] = source, content
        elif table_name(content) not in self._in_file:
            self._in_memory.setdefault(table_name(content), (source, content))

    def release_large(self) -> None:
        """Free the memory of the rows that will not be written. No workspace may be open."""
        while self._large:
            self._database.execute(f"drop table {self._large.popitem()[1][0]}")

    def save(self, served: dict[str, Content]) -> None:
        """Write what is new, drop what is old, and have plain connections read the `served` views from it."""
        self.release_large()
        tables = {name: table_name(content) for name, content in served.items() if content.row_count <= MAX_ROWS}
        with self._database.transaction():
            for table, (source, _) in self._in_memory.items():
                self._database.execute(f"create table warehouse.{table} as from {source}")
            self._list_used()
            _drop_unlisted(self._database)
            switches.point(self._database, tables)

    def _list_used(self) -> None:
        """In `meta.kept`, where they take the place of the keys that have gone unused longest."""
        database, new = self._database, {key: entry for key, entry in self._used.items() if key not in self._listed}
        now = database.value("select coalesce(max(last_used), 0) + 1 from warehouse.meta.kept")
        database.execute(
            "update warehouse.meta.kept set last_used = ? where key in (select unnest(?))", now, list(self._used)
        )
        database.execute(
            "insert into warehouse.meta.kept select unnest(?), unnest(?), unnest(?), unnest(?), unnest(?), ?",
            list(new),
            [entry.model for entry in new.values()],
            [entry.content.digest for entry in new.values()],
            [json.dumps(entry.content.column_digests) for entry in new.values()],
            [entry.content.row_count for entry in new.values()],
            now,
        )
        database.execute(
            """
            delete from warehouse.meta.kept where key in (
                select key from warehouse.meta.kept
                qualify last_used < ? and row_number() over (partition by model order by last_used desc, key) > ?
            )
            """,
            *(now, KEYS_PER_VIEW),
        )


class Writer(Database):
    """A connection that may change the warehouse. A reader, like `verify`, never uses kept rows in a workspace."""

    kept: KeptRows | None = None
    """Set while its workspaces are to use and remember rows."""
    has_written = False
    _versions: dict[str, str] | None = None

    @cached_property
    def definitions(self) -> dict[str, Definition]:
        return stored_definitions(self)

    def versions(self) -> dict[str, str]:
        """Of the tables that the views read."""
        if self._versions is None:
            self._versions = table_versions(self, {name for each in self.definitions.values() for name in each.tables})
        return self._versions

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """From its start, and after it, the views answer from their definitions."""
        self._versions = None
        with super().transaction():
            switches.point(self, {})
            yield
        self.has_written = True


def _tables(database: Database) -> list[str]:
    return database.values(
        "select 'kept_rows.' || table_name from duckdb_tables() where database_name = 'warehouse' "
        "and schema_name = 'kept_rows' and regexp_full_match(table_name, 'rows_[0-9a-f]{32}')"
    )


def _drop_unlisted(database: Database) -> None:
    listed = database.values("select 'kept_rows.rows_' || digest from warehouse.meta.kept")
    for table in set(_tables(database)) - set(listed):
        database.execute(f"drop table warehouse.{table}")
