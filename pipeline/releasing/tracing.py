"""`padron lineage`: which stored columns a view's column is computed from."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache

import sqlglot
from sqlglot import exp
from sqlglot.optimizer import Scope, traverse_scope
from sqlglot.optimizer.qualify import qualify

from ...warehouse.database import Database
from ..errors import InputError
from ..session import PathLike, connect

PROJECTED = (
    "population",
    "components",
    "restated",
    "events",
    "births",
    "internal_flows",
    "foreign_flows",
    "indicators",
    "life_tables",
    "detailed_moves",
    "detailed_patterns",
    "sources",
    "area_intervals",
)
"""The stored tables whose figures the projector computes."""
COMBINED_INPUTS = (
    *("workings.counted_cells.events", "staging.birth_details.births", "staging.deaths.deaths"),
    *("staging.recent_moves.migrants", "staging.recent_pairs.migrants"),
)
COPIED = {
    "store.monthly_flows.registered": "rates.monthly_flows.registered",
    "store.monthly_flows.coefficient": "rates.monthly_flows.coefficient",
    "store.monthly_flows.estimate": "rates.monthly_flows.estimate",
    "store.monthly_foreign_flows.immigration": "rates.monthly_migration.migrants",
    "store.monthly_foreign_flows.emigration": "rates.monthly_migration.migrants",
}


@dataclass(frozen=True)
class Lineage:
    """Where a column's values come from. Columns that only filter, join or group rows are not in it."""

    column: str
    sources: dict[str, tuple[str, ...]]
    """For this column and each one behind it, those that it is computed from directly."""

    @property
    def raw_columns(self) -> tuple[str, ...]:
        return tuple(sorted(name for name in self.sources if name.startswith("raw.")))


def lineage(column: str, *, db: PathLike | None = None) -> Lineage:
    """Trace a column like `rates.fertility.fertility_rate` back to the loaded ones.

    A projected figure comes from the opening stock and from every view that a stored run has read.
    """
    with connect(db, "read") as database:
        catalogue = _Catalogue(database)
    name = column.strip().lower()
    if name not in catalogue.types:
        close = [each for each in catalogue.types if each.startswith(f"{name}.")] or get_close_matches(
            name, catalogue.types, n=3
        )
        raise InputError(
            f"There is no column {column}. Name one like {', '.join(close) or 'rates.fertility.fertility_rate'}."
        )
    sources, waiting = {}, [name]
    while waiting:
        if (current := waiting.pop()) not in sources:
            sources[current] = catalogue.sources(current)
            waiting += sources[current]
    return Lineage(name, sources)


class _Catalogue:
    def __init__(self, database: Database) -> None:
        self.definitions = dict(database.rows("select name, definition from meta.models"))
        columns = database.rows(
            "select schema_name, table_name, column_name, data_type from duckdb_columns() "
            "where database_name = 'warehouse' order by schema_name, table_name, column_index"
        )
        self.types = {".".join(row[:3]): row[3] for row in columns}
        self.schema: dict = {}
        for schema, table, column, _ in columns:
            self.schema.setdefault(schema, {}).setdefault(table, {})[column] = "unknown"
        read = database.values("select assumption from store.assumptions union select assumption from store.pair_rates")
        read += COMBINED_INPUTS * database.value("select count(*) > 0 from store.sources")
        self.projector_inputs = ("staging.stocks.population", *sorted(self.types.keys() & read))
        self.query = cache(lambda view: _Query(self.definitions[view], self.schema))

    def sources(self, name: str) -> tuple[str, ...]:
        view, _, column = name.rpartition(".")
        if view in self.definitions:
            # A run's stock may stand in for a loaded one, and following it there would make everything a source.
            sources = self.query(view).sources(column)
            return tuple(each for each in sources if not each.startswith("staging.opening_stocks."))
        if view.removeprefix("store.") in PROJECTED and self.types[name] == "DOUBLE":
            return self.projector_inputs
        return (COPIED[name],) if name in COPIED else ()


class _Query:
    """A view's SQL, with every column named by its table."""

    def __init__(self, definition: str, schema: dict) -> None:
        # To sqlglot, a macro's call in a schema hides its arguments.
        tree = sqlglot.parse_one(re.sub(r"\bmacros\.", "macro_", definition), dialect="duckdb")
        self.tree = qualify(tree, schema=schema, dialect="duckdb", validate_qualify_columns=False)
        self.scopes = {id(scope.expression): scope for scope in traverse_scope(self.tree)}

    def sources(self, column: str) -> tuple[str, ...]:
        return tuple(sorted(set(self._behind(self.tree, column, set()))))

    def _behind(self, query: exp.Expr, column: str | int, seen: set[tuple[int, str | int]]) -> Iterator[str]:
        """The columns of tables and views behind one of a query's, given by name or position."""
        query = query.unnest() if isinstance(query, exp.Subquery) else query
        if (id(query), column) in seen:
            return
        seen.add((id(query), column))
        if isinstance(query, exp.SetOperation):
            is_placed = isinstance(column, str) and not query.args.get("by_name") and column in query.named_selects
            for part in (query.this, query.expression):
                yield from self._behind(part, query.named_selects.index(str(column)) if is_placed else column, seen)
            return
        chosen = [query]  # Of a function in `from`, such as unnest, every argument counts.
        if isinstance(query, exp.Select):
            chosen = [each for place, each in enumerate(query.selects) if column in (place, each.alias_or_name)]
        windows = {window.name: window for window in query.args.get("windows") or ()}
        chosen += [
            windows[used.alias] for each in chosen for used in each.find_all(exp.Window) if used.alias in windows
        ]
        for found in (found for each in chosen for found in each.find_all(exp.Column)):
            yield from self._of_column(found, seen)

    def _of_column(self, found: exp.Column, seen: set[tuple[int, str | int]]) -> Iterator[str]:
        query = found.find_ancestor(exp.Select)
        scope = self.scopes.get(id(query))
        while scope and found.table not in scope.sources:
            scope = scope.parent
        source = scope.sources[found.table] if scope else None
        if isinstance(source, exp.Table) and source.db:
            yield f"{source.db}.{source.name}.{found.name}"
        elif isinstance(source, Scope):
            yield from self._behind(source.expression, found.name, seen)
        elif query and not found.table:  # Another of the query's own columns.
            yield from self._behind(query, found.name, seen)
