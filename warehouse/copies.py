"""Backing the file up, and writing it anew. Either leaves the whole result or none."""

import os
import shutil
from pathlib import Path

from .attaching import STORAGE_VERSION, attached, log_of, refuse_absent, remove
from .database import Database
from .errors import WarehouseError
from .literals import literal
from .migrations import is_ours


def back_up(path: Path, target: Path) -> None:
    """Copy the file as it is, whatever its format, while no writer can open it."""
    refuse_absent(path)
    partial = target.with_name(f"{target.name}.part")
    if log_of(path).exists():
        with attached(path, read_only=False) as database:
            database.execute("checkpoint")
    try:
        with attached(path, read_only=True) as database:
            is_ours(database, path)
            counts = _row_counts(database, "warehouse")
            shutil.copy(path, partial)
        with attached(partial, read_only=True, shown=target) as database:
            if _row_counts(database, "warehouse") != counts:
                raise WarehouseError(f"The copy of {path} is not whole. Try again.")
        with partial.open("r+b") as file:
            os.fsync(file.fileno())
        partial.replace(target)
    finally:
        if partial.exists():
            partial.unlink()


def compact(database: Database, path: Path) -> tuple[int, int]:
    """Replace the open file by a copy of its contents. Returns the sizes. The connection is of no use afterwards."""
    path = path.resolve()
    database.execute("checkpoint")
    before, fresh = path.stat().st_size, path.with_name(f"{path.name}.compact")
    remove(fresh)
    try:
        database.execute(
            f"attach {literal(str(fresh))} as fresh (type duckdb, storage_version {literal(STORAGE_VERSION)})"
        )
        database.execute("copy from database warehouse to fresh")
        if _row_counts(database, "fresh") != _row_counts(database, "warehouse"):
            raise WarehouseError(f"The copy of {path} is not whole, so the file stays as it is.")
        database.execute("checkpoint fresh; detach fresh")
        shutil.copymode(path, fresh)
        if os.name == "nt":  # Elsewhere the lock is kept until the new file is in place.
            database.connection.close()
        fresh.replace(path)
    finally:
        remove(fresh)
    return before, path.stat().st_size


def _row_counts(database: Database, name: str) -> list[tuple[str, int]]:
    tables = database.values(
        """select format('"{}"."{}"', replace(schema_name, '"', '""'), replace(table_name, '"', '""')) """
        "from duckdb_tables() where database_name = ? order by all",
        name,
    )
    return [(table, database.value(f"select count(*) from {name}.{table}")) for table in tables]
