"""What each view depends on, as its SQL shows."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from .. import sql
from .database import Database

TABLE_SCHEMAS = ("meta", "raw", "store")


@dataclass(frozen=True)
class Definition:
    """A view or a macro, with what it reads directly. Its fields are columns of `meta.models`."""

    definition: str
    is_inline: bool
    depends_on: list[str]
    """Views and macros."""
    tables: list[str]
    variables: list[str]
    used_columns: list[str]
    """Those of its views' columns that can reach its result."""


def stored_definitions(database: Database) -> dict[str, Definition]:
    """In dependency order."""
    models = database.rows(
        "select name, definition, is_inline, depends_on, tables, variables, used_columns "
        "from warehouse.meta.models order by position"
    )
    return {name: Definition(*definition) for name, *definition in models}


def references(model: sql.Model) -> set[str]:
    """The qualified names of the tables, views and macros that a model uses."""
    import sqlglot  # Slow to import, and needed only when the views change.
    from sqlglot import exp

    tree = sqlglot.parse_one(model.sql, dialect="duckdb")
    tables = {f"{table.db}.{table.name}" for table in tree.find_all(exp.Table) if table.db}
    calls = {f"{dot.this.name}.{dot.expression.name}" for dot in tree.find_all(exp.Dot)}
    return (tables | calls) - {model.name}


def derive(model: sql.Model, used: Collection[str], columns: Mapping[str, Collection[str]]) -> Definition:
    """`used` are its references, and `columns` those of every model.

    A column that it neither names nor returns cannot change its rows, unless it takes columns by a pattern or by
    their position. A test binds every view against only the columns that are found here.
    """
    views = sorted(name for name in used if name in columns)
    offered = {column for name in views for column in columns[name]}
    is_unnamed = re.search(r"\b(columns\s*\(|natural\s+\w*\s*join|unpivot\b)", model.sql)
    named = {*re.findall(r"\w+", model.sql), *columns[model.name]}
    return Definition(
        definition=model.sql,
        is_inline=model.is_inline,
        depends_on=views,
        tables=sorted(name for name in used if name.partition(".")[0] in TABLE_SCHEMAS),
        variables=sorted(set(re.findall(r"getvariable\('(\w+)'\)", model.sql))),
        used_columns=sorted(offered if is_unnamed else offered & named),
    )


def under(definitions: Mapping[str, Definition], names: Iterable[str]) -> dict[str, Definition]:
    """Those of these names that it has, and all that they rest on."""
    found, left = {}, list(names)
    while left:
        if (name := left.pop()) in definitions and name not in found:
            found[name] = definitions[name]
            left += definitions[name].depends_on
    return found
