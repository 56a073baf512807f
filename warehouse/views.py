"""Building the views and macros in dependency order. They hold no data, so any version may rebuild them."""

import hashlib
from graphlib import TopologicalSorter

from .. import sql
from . import switches
from .database import Database
from .dependencies import derive, references
from .kept import forget_all
from .literals import literal

# DuckDB 2 stores if() in a view as a function call, and 1.x clients have no such function unless the file gives it.
_IF_FOR_OLD_CLIENTS = 'create or replace macro main."if"(test, yes, no) as case when test then yes else no end'


def are_current(database: Database, default_settings: str) -> bool:
    return database.value("select fingerprint from meta.build") == _fingerprint(default_settings)


def build(database: Database, default_settings: str) -> None:
    """Replace the product's views and macros, inside the caller's transaction. Users' own objects stay."""
    for name in database.values("select name from meta.models order by position desc"):
        database.execute(f"drop {'macro' if name.startswith('macros.') else 'view'} if exists {name}")
        database.execute(f"drop view if exists {switches.live_name(name)}")
    database.execute("delete from meta.models; delete from meta.build")
    database.execute("insert into meta.build values (?, ?)", _fingerprint(default_settings), default_settings)
    for schema in (*sql.SCHEMAS, "live_views"):
        database.execute(f"create schema if not exists {schema}")
    forget_all(database)
    database.execute(_IF_FOR_OLD_CLIENTS)

    models = {model.name: model for model in sql.models()}
    used = {name: references(model) for name, model in models.items()}
    graph = {name: sorted(used[name] & models.keys()) for name in models}
    order = [models[name] for name in TopologicalSorter(graph).static_order()]
    # DuckDB binds a new view through every view under it, at each mention, which is slow for deep ones. So each is
    # first an empty stand-in with its columns, and the real ones replace those from the top down.
    columns = {model.name: _create_stand_in(database, model) for model in order}
    definitions = {model.name: derive(model, used[model.name], columns) for model in order}
    switched, comments = switches.switched(definitions), sql.column_comments()
    for model in reversed(order):
        if model.name in switched:
            database.execute(f"create view {switches.live_name(model.name)} as {model.sql}")
        if not model.is_macro:
            body = switches.switch(model.name, definitions) if model.name in switched else model.sql
            _create_view(database, model, body, columns[model.name], comments)
    for position, model in enumerate(order):
        row = {"position": position, "name": model.name, "severity": model.severity, "scope": model.scope}
        row |= vars(definitions[model.name])
        database.execute(f"insert into meta.models ({', '.join(row)}) values ({'?, ' * len(row)})", *row.values())


def _create_stand_in(database: Database, model: sql.Model) -> list[str]:
    """Returns a view's columns. A macro is made as it is."""
    if model.is_macro:
        database.execute(model.sql)
        database.execute(f"comment on macro {model.name} is {literal(model.comment)}")
        return []
    types = {name: type_ for name, type_, *_ in database.rows(f"describe {model.sql}")}
    empty = ", ".join(f'null::{type_} as "{name}"' for name, type_ in types.items())
    database.execute(f"create view {model.name} as select {empty}")
    return list(types)


def _create_view(database: Database, model: sql.Model, body: str, columns: list[str], comments: dict[str, str]) -> None:
    database.execute(f"create or replace view {model.name} as {body}")
    database.execute(f"comment on view {model.name} is {literal(model.comment)}")
    for column in columns if model.schema in sql.PUBLIC_LAYERS else ():
        comment = (comments | model.column_comments)[column]
        database.execute(f'comment on column {model.name}."{column}" is {literal(comment)}')


def _fingerprint(default_settings: str) -> str:
    return hashlib.sha256((sql.fingerprint() + default_settings).encode()).hexdigest()
