"""The views as one run sees them, each evaluated once.

A view re-evaluates everything under it at every mention, and the register lies under most of them. A workspace makes
the same definitions again in memory, over the warehouse's tables, and keeps each one's rows once it is needed.
"""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from graphlib import TopologicalSorter
from queue import Empty, SimpleQueue
from typing import Literal

from .. import sql
from .database import Database
from .errors import PadronError
from .scope import Scope

AT_ONCE = 3
"""Most views are too small to keep several cores busy, so a few are evaluated side by side."""


@dataclass(frozen=True)
class _Definition:
    sql: str
    depends_on: list[str]
    is_inline: bool


class Workspace:
    def __init__(self, database: Database, scope: Scope) -> None:
        self.database = database
        self._scope = database.pinned | scope
        models = "select name, definition, depends_on, is_inline from warehouse.meta.models order by position"
        self._pending = {name: _Definition(*definition) for name, *definition in database.rows(models)}
        self._enter(database)
        macros = [self._pending.pop(name).sql for name in list(self._pending) if name.startswith("macros.")]
        database.execute(";\n".join(macros))
        self._idle: SimpleQueue[Database] = SimpleQueue()

    def evaluate(self, *names: str) -> None:
        """Make these views, and those under them, ready to be queried by their usual names."""
        if not (needed := self._take(names)):
            return
        order = TopologicalSorter({name: needed.keys() & model.depends_on for name, model in needed.items()})
        order.prepare()
        running: dict[Future[None], str] = {}
        with ThreadPoolExecutor(AT_ONCE) as pool:
            while order.is_active():
                running |= {pool.submit(self._create, name, needed[name]): name for name in order.get_ready()}
                for finished in wait(running, return_when=FIRST_COMPLETED).done:
                    finished.result()
                    order.done(running.pop(finished))

    def supply(self, name: str, **columns: Sequence[object]) -> None:
        """Give a view that has no rows of its own these ones, before anything has read it."""
        if name not in self._pending:
            raise AssertionError(f"{name} has been read already")
        self.database.execute(f"create table {name} as {self._pending.pop(name).sql}")
        selected = ", ".join(f"unnest(?) as {column}" for column in columns)
        self.database.execute(f"insert into {name} by name select {selected}", *columns.values())

    def checks(self, *scopes: str) -> list[tuple[str, Literal["error", "warning"]]]:
        """The name and severity of each check in these scopes."""
        return self.database.rows(
            "select name, severity from warehouse.meta.models where list_contains(?, scope) order by name", scopes
        )

    def close(self) -> None:
        while not self._idle.empty():
            self._idle.get().connection.close()
        self.database.execute("use warehouse; detach workspace")
        for name in self._scope.variables().keys() - self.database.pinned.variables().keys():
            self.database.execute(f"reset variable {name}")

    def _take(self, names: Iterable[str]) -> dict[str, _Definition]:
        taken = {}
        for name in names:
            if name in self._pending:
                taken[name] = self._pending.pop(name)
                taken |= self._take(taken[name].depends_on)
        return taken

    def _create(self, name: str, model: _Definition) -> None:
        try:
            cursor = self._idle.get_nowait()
        except Empty:
            self._enter(cursor := Database(self.database.connection.cursor()))
        try:
            kind = "view" if model.is_inline else "table"
            cursor.execute(f"create {kind} {name} as {model.sql}")
        finally:
            self._idle.put(cursor)

    def _enter(self, database: Database) -> None:
        database.execute("; ".join(["use workspace", *self._scope.statements()]))


@contextmanager
def workspace(database: Database, scope: Scope) -> Iterator[Workspace]:
    """A workspace whose views have this scope. Inside it, the file's own objects are under `warehouse.`."""
    tables = database.values(
        "select schema_name || '.' || table_name from duckdb_tables() "
        "where database_name = 'warehouse' and schema_name in ('meta', 'raw', 'store')"
    )
    schemas = [f"create schema workspace.{schema}" for schema in ("meta", "raw", "store", *sql.SCHEMAS)]
    mirrors = [f"create view workspace.{table} as from warehouse.{table}" for table in tables]
    database.execute("; ".join(["attach ':memory:' as workspace", *schemas, *mirrors]))
    views = Workspace(database, scope)
    try:
        yield views
    except PadronError:
        views.close()  # A refusal leaves the connection fit for the next run.
        raise
    views.close()
