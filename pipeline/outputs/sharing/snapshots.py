"""`padron snapshot`: the star schema as a DuckDB file and as Parquet."""

from dataclasses import dataclass
from pathlib import Path

from ....warehouse.snapshots import write_snapshot
from ....warehouse.star import star_tables
from ...errors import InputError
from ...session import PathLike, Progress, connect, silent


@dataclass(frozen=True)
class Snapshot:
    """A copy of the star schema that never changes."""

    version: int
    duckdb: Path
    parquet: Path
    """The folder with a file for each table."""
    rows: dict[str, int]
    """Of each table."""
    is_new: bool
    """False where the folder's latest had the same content already."""


def snapshot(
    out: PathLike, *, drafts: bool = False, db: PathLike | None = None, progress: Progress = silent
) -> Snapshot:
    """Add a version to the folder `out`, and point its `latest.json` at it. With `drafts`, it holds every run."""
    folder = Path(out).expanduser()
    if file := next((path for path in (folder, *folder.parents) if path.is_file()), None):
        raise InputError(f"{file} is a file. --out must name a folder, which then holds each version.")
    with connect(db, "read") as database:
        manifest, is_new = write_snapshot(database, star_tables(database, drafts), folder, progress)
    return Snapshot(
        manifest["version"], folder / manifest["duckdb"], folder / manifest["parquet"], manifest["rows"], is_new
    )
