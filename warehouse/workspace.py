"""The views as one run sees them, each evaluated once at most.

A view re-evaluates everything under it at every mention, and the register lies under most of them. A workspace makes
the same definitions again in memory, over the warehouse's tables, and holds each one's rows once it is needed. Where
the connection uses kept rows, a view whose inputs have been met before is not evaluated at all.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from graphlib import TopologicalSorter
from queue import Empty, SimpleQueue
from typing import Literal
from uuid import uuid4

from .. import sql
from .database import Database
from .dependencies import TABLE_SCHEMAS, Definition, stored_definitions, under
from .digests import Content, content_of
from .errors import PadronError
from .kept import Writer
from .scope import Scope

AT_ONCE = 3
"""Most views are too small to keep several cores busy, so a few are evaluated side by side."""
SHARED_SCHEMAS = (*TABLE_SCHEMAS, "macros")


class Workspace:
    def __init__(self, database: Database, scope: Scope) -> None:
        self.database = database
        self._name = f"workspace_{uuid4().hex}"
        self._scope = database.pinned | scope
        self._variables = self._scope.variables()
        self._kept, self._versions = None, {}
        if isinstance(database, Writer) and database.kept:
            self._kept, self._versions = database.kept, database.versions()
        self._pending = dict(database.definitions) if isinstance(database, Writer) else stored_definitions(database)
        self._contents: dict[str, Content] = {}
        self._unsent: dict[str, tuple[str, list[str]]] = {}
        """The views that are yet to be made: the statement of each, and the views that it names."""
        self._idle: SimpleQueue[Database] = SimpleQueue()
        schemas = [f"create schema {self._name}.{name}" for name in sql.SCHEMAS if name not in SHARED_SCHEMAS]
        database.execute("; ".join([f"attach ':memory:' as {self._name}", *schemas]))
        self._enter(database)

    def evaluate(self, *names: str) -> None:
        """Make these views, and those under them, ready to be queried by their usual names."""
        self._resolve(names, lambda name: True)
        self._send(list(self._unsent))

    def contents(self, names: Collection[str], may_compute: Callable[[str], bool]) -> dict[str, Content]:
        """Of those among these views that are kept, or can be had by computing only what may be."""
        self._resolve(names, may_compute)
        return {name: self._contents[name] for name in names if name in self._contents}

    def supply(self, name: str, **columns: Sequence[object]) -> None:
        """Give a view that has no rows of its own these ones, before anything has read it."""
        if name not in self._pending:
            raise AssertionError(f"{name} has been read already")
        self.database.execute(f"create table {name} as {self._pending.pop(name).definition}")
        selected = ", ".join(f"unnest(?) as {column}" for column in columns)
        self.database.execute(f"insert into {name} by name select {selected}", *columns.values())
        self._contents[name] = content_of(self.database, name)

    def checks(self, *scopes: str) -> list[tuple[str, Literal["error", "warning"]]]:
        """The name and severity of each check in these scopes."""
        return self.database.rows(
            "select name, severity from warehouse.meta.models where list_contains(?, scope) order by name", scopes
        )

    def close(self) -> None:
        """Rows that are to be kept stay in memory until the connection closes."""
        while not self._idle.empty():
            self._idle.get().connection.close()
        resets = [f"reset variable {name}" for name in self._variables.keys() - self.database.pinned.variables()]
        self.database.execute("; ".join(["use warehouse", *resets, *[f"detach {self._name}"] * (not self._kept)]))

    def _resolve(self, names: Collection[str], may_compute: Callable[[str], bool]) -> None:
        needed = under(self._pending, names)
        order = TopologicalSorter({name: needed.keys() & model.depends_on for name, model in needed.items()})
        order.prepare()
        running: dict[Future[Content], tuple[str, str]] = {}
        with ThreadPoolExecutor(AT_ONCE) as pool:
            while (ready := order.get_ready()) or running:
                for name in ready:
                    key = self._key(name, model := self._pending.pop(name))
                    if self._find(name, model, key):
                        order.done(name)
                    elif may_compute(name):
                        self._send(model.depends_on)
                        running[pool.submit(self._compute, name, model)] = name, key
                for finished in () if ready else wait(running, return_when=FIRST_COMPLETED).done:
                    name, key = running.pop(finished)
                    self._contents[name] = finished.result()
                    if self._kept:
                        self._kept.add(key, name, self._contents[name], f"{self._name}.{name}")
                    order.done(name)

    def _key(self, name: str, model: Definition) -> str:
        """Of everything that its rows depend on."""
        if not self._kept:
            return ""
        return self._kept.key(
            name,
            [self._variables.get(variable) for variable in model.variables],
            [self._versions[table] for table in model.tables],
            [self._contents[view].as_read(model.used_columns) for view in model.depends_on],
        )

    def _find(self, name: str, model: Definition, key: str) -> bool:
        """Whether it needs no evaluation."""
        if name.startswith("macros."):
            self._contents[name] = Content(key)
        elif model.is_inline:
            self._contents[name] = Content(key)
            self._unsent[name] = f"create view {name} as {model.definition}", model.depends_on
        elif found := self._kept and self._kept.find(key):
            self._contents[name], table = found
            self._unsent[name] = f"create view {name} as from {table}", []
        return name in self._contents

    def _send(self, names: Iterable[str]) -> None:
        if statements := list(self._statements(names)):
            self.database.execute(";\n".join(statements))

    def _statements(self, names: Iterable[str]) -> Iterator[str]:
        for name in names:
            if name in self._unsent:
                statement, named = self._unsent.pop(name)
                yield from self._statements(named)
                yield statement

    def _compute(self, name: str, model: Definition) -> Content:
        try:
            cursor = self._idle.get_nowait()
        except Empty:
            self._enter(cursor := Database(self.database.connection.cursor()))
        try:
            cursor.execute(f"create table {name} as {model.definition}")
            return content_of(cursor, name) if self._kept else Content("")
        finally:
            self._idle.put(cursor)

    def _enter(self, database: Database) -> None:
        path = ",".join([f"{self._name}.main", *(f"warehouse.{schema}" for schema in SHARED_SCHEMAS)])
        database.execute("; ".join([f"set search_path = '{path}'", *self._scope.statements()]))


@contextmanager
def workspace(database: Database, scope: Scope) -> Iterator[Workspace]:
    """A workspace whose views have this scope. Inside it, the file's own views are under `warehouse.`."""
    views = Workspace(database, scope)
    try:
        yield views
    except PadronError:
        views.close()  # A refusal leaves the connection fit for the next run.
        raise
    views.close()
