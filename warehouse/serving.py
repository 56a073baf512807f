"""After a write: keeping the rows that it computed, and having plain connections read the rates from kept rows."""

import os
from collections.abc import Callable

import duckdb

from . import switches
from .database import Database
from .errors import WarehouseError
from .kept import MAX_ROWS, KeptRows, Writer, forget_all
from .scope import Scope
from .workspace import workspace

KEEP_VARIABLE = "PADRON_KEEP_ROWS"
QUICK_ROWS = 20_000
"""A view that had fewer is computed after any write, to learn whether the larger ones above it still hold."""


def use_kept_rows(database: Database) -> None:
    """From here on this writer's workspaces use kept rows, and remember those that they compute."""
    assert isinstance(database, Writer)
    if is_keeping():
        database.kept = database.kept or KeptRows(database)


def release_memory(database: Database) -> None:
    """Of the rows that are too many to keep, once no workspace is open."""
    if isinstance(database, Writer) and database.kept:
        database.kept.release_large()


def is_keeping() -> bool:
    answer = os.environ.get(KEEP_VARIABLE, "").strip().lower() or "yes"
    if answer not in ("yes", "no"):
        raise WarehouseError(f"{KEEP_VARIABLE} is {answer!r}. Give yes or no, or unset it.")
    return answer == "yes"


def serve(database: Database, fill: bool = False, tell: Callable[[str], None] | None = None) -> None:
    """Serve the rates whose kept rows still hold. With `fill`, compute the others too.

    The write before this is committed and whole. So a failure here is no error: the views stay on their definitions.
    """
    assert isinstance(database, Writer)
    try:
        if database.has_written:
            _serve(database, fill)
    except (duckdb.Error, OSError, MemoryError) as error:
        if tell:
            tell(f"The rates could not be kept, so SQL will compute them at each query: {error}")
    database.has_written = False


def _serve(database: Writer, fill: bool) -> None:
    kept = database.kept or KeptRows(database)
    if not kept.sizes:
        return
    if not is_keeping():
        with database.transaction():
            forget_all(database)
        return
    database.kept = kept

    def may_compute(name: str) -> bool:
        return kept.sizes.get(name, 0) <= MAX_ROWS if fill else kept.sizes.get(name, MAX_ROWS) < QUICK_ROWS

    with workspace(database, Scope()) as views:
        served = views.contents(switches.switched(database.definitions), may_compute)
    kept.save(served)
