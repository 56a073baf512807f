"""Reading a file that a projection's settings name."""

import hashlib
from pathlib import Path
from tempfile import TemporaryDirectory

from ...warehouse.database import Database
from ..loading.kinds import Kind
from ..loading.reading import read_rows
from ..loading.tables import open_table
from ..loading.validation import validate


def read_incoming(database: Database, kind: Kind, path: Path, default_region: str | None = None) -> list[str]:
    """Fill the temporary table `incoming` with the file's rows, checked. Returns the reader's notes."""
    with TemporaryDirectory() as scratch:
        table = open_table(database, path, [column.name for column in kind.columns], Path(scratch))
        read_rows(database, kind, table)
        if default_region:
            database.execute("update incoming set region = ? where region is null", default_region)
        validate(database, kind, table)
    return table.notes


def describe_file(path: Path) -> str:
    return f"{path.name} (SHA-256 {hashlib.sha256(path.read_bytes()).hexdigest()[:12]})"
