"""`padron load`: files into the warehouse, all of them or none."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from ...warehouse import loads
from ...warehouse.database import Database
from ..errors import InputError
from ..session import PathLike, Progress, connect, silent, warehouse_path
from .kinds import KINDS, Kind, kind_named
from .reading import read_rows
from .tables import open_table
from .text import CHUNK, open_bytes
from .validation import validate

LISTED_GROUPS = 20
SUFFIXES = (".csv", ".tsv", ".txt", ".parquet", ".gz")


@dataclass(frozen=True)
class Load:
    """A file that was loaded."""

    load_id: int
    kind: str
    file_name: str
    row_count: int
    notes: tuple[str, ...]
    """What the user should know: what it supersedes, and what was skipped or assumed in reading it."""


def load(kind: str, *files: PathLike, db: PathLike | None = None, progress: Progress = silent) -> list[Load]:
    """Append tidy CSV or Parquet files of one kind. The first load creates the warehouse."""
    table_kind = kind_named(kind)
    if not files:
        raise InputError(f"Name the file(s) to load: padron load {kind} FILE.")
    return load_files([(table_kind, Path(file)) for file in files], db, progress)


def load_folder(folder: PathLike, *, db: PathLike | None = None, progress: Progress = silent) -> list[Load]:
    """Append the files of a folder that are named after a kind, like `births.csv` or `births_2012.parquet`."""
    folder = Path(folder)
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. To load a file, say its kind: padron load KIND {folder}.")
    paths = sorted(path for path in folder.iterdir() if path.is_file() and not path.name.startswith("."))
    files = [
        (kind, path)
        for kind in KINDS.values()
        for path in paths
        if re.match(rf"{kind.name}[-_. ]", path.name.lower()) and path.suffix.lower() in SUFFIXES
    ]
    if not files:
        raise InputError(f"{folder} has no CSV or Parquet file named after a kind: {', '.join(KINDS)}.")
    skipped = sorted(path.name for path in set(paths) - {path for _, path in files})
    if skipped:
        progress(f"Skipping what is not a CSV or Parquet file named after a kind: {', '.join(skipped)}")
    return load_files(files, db, progress)


def load_files(
    files: Sequence[tuple[Kind, Path]], db: PathLike | None, progress: Progress, is_synthetic: bool = False
) -> list[Load]:
    sources = [loads.Source(kind.name, path.name, _checksum(path), is_synthetic) for kind, path in files]
    done: list[Load] = []
    if not warehouse_path(db).exists():
        progress(f"Creating the warehouse {warehouse_path(db)}")
    with connect(db, "create") as database, database.transaction(), TemporaryDirectory() as scratch:
        for (kind, path), source in zip(files, sources, strict=True):
            progress(f"Loading {path.name}")
            _refuse_repeat(database, path, source)
            table = open_table(database, path, [column.name for column in kind.columns], Path(scratch))
            read_rows(database, kind, table)
            validate(database, kind, table)
            load_id = loads.append_load(database, source, kind.stored, kind.coverage)
            notes = (*table.notes, *_consequences(database, load_id, source, done))
            done.append(Load(load_id, kind.name, path.name, database.value("select count(*) from incoming"), notes))
    return done


def _checksum(path: Path) -> str:
    digest = hashlib.sha256()
    with open_bytes(path) as file:
        while chunk := file.read(CHUNK):
            digest.update(chunk)
    return digest.hexdigest()


def _refuse_repeat(database: Database, path: Path, source: loads.Source) -> None:
    earlier = loads.earlier_load(database, source)
    if earlier:
        load_id, file_name, loaded_at = earlier
        raise InputError(
            f"{path} is already loaded: it has the same content as {file_name} "
            f"(load {load_id}, {loaded_at:%Y-%m-%d %H:%M} UTC). Load only new or corrected files."
        )


def _consequences(database: Database, load_id: int, source: loads.Source, companions: list[Load]) -> list[str]:
    """What the load does to the earlier ones. Two files of one command may not cover the same ground."""
    notes = []
    for earlier_id, file_name, count in loads.superseded_loads(database, load_id):
        if any(companion.load_id == earlier_id for companion in companions):
            raise InputError(
                f"{source.file_name} and {file_name} cover the same periods and regions, so one would supersede the "
                "other. If they are parts of a table, join them in one file; if one is a correction, load it later."
            )
        notes.append(f"It supersedes {count:,} period-and-region block(s) of {file_name} (load {earlier_id}).")
    if source.kind == "variations":
        notes += _record_notes(database, load_id)
    if source.kind in ("births", "deaths"):
        notes += _monthly_notes(database, load_id)
    if not source.is_synthetic and database.value("select bool_or(is_synthetic) from raw.loads"):
        notes.append("This warehouse also holds the demo's synthetic data. Keep real data in another one (--db).")
    return notes


def _record_notes(database: Database, load_id: int) -> list[str]:
    notes = []
    if replaced := loads.replace_records(database, load_id):
        notes.append(f"It supersedes {replaced:,} earlier record(s) with the same record_id.")
    uncounted = database.rows(
        """
        with records as (
            select type, route::varchar as route, nationality, count(*) as records
            from raw.variations where load_id = ? group by all
        )
        select records.type || ' ' || records.route, sum(records)
        from records
        cross join staging.settings
        anti join staging.series_rules as rules
            on (records.type, records.route, nationality = national_country) = (rules.type, rules.route, is_national)
        group by all order by 2 desc, 1
        """,
        load_id,
    )
    if uncounted:
        listed = ", ".join(f"{group} ({count:,})" for group, count in uncounted[:LISTED_GROUPS])
        more = ", and more" * (len(uncounted) > LISTED_GROUPS)
        notes.append(f"Kept, but not counted as migration by ref.series: {listed}{more}.")
    return notes


def _monthly_notes(database: Database, load_id: int) -> list[str]:
    years = database.values(
        """
        select distinct year from staging.sources as sources
        semi join raw.coverage as yearly
            on (sources.kind, sources.year, sources.region) = (yearly.kind, yearly.year, yearly.region)
            and yearly.month is null
        where span = 'year' and month is not null and load_id = ? order by year
        """,
        load_id,
    )
    return [f"The twelve months of {year} now supersede the yearly figures loaded before." for year in years]
