"""`padron sql`: read-only queries."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import duckdb

from ..errors import InputError
from ..session import PathLike, connect

if TYPE_CHECKING:
    import pandas as pd

_WITHIN_CONNECTION = ("SELECT", "SET", "VARIABLE_SET", "CREATE", "INSERT", "UPDATE", "DELETE", "DROP", "ALTER", "CALL")
"""These can change only temporary objects, since the warehouse is attached read-only."""


def sql(query: str, *, db: PathLike | None = None) -> "pd.DataFrame":
    """The result of a read-only query. Of several statements, such as `set variable` and a select, the last one's."""
    with answer(query, db) as result:
        return result.df()


@contextmanager
def answer(query: str, db: PathLike | None) -> Iterator[duckdb.DuckDBPyConnection]:
    """The connection that has run the query, to fetch its rows from."""
    with connect(db, "read") as database:
        try:
            if not (statements := database.connection.extract_statements(query)):
                raise InputError("The query is empty. Try: select * from results.runs")
            if any(map(_reaches_files, statements)):
                raise InputError("Queries are read-only. For a file, use --format csv or padron export.")
            # Some settings name a file to write a log to.
            database.execute("set allowed_configs = ['threads', 'memory_limit']; set lock_configuration = true")
            yield database.connection.execute(query)
        except duckdb.Error as error:
            if "read-only" in str(error) or "configuration has been locked" in str(error):
                raise InputError(
                    "Queries are read-only. Data goes in with padron load, and runs never change."
                ) from None
            raise InputError(f"The query failed. {error}") from None


def _reaches_files(statement: duckdb.Statement) -> bool:
    """Whether it could write a file, as `copy` and `attach` can, even over the warehouse."""
    if statement.type.name == "EXPLAIN":
        explained = re.sub(r"(?is)^.*?\bexplain\s*(analy[sz]e\b|\([\w\s,]*\))?", "", statement.query)
        return any(map(_reaches_files, duckdb.extract_statements(explained)))
    return statement.type.name not in (*_WITHIN_CONNECTION, "PRAGMA", "MULTI", "TRANSACTION")
