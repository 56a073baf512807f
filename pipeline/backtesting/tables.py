"""The temporary tables in which replays and outcomes meet. The queries that fill them are in `sql/queries/backtests`.

A figure is identified by its quantity, span, breakdown, category and end date. `outcomes` has what is known now.
`figures` and `intervals` have the replay in hand, and `replayed` what is scored of every replay.
"""

from ...sql import query
from ...warehouse.database import Database

_KEYS = "quantity, span, breakdown, category, end_date"
_COLUMNS = {
    "outcomes": f"{_KEYS}, actual as value",
    "figures": f"{_KEYS}, estimate as value",
    "intervals": f"{_KEYS}, lower, upper",
    "replayed": "* exclude (backtest_id, actual)",
}


def start_empty(database: Database, *tables: str) -> None:
    for table in tables:
        database.execute(
            f"create or replace temp table {table} as select {_COLUMNS[table]} from store.backtest_errors limit 0"
        )


def create(database: Database, table: str, name: str, /, **parameters: object) -> None:
    """A temporary table of that query's rows."""
    text, *values = query(name, **parameters)
    database.execute(f"create or replace temp table {table} as {text}", *values)


def insert(database: Database, table: str, name: str, /, **parameters: object) -> int:
    """Add that query's rows, and count them."""
    text, *values = query(name, **parameters)
    return database.value(f"insert into {table} by name {text}", *values)
