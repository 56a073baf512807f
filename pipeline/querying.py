"""`padron sql`: read-only queries."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import duckdb

from .errors import InputError
from .session import PathLike, connect

if TYPE_CHECKING:
    import pandas as pd


def sql(query: str, *, db: PathLike | None = None) -> "pd.DataFrame":
    """The result of a read-only query. Of several statements, such as `set variable` and a select, the last one's."""
    with answer(query, db) as result:
        return result.df()


@contextmanager
def answer(query: str, db: PathLike | None) -> Iterator[duckdb.DuckDBPyConnection]:
    """The connection that has run the query, to fetch its rows from."""
    with connect(db, "read") as database:
        try:
            if not database.connection.extract_statements(query):
                raise InputError("The query is empty. Try: select * from results.runs")
            yield database.connection.execute(query)
        except duckdb.Error as error:
            if "read-only" in str(error):
                raise InputError(
                    "Queries are read-only. Data goes in with padron load, and runs never change."
                ) from None
            raise InputError(f"The query failed. {error}") from None
