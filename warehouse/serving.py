"""After a write: keeping the rows that it computed, and having plain connections read the rates from kept rows."""

from collections.abc import Callable

import duckdb

from . import switches
from .database import Database
from .kept import MAX_ROWS, KeptRows, Writer
from .scope import Scope
from .workspace import workspace

QUICK_ROWS = 20_000
"""A view that had fewer is computed after any write, to learn whether the larger ones above it still hold."""


def use_kept_rows(database: Database) -> None:
    """From here on this writer's workspaces use kept rows, and remember those that they compute."""
    assert isinstance(database, Writer)
    database.kept = database.kept or KeptRows(database)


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
    kept = database.kept = database.kept or KeptRows(database)
    if not kept.sizes:
        return

    def may_compute(name: str) -> bool:
        return kept.sizes.get(name, 0) <= MAX_ROWS if fill else kept.sizes.get(name, MAX_ROWS) < QUICK_ROWS

    with workspace(database, Scope()) as views:
        served = views.contents(switches.switched(database.definitions), may_compute)
    kept.save(served)
