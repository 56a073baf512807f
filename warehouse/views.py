"""Building the views and macros in dependency order. They hold no data, so any version may rebuild them."""

import hashlib
from graphlib import TopologicalSorter

from .. import sql
from .database import Database
from .literals import literal

# DuckDB 2 stores if() in a view as a function call, and 1.x clients have no such function unless the file gives it.
_IF_FOR_OLD_CLIENTS = 'create or replace macro main."if"(test, yes, no) as case when test then yes else no end'


def are_current(database: Database, default_settings: str) -> bool:
    return database.value("select fingerprint from meta.build") == _fingerprint(default_settings)


def build(database: Database, default_settings: str) -> None:
    """Replace the product's views and macros, inside the caller's transaction. Users' own objects stay."""
    for name in database.values("select name from meta.models order by position desc"):
        database.execute(f"drop {'macro' if name.startswith('macros.') else 'view'} if exists {name}")
    database.execute("delete from meta.models; delete from meta.build")
    database.execute("insert into meta.build values (?, ?)", _fingerprint(default_settings), default_settings)
    for schema in sql.SCHEMAS:
        database.execute(f"create schema if not exists {schema}")

    database.execute(_IF_FOR_OLD_CLIENTS)

    models = {model.name: model for model in sql.models()}
    needs = {name: sorted(references(model) & models.keys() - {name}) for name, model in models.items()}
    comments = sql.column_comments()
    order = [models[name] for name in TopologicalSorter(needs).static_order()]
    # DuckDB binds a new view through every view under it, at each mention, which is slow for deep ones. So each is
    # first an empty stand-in with its columns, and the real ones replace those from the top down.
    columns = {model.name: _create_stand_in(database, model) for model in order}
    for model in reversed(order):
        if not model.is_macro:
            _create_view(database, model, columns[model.name], comments)
    for position, model in enumerate(order):
        database.execute(
            "insert into meta.models values (?, ?, ?, ?, ?, ?, ?)",
            *(position, model.name, model.sql, needs[model.name], model.is_inline, model.severity, model.scope),
        )


def references(model: sql.Model) -> set[str]:
    """The qualified names of the tables, views and macros that a model uses."""
    import sqlglot  # Slow to import, and needed only when the views change.
    from sqlglot import exp

    tree = sqlglot.parse_one(model.sql, dialect="duckdb")
    tables = {f"{table.db}.{table.name}" for table in tree.find_all(exp.Table) if table.db}
    calls = {f"{dot.this.name}.{dot.expression.name}" for dot in tree.find_all(exp.Dot)}
    return tables | calls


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


def _create_view(database: Database, model: sql.Model, columns: list[str], comments: dict[str, str]) -> None:
    database.execute(f"create or replace view {model.name} as {model.sql}")
    database.execute(f"comment on view {model.name} is {literal(model.comment)}")
    for column in columns if model.schema in sql.PUBLIC_LAYERS else ():
        comment = (comments | model.column_comments)[column]
        database.execute(f'comment on column {model.name}."{column}" is {literal(comment)}')


def _fingerprint(default_settings: str) -> str:
    return hashlib.sha256((sql.fingerprint() + default_settings).encode()).hexdigest()
