"""Attaching a DuckDB file, and saying why when that cannot be done."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from .database import Database
from .errors import LockedError, WarehouseError
from .literals import literal

STORAGE_VERSION = "v1.4.0"
"""BI drivers still embed DuckDB 1.4, which cannot open the default storage of later versions."""

MEMORY_VARIABLE = "PADRON_MEMORY_LIMIT"

_FAILURES = (
    duckdb.IOException,
    duckdb.TransactionException,
    duckdb.FatalException,
    OSError,
)


def log_of(path: Path) -> Path:
    """DuckDB's write-ahead log, which a killed process leaves beside the file."""
    return path.with_name(f"{path.name}.wal")


def remove(path: Path) -> None:
    path.unlink(missing_ok=True)
    log_of(path).unlink(missing_ok=True)


def refuse_absent(path: Path) -> None:
    if not path.exists():
        raise WarehouseError(
            f"There is no warehouse at {path}. Load data first (padron load), try padron demo, or name one with --db."
        )


@contextmanager
def attached(path: Path, read_only: bool, shown: Path | None = None) -> Iterator[Database]:
    """The file as `warehouse`. `shown` is its name in messages."""
    # Attaching under a fixed name keeps a file called rates.duckdb from shadowing the schema of that name.
    connection = duckdb.connect(config={"autoinstall_known_extensions": False, "autoload_known_extensions": False})
    try:
        database = Database(connection, (shown or path).absolute())
        database.execute(f"set temp_directory = {literal(f'{path.absolute()}.tmp')}")
        database.execute("set enable_progress_bar = false")
        _limit_memory(database)
        options = f"read_only {read_only}" if path.exists() else f"storage_version {literal(STORAGE_VERSION)}"
        try:
            database.execute(f"attach {literal(str(path.absolute()))} as warehouse (type duckdb, {options})")
        except duckdb.Error as error:
            raise _why_unopened(shown or path, error) from error
        database.execute("use warehouse")
        try:
            yield database
        except BrokenPipeError:
            raise
        except (duckdb.OutOfMemoryException, MemoryError) as error:
            raise WarehouseError(
                f"The work on {shown or path} ran out of memory, and what was unfinished is undone. Close other "
                f"programs, or raise {MEMORY_VARIABLE} if it is set. If the disk is full, free some space."
            ) from error
        except _FAILURES as error:
            raise WarehouseError(
                f"The work on {shown or path} failed, and what was unfinished is undone: {error}. If the disk is full, "
                "free some space and try again."
            ) from error
    finally:
        with suppress(duckdb.Error):  # What was committed is in the log, even if it cannot be merged now.
            connection.close()


def _limit_memory(database: Database) -> None:
    """Past the limit, DuckDB works on disk. Its own is 80% of the machine's memory."""
    if limit := os.environ.get(MEMORY_VARIABLE, "").strip():
        if not re.fullmatch(r"(?!0+[^\d.])\d{1,6}(\.\d+)? ?[MG]i?B", limit, re.IGNORECASE):
            raise WarehouseError(f"{MEMORY_VARIABLE} is {limit!r}. Give a size like 4GB or 1500MB, or unset it.")
        database.execute(f"set memory_limit = {literal(limit)}")


def _why_unopened(path: Path, error: duckdb.Error) -> WarehouseError:
    reason = str(error)
    if "already attached" in reason:
        return LockedError(
            f"The warehouse {path} is locked by another connection of this program. Close it and try again."
        )
    if re.search("set lock|another process|already open", reason):
        holder = re.search(r"\(PID (\d+)\)", reason)
        return LockedError(
            f"The warehouse {path} is locked by another process{f' (id {holder[1]})' if holder else ''}. "
            "Close the SQL client, notebook or padron command that has it open, and try again."
        )
    if "not a valid DuckDB database" in reason:
        return WarehouseError(f"{path} is not a padron warehouse. Name another file with --db.")
    if re.search("newer version|with version number", reason):
        return WarehouseError(
            f"{path} was written by a newer version of DuckDB than {duckdb.__version__}. Upgrade padron."
        )
    return WarehouseError(f"The warehouse {path} cannot be opened: {reason}")
