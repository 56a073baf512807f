"""`padron push`: the star schema into PostgreSQL."""

import re
from pathlib import Path

from ....warehouse.literals import literal
from ....warehouse.star import SCHEMA, star_tables
from ...errors import InputError
from ...session import PathLike, Progress, connect, scratch_folder, silent

LONGEST_NAME = 63


def push(
    url: str, *, schema: str = SCHEMA, drafts: bool = False, db: PathLike | None = None, progress: Progress = silent
) -> dict[str, int]:
    """Replace the rows of the star schema's tables in PostgreSQL, in one transaction. Returns each one's count.

    `url` is like `postgresql://user@host/database`. With `drafts`, every run goes, and not only the official ones.
    """
    try:
        from . import postgres
    except ImportError:
        raise InputError(
            'padron push needs the postgres extra. In the project\'s folder, run: pip install ".[postgres]"'
        ) from None
    if not 0 < len(schema.encode()) <= LONGEST_NAME or re.search(r"[\0%]", schema):
        raise InputError(f"--schema must have 1 to {LONGEST_NAME} characters, and no %.")
    with postgres.connection(url) as server, scratch_folder() as scratch:
        # The warehouse is closed again before the slow part, so that the next run need not wait.
        with connect(db, "read") as database:
            progress("Reading the figures")
            files = {table: Path(scratch) / f"{table.name}.csv" for table in star_tables(database, drafts)}
            rows = {
                table.name: database.value(f"copy ({table.query}) to {literal(str(path))} (header false)")
                for table, path in files.items()
            }
        postgres.replace_rows(server, schema, files, progress)
    return rows
