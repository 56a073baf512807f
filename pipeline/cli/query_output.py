"""A query's rows as a table for people or as CSV or JSON for programs."""

import csv
import io
import json
import math
import sys
from datetime import date, time
from decimal import Decimal
from typing import TYPE_CHECKING

from ..errors import InputError
from ..outputs.spreadsheet_text import as_text
from ..outputs.summaries.layout import table
from . import console

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

TABLE_ROWS = 1000
BATCH = 50_000


def print_table(result: "DuckDBPyConnection") -> None:
    headings = [column[0] for column in result.description]
    rows = result.fetchmany(TABLE_ROWS + 1)
    numeric = {
        position for row in rows for position, value in enumerate(row) if isinstance(value, int | float | Decimal)
    }
    shown = [[_readable(value) for value in row] for row in rows[:TABLE_ROWS]]
    console.output().print(table(headings, shown, left=set(range(len(headings))) - numeric))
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


def print_json(result: "DuckDBPyConnection") -> None:
    """A list with an object for each row. JSON has no infinity or NaN, so those are text, as dates are."""
    names = [column[0] for column in result.description]
    if repeated := sorted({name for name in names if names.count(name) > 1}):
        raise InputError(f"The query has more than one column called {', '.join(repeated)}. Name them apart with as.")
    separator = "\n"
    print("[", end="")
    while rows := result.fetchmany(BATCH):
        print(separator + ",\n".join(json.dumps(_plain(dict(zip(names, row, strict=True)))) for row in rows), end="")
        separator = ",\n"
    print("\n]")


def _plain(value: object) -> object:
    match value:
        case Decimal():
            return float(value)
        case float() if not math.isfinite(value):
            return json.dumps(value)
        case None | int() | float() | str():
            return value
        case list() | tuple():
            return list(map(_plain, value))
        case dict():
            return {str(key): _plain(each) for key, each in value.items()}
        case date() | time():
            return value.isoformat()
    return str(value)


def _readable(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:.6g}" if abs(value) < 1000 else f"{value:.2f}".removesuffix(".00")
    return str(value)
