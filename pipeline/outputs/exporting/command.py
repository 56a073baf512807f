"""`padron export`: a run's figures as files."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path

import pandas as pd

from ....warehouse.database import Database
from ...errors import InputError
from ...session import PathLike, Progress, connect, silent
from ..files import write_files
from ..language import Language
from ..run_label import RunLabel
from .flat_files import write_csv, write_parquet, write_spanish_csv
from .pc_axis import write_pc_axis
from .sheets import Sheet
from .tables import FIGURES, Ages, Cut, figure_named, figure_table

SUFFIXES = {"csv": ".csv", "csv-es": ".csv", "xlsx": ".xlsx", "parquet": ".parquet", "px": ".px"}
_WRITERS = {"csv": write_csv, "csv-es": write_spanish_csv, "parquet": write_parquet, "px": write_pc_axis}


@dataclass(frozen=True)
class Export:
    """What `export` wrote."""

    files: tuple[Path, ...]
    notes: tuple[str, ...]
    """What a reader of the figures must know, in the export's language."""


def table(
    run_id: int,
    figure: str = "population",
    *,
    level: int | None = None,
    ages: Ages = 1,
    date: date | str | None = None,
    lang: str = "en",
    db: PathLike | None = None,
) -> pd.DataFrame:
    """`population`, `components`, `births`, `deaths`, `immigration`, `emigration`, `internal` or `indicators`.

    `level` is a depth in the hierarchy, by default the finest. A projection's whole horizon is at level 0. `ages` is
    the groups' width, or the first age of each, or `all`. `date` keeps one stock, or the period that ends in it.
    """
    with connect(db, "read") as database:
        return read_table(database, run_id, figure, level, ages, date, lang)


def read_table(
    database: Database, run_id: int, figure: str, level: int | None, ages: Ages, day: date | str | None, lang: str
) -> pd.DataFrame:
    _refuse_unused_ages([figure], ages)
    run_label = RunLabel.of(database, run_id, Language.named(lang))
    return figure_table(database, run_label, figure, Cut.of(database, run_id, level, ages, day))


def export(
    run_id: int,
    out: PathLike,
    *,
    figures: Sequence[str] = (),
    format: str | None = None,
    level: int | None = None,
    ages: Ages = 1,
    date: date | str | None = None,
    lang: str | None = None,
    overwrite: bool = False,
    db: PathLike | None = None,
    progress: Progress = silent,
) -> Export:
    """Write the figures of `table` to a file, or to a folder if `out` has no suffix.

    `format` is `csv`, `csv-es` (for Spanish Excel), `xlsx`, `parquet` or `px`; by default the suffix tells. With no
    `figures`, a folder or a workbook gets them all, and another file the population.
    """
    path = Path(out).expanduser()
    is_folder = path.is_dir() or not path.suffix
    chosen = _format(format, None if is_folder else path)
    holds_several = is_folder or chosen == "xlsx"
    wanted = [figures] if isinstance(figures, str) else list(dict.fromkeys(figures))
    names = wanted or (list(FIGURES) if holds_several else ["population"])
    if len(names) > 1 and not holds_several:
        raise InputError(f"{path} holds one figure. For several, name a folder or an xlsx file.")
    _refuse_unused_ages(names, ages)
    say = Language.named(lang or ("es" if chosen == "csv-es" else "en"))

    with connect(db, "read") as database:
        run_label = RunLabel.of(database, run_id, say)
        cut, indicators = Cut.of(database, run_id, level, ages, date), say.labels(database, "indicator")
        regions_end = database.value("select year(max(end_date)) from results.components where run_id = ?", run_id)
        tables = {name: figure_table(database, run_label, name, cut) for name in names}
    empty = [name for name, rows in tables.items() if rows.empty]
    if empty and (wanted or empty == names):
        raise InputError(
            f"Run {run_id} has no {', '.join(empty)} at that level and date. Try another --level or --date."
        )
    source = f"{run_label.area_names[run_label.territory]}. {run_label.title}"
    sheets = [
        Sheet(
            name,
            rows,
            _title(run_label, name, say),
            source,
            _notes(run_label, name, rows, cut, regions_end, say),
            say,
            indicators,
        )
        for name, rows in tables.items()
        if name not in empty
    ]
    writers: dict[Path, Callable[[Path], None]]
    if chosen == "xlsx":
        from .workbook import write_workbook

        writers = {path / f"run_{run_id}.xlsx" if is_folder else path: partial(write_workbook, sheets)}
    else:
        writers = {
            path / f"{sheet.figure}{SUFFIXES[chosen]}" if is_folder else path: partial(_WRITERS[chosen], sheet)
            for sheet in sheets
        }
    progress(f"Writing {sum(len(sheet.rows) for sheet in sheets):,} rows")
    write_files(writers, overwrite)
    notes = [note for sheet in sheets for note in sheet.notes]
    notes += [say("export.empty", figure=say(f"figures.{name}")) for name in empty]
    return Export(tuple(writers), tuple(dict.fromkeys(notes)))


def _format(given: str | None, file: Path | None) -> str:
    if given is not None and given not in SUFFIXES:
        raise InputError(f"--format is {given!r}. It must be one of: {', '.join(SUFFIXES)}.")
    fitting = [name for name, suffix in SUFFIXES.items() if file is None or file.suffix.lower() == suffix]
    if not fitting or given not in (None, *fitting):
        suffixes = SUFFIXES[given] if given else ".csv, .xlsx, .parquet or .px"
        raise InputError(f"{file} must end in {suffixes}, or be a folder.")
    return given or fitting[0]


def _refuse_unused_ages(names: Sequence[str], ages: Ages) -> None:
    if {figure_named(name).age for name in names} == {None} and ages not in (1, "all"):
        raise InputError(f"{', '.join(names)} has no ages. Leave out --ages.")


def _title(run_label: RunLabel, name: str, say: Language) -> str:
    return say(f"figures.{name}{'_of_part' * (run_label.is_part and name in ('immigration', 'emigration'))}")


def _notes(
    run_label: RunLabel, name: str, rows: pd.DataFrame, cut: Cut, regions_end: int | None, say: Language
) -> tuple[str, ...]:
    run, notes = run_label.run, list(run_label.lines)
    if run.kind == "estimate" and "end_date" in rows:
        notes.append(say("export.year_so_far"))
    needs_regions = cut.level > 0 or name in ("internal", "components")
    if run.kind == "projection" and needs_regions and regions_end and regions_end < int(run.period[5:]):
        notes.append(say("export.regions_end", year=regions_end))
    if name == "internal" and (rows["origin"] == rows["destination"]).any():
        notes.append(say("export.within"))
    return tuple(notes)
