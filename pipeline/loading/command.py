"""`padron load`: files and data frames into the warehouse, all of them or none."""

import os
import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from ...warehouse import loads
from ...warehouse.database import Database
from ..errors import InputError
from ..reading.formats.data_frames import DataFrameTable, Frame, read_frame
from ..reading.formats.layouts import read_layout
from ..reading.formats.opening import open_table, unpack
from ..reading.formats.text import open_bytes
from ..reading.options import LoadOptions, as_json, refuse_options
from ..session import PathLike, Progress, connect, scratch_folder, silent, warehouse_path
from .derived import refresh_derived
from .kinds import KINDS, Kind, kind_named
from .precedence import precedence_notes, prefer_downloads, prefer_finer_years
from .records import read_records
from .storing import Load, consequences, refuse_repeat, stored_loads, take_frames
from .territory import guide_to
from .validation import validate

SUFFIXES = (".csv", ".tsv", ".txt", ".parquet", ".xlsx", ".xls", ".px", ".json", ".gz", ".zip")
ONLY_FOR_TABLES = ("where", "flow", "unit", "missing", "unknown", "mismatch", "as_whole", "standard_ages")
ONLY_FOR_FILES = ("part", "encoding", "layout")
SHOWN_ROWS = 5


@dataclass(frozen=True)
class Request:
    """A file or a data frame to load."""

    kind: Kind
    content: Path | DataFrameTable
    options: LoadOptions = field(default_factory=LoadOptions)
    address: str | None = None
    """Where it was downloaded from."""
    is_synthetic: bool = False
    if_new: bool = False
    """Whether to pass over a file that was ever loaded, even with other options or since withdrawn."""
    gives_way_to: Sequence[str] = ()
    """For a download, the numbers of the better tables, whose periods it does not take."""


class _RehearsalOver(Exception):
    """Undoes a dry run's transaction."""


def load(
    kind: str,
    *files: PathLike | Frame,
    options: LoadOptions | None = None,
    dry_run: bool = False,
    db: PathLike | None = None,
    progress: Progress = silent,
) -> list[Load]:
    """Append tables of one kind: files in any format that is read, or pandas DataFrames or Series.

    The first load creates the warehouse. After the files' loads come those of any tables derived from them. A dry
    run does it all and keeps nothing.
    """
    if not isinstance(kind, str):
        raise InputError(f'Name the kind first, as in load("births", table). The kinds are: {", ".join(KINDS)}.')
    table_kind, options = kind_named(kind), options or LoadOptions()
    if not files:
        raise InputError(f"Name the file(s) to load: padron load {kind} FILE.")
    refuse_options(options, () if table_kind.is_statistical else ONLY_FOR_TABLES, kind)
    refuse_options(options, () if kind == "migration" else ("flow", "standard_ages"), kind)
    refuse_options(options, () if kind == "variations" else ("received",), kind)
    places = [f" (input {number})" * (len(files) > 1) for number in range(1, len(files) + 1)]
    contents = [_content(given, place, options) for given, place in zip(files, places, strict=True)]
    return load_files([Request(table_kind, content, options) for content in contents], db, progress, dry_run)


def _content(given: object, place: str, options: LoadOptions) -> Path | DataFrameTable:
    """`place` tells it from the call's other inputs in messages."""
    if isinstance(given, Frame):
        refuse_options(options, ONLY_FOR_FILES, "a DataFrame")
        return read_frame(given, f"DataFrame{place}")
    if isinstance(given, str | os.PathLike):
        return Path(os.fsdecode(given))
    raise InputError(
        f"load takes paths, and pandas DataFrames or Series, but was given {type(given).__name__}{place}. "
        + ("Give each by itself: load(kind, *tables)." if isinstance(given, list | tuple) else "Convert it to one.")
    )


def load_folder(
    folder: PathLike, *, dry_run: bool = False, db: PathLike | None = None, progress: Progress = silent
) -> list[Load]:
    """Append the files of a folder that are named after a kind, like `births.csv` or `births_2012.xlsx`."""
    requests = folder_requests(folder, progress)
    if not requests:
        raise InputError(f"{folder} has no data file named after a kind: {', '.join(KINDS)}.")
    return load_files(requests, db, progress, dry_run)


def folder_requests(folder: PathLike, progress: Progress) -> list[Request]:
    folder = Path(folder)
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. To load a file, say its kind: padron load KIND {folder}.")
    paths = sorted(path for path in folder.iterdir() if path.is_file() and not path.name.startswith("."))
    requests = [
        Request(kind, path)
        for kind in KINDS.values()
        for path in paths
        if re.match(rf"{kind.name}[-_. ]", path.name.lower()) and path.suffix.lower() in SUFFIXES
    ]
    taken = [request.content for request in requests]
    if skipped := [path.name for path in paths if path not in taken]:
        progress(f"Skipping what is not a data file named after a kind: {', '.join(skipped)}")
    return requests


def load_files(
    requests: Sequence[Request], db: PathLike | None, progress: Progress, dry_run: bool = False
) -> list[Load]:
    for request in requests:
        if isinstance(request.content, Path):
            with open_bytes(request.content):
                pass
    done: list[Load] = []
    with scratch_folder() as scratch, suppress(_RehearsalOver):
        path = warehouse_path(db)
        if not path.exists() and dry_run:
            path = Path(scratch) / "rehearsal.duckdb"
        elif not path.exists():
            progress(f"Creating the warehouse {path}")
        with connect(path, "create") as database, database.transaction():
            for request in requests:
                progress(f"{'Reading' if dry_run or request.if_new else 'Loading'} {request.content.name}")
                with TemporaryDirectory(dir=scratch) as folder:
                    done += load_file(database, request, Path(folder), done)
            done = refresh_derived(database, done, progress)
            if dry_run:
                raise _RehearsalOver
    return done


def load_file(database: Database, request: Request, scratch: Path, companions: list[Load]) -> list[Load]:
    """Inside the caller's transaction. A file that is passed over, or a download that is in force, gives no load."""
    kind, options = request.kind, request.options
    layout = read_layout(Path(options.layout)) if options.layout else None
    if layout and layout.received_date and not options.received:
        options = replace(options, received=layout.received_date)
    file = unpack(request.content, scratch, options.part) if isinstance(request.content, Path) else request.content
    if request.if_new and loads.was_ever_loaded(database, kind.name, file.checksum()):
        return []
    with ThreadPoolExecutor(1) as background:
        checksum = background.submit(file.checksum)
        guide = guide_to(database, options, scratch)
        if isinstance(file, DataFrameTable):
            table, name = file, f"DataFrame {file.checksum()[:8]}"
        else:
            table, name = open_table(file, kind.name, options.encoding, layout), request.content.name
        source = loads.Source(
            kind.name, name, checksum.result(), as_json(options), request.address, request.is_synthetic
        )
    if request.address and loads.earlier_load(database, source):
        return []
    refuse_repeat(database, file.name, source)

    totals: dict[str, float] = {}
    if kind.is_statistical:
        from ..reading.tabulation.steps import tabulate  # Records need none of it, nor scipy.

        found = tabulate(database, kind.name, table, guide)
        take_frames(database, kind, found.rows, controls=found.controls, counted_events=found.counted)
        reading, totals = found.description, found.totals
    elif table.where:
        raise table.refusal(f"its layout has keep, which does not apply to {kind.name}: all the records are loaded.")
    else:
        reading = read_records(
            database, kind, table, guide, source.checksum[:12] if layout and kind.name == "variations" else None
        )
    guide.refuse_unused(table.name)
    validate(database, kind, table)
    others = ("from incoming_controls", "from incoming_counted_events") if kind.is_statistical else ()
    load_id = loads.append_load(database, replace(source, notes=table.notes), kind.stored, kind.coverage, *others)
    stored = stored_loads(database, load_id)[0]
    if stored.counted_count and stored.row_count:
        prefer_finer_years(database, load_id, kind.name)
    if request.gives_way_to:
        prefer_downloads(database, load_id, request.gives_way_to)
    preferred = precedence_notes(database, load_id, bool(request.gives_way_to))
    notes = (*stored.notes, *preferred, *consequences(database, load_id, source, companions))
    return [
        replace(
            stored,
            notes=notes,
            reading=(f"Format: {table.format}", *reading, *_first_rows(database, kind)),
            totals=totals,
        )
    ]


def _first_rows(database: Database, kind: Kind) -> list[str]:
    """Records of persons, and counts that may be of one, are not shown."""
    if kind.name in ("variations", "counts"):
        return []
    rows = database.values(f"select numbered from numbered limit {SHOWN_ROWS}")
    if kind.is_statistical and not rows:
        rows = database.values(f"select counted from incoming_counted_events as counted limit {SHOWN_ROWS}")
    return [
        "Row: "
        + ", ".join(
            f"{name} {f'{value:.10g}' if isinstance(value, float) else value}"
            for name, value in row.items()
            if value is not None and name != "source_row"
        )
        for row in rows
    ]
