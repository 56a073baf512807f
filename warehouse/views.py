"""Building the views and macros in dependency order. They hold no data, so any version may rebuild them."""

import hashlib
from graphlib import TopologicalSorter

from .. import sql
from .database import Database, literal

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
    for schema in sql.LAYERS:
        database.execute(f"create schema if not exists {schema}")

    database.execute(_IF_FOR_OLD_CLIENTS)

    models = {model.name: model for model in sql.models()}
    needs = {name: sorted(references(model) & models.keys() - {name}) for name, model in models.items()}
    comments = sql.column_comments()
    for position, name in enumerate(TopologicalSorter(needs).static_order()):
        model = models[name]
        _create(database, model, comments)
        database.execute(
            "insert into meta.models values (?, ?, ?, ?, ?, ?, ?)",
            *(position, name, model.sql, needs[name], model.is_inline, model.severity, model.scope),
        )


def references(model: sql.Model) -> set[str]:
    """The qualified names of the tables, views and macros that a model uses."""
    import sqlglot  # Slow to import, and needed only when the views change.
    from sqlglot import exp

    tree = sqlglot.parse_one(model.sql, dialect="duckdb")
    tables = {f"{table.db}.{table.name}" for table in tree.find_all(exp.Table) if table.db}
    calls = {f"{dot.this.name}.{dot.expression.name}" for dot in tree.find_all(exp.Dot)}
    return tables | calls


def _create(database: Database, model: sql.Model, comments: dict[str, str]) -> None:
    if model.is_macro:
        database.execute(model.sql)
        database.execute(f"comment on macro {model.name} is {literal(model.comment)}")
        return
    database.execute(f"create view {model.name} as {model.sql}")
    database.execute(f"comment on view {model.name} is {literal(model.comment)}")
    if model.schema in sql.PUBLIC_LAYERS:
        for column in database.values(
            "select column_name from duckdb_columns() where schema_name || '.' || table_name = ?", model.name
        ):
            comment = (comments | model.column_comments)[column]
            database.execute(f'comment on column {model.name}."{column}" is {literal(comment)}')


def _fingerprint(default_settings: str) -> str:
    return hashlib.sha256((sql.fingerprint() + default_settings).encode()).hexdigest()
