"""Opening the warehouse file, bringing it up to date, and saying why when that cannot be done."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

import duckdb

from . import migrations, views
from .database import Database, literal
from .errors import WarehouseError

Mode = Literal["read", "write", "create"]

STORAGE_VERSION = "v1.4.0"
"""BI drivers still embed DuckDB 1.4, which cannot open the default storage of later versions."""


@contextmanager
def open_warehouse(path: Path, mode: Mode, default_settings: str) -> Iterator[Database]:
    """The file, attached as `warehouse`, at this version's format and with this version's views.

    `create` makes it if need be, and removes it again if the block fails. `default_settings` is the JSON that the
    views use where a connection gives none.
    """
    is_new = not path.exists()
    if is_new and mode != "create":
        raise WarehouseError(
            f"There is no warehouse at {path}. Load data first (padron load), try padron demo, or name one with --db."
        )
    if mode == "read":
        with _attached(path, read_only=True) as database:
            if migrations.is_current(database, path) and views.are_current(database, default_settings):
                yield database
                return
        with open_warehouse(path, "write", default_settings):
            pass
        with _attached(path, read_only=True) as database:
            yield database
        return

    with _attached(path, read_only=False) as database:
        try:
            if not (migrations.is_current(database, path) and views.are_current(database, default_settings)):
                with database.transaction():
                    migrations.migrate(database, path)
                    views.build(database, default_settings)
            yield database
        except BaseException:
            if is_new:
                database.connection.close()
                path.unlink(missing_ok=True)
                path.with_name(f"{path.name}.wal").unlink(missing_ok=True)
            raise


@contextmanager
def _attached(path: Path, read_only: bool) -> Iterator[Database]:
    # Attaching under a fixed name keeps a file called rates.duckdb from shadowing the schema of that name.
    connection = duckdb.connect(
        config={"autoinstall_known_extensions": False, "autoload_known_extensions": False},
    )
    try:
        database = Database(connection)
        database.execute(f"set temp_directory = {literal(f'{path.absolute()}.tmp')}")
        database.execute("set enable_progress_bar = false")
        options = f"read_only {read_only}" if path.exists() else f"storage_version {literal(STORAGE_VERSION)}"
        try:
            database.execute(f"attach {literal(str(path.absolute()))} as warehouse (type duckdb, {options})")
        except duckdb.Error as error:
            raise WarehouseError(_why_unopened(path, error)) from error
        database.execute("use warehouse")
        try:
            yield database
        except (duckdb.IOException, duckdb.OutOfMemoryException, duckdb.TransactionException) as error:
            raise WarehouseError(f"The work on {path} failed and was undone: {error}") from error
    finally:
        connection.close()


def _why_unopened(path: Path, error: duckdb.Error) -> str:
    reason = str(error)
    if "already attached" in reason:
        return f"The warehouse {path} is locked by another connection of this program. Close it and try again."
    if re.search("set lock|another process|already open", reason):
        holder = re.search(r"\(PID (\d+)\)", reason)
        return (
            f"The warehouse {path} is locked by another process{f' (id {holder[1]})' if holder else ''}. "
            "Close the SQL client, notebook or padron command that has it open, and try again."
        )
    if "not a valid DuckDB database" in reason:
        return f"{path} is not a padron warehouse. Name another file with --db."
    return f"The warehouse {path} cannot be opened: {reason}"
