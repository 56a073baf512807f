"""A query's rows as a table for people or as CSV for programs."""

import csv
import io
import sys
from decimal import Decimal
from typing import TYPE_CHECKING

from . import console

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

TABLE_ROWS = 1000
BATCH = 50_000
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def print_table(result: "DuckDBPyConnection") -> None:
    headings = [column[0] for column in result.description]
    rows = result.fetchmany(TABLE_ROWS + 1)
    numeric = {
        position for row in rows for position, value in enumerate(row) if isinstance(value, int | float | Decimal)
    }
    shown = [[_readable(value) for value in row] for row in rows[:TABLE_ROWS]]
    console.output().print(console.table(headings, shown, left=set(range(len(headings))) - numeric))
    if len(rows) > TABLE_ROWS:
        console.tell("Note", f"only the first {TABLE_ROWS:,} rows are shown. --format csv gives them all.", "yellow")


def print_csv(result: "DuckDBPyConnection") -> None:
    """UTF-8, with every digit. Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    writer = csv.writer(sys.stdout, lineterminator="\n")
    rows = [tuple(column[0] for column in result.description)]
    while rows:
        writer.writerows(map(as_text, row) for row in rows)
        rows = result.fetchmany(BATCH)


def as_text(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and value.startswith(FORMULA_STARTS) else value


def _readable(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:.6g}" if abs(value) < 1000 else f"{value:.2f}".removesuffix(".00")
    return str(value)
