"""How a view answers a plain connection from kept rows, or else from its definition.

Such a view is a switch, and its definition is a view of the schema `live_views`. It takes kept rows only if the
connection has set no variable that the definition depends on, and only from the table that the macro `kept_rows.source`
names. Every write empties that macro in its own transaction, so no reader can meet the rows of an earlier state.
"""

from collections.abc import Mapping

from .database import Database
from .dependencies import Definition, under
from .literals import literal


def switched(definitions: Mapping[str, Definition]) -> set[str]:
    """The public rates. One that only picks from other views is as quick as they are, so those are switched for it."""
    found, left = set(), [name for name in definitions if name.startswith("rates.")]
    while left:
        if definitions[name := left.pop()].is_inline:
            left += definitions[name].depends_on
        elif not name.startswith("macros."):
            found.add(name)
    return found


def live_name(name: str) -> str:
    return f"live_views.{name.replace('.', '_')}"


def switch(name: str, definitions: Mapping[str, Definition]) -> str:
    """The select that stands under the view's name."""
    variables = sorted({variable for each in under(definitions, [name]).values() for variable in each.variables})
    is_plain = " and ".join(f"getvariable({literal(variable)}) is null" for variable in variables) or "true"
    kept = f"case when {is_plain} then kept_rows.source({literal(name)}) end"
    return f"select * from query_table(coalesce({kept}, {literal(live_name(name))}))"


def point(database: Database, tables: Mapping[str, str]) -> None:
    """Have these views answer from these tables, and the others from their definitions."""
    cases = " ".join(f"when {literal(name)} then {literal(table)}" for name, table in sorted(tables.items()))
    source = f"case name {cases} end" if tables else "null::varchar"
    database.execute(f"create or replace macro warehouse.kept_rows.source(name) as {source}")
