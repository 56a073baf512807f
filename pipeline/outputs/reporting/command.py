"""`padron report`: a run as one HTML file that needs nothing else."""

from pathlib import Path

from ...errors import InputError
from ...session import PathLike, Progress, connect, silent
from ..language import LANGUAGES, Language
from ..run_label import RunLabel
from .estimate import estimate_page
from .pages import report_path, write_page
from .projection import projection_page
from .regions import regional_change
from .revisions import later_revision
from .shapes import Shapes, read_shapes
from .sources import sources
from .subject import Subject


def report(
    run_id: int,
    out: PathLike | None = None,
    *,
    lang: str = "en",
    geojson: PathLike | None = None,
    geojson_key: str | None = None,
    db: PathLike | None = None,
    progress: Progress = silent,
) -> Path:
    """Write a run's release in `en` or `es`, by default to `report-RUN-LANG.html`. It replaces only an earlier report.

    `geojson` has the finest regions' shapes, and `geojson_key` is the property with their codes or names.
    """
    say, path = Language.named(lang), report_path(out or f"report-{run_id}-{lang}.html")
    if geojson_key and not geojson:
        raise InputError("--geojson-key names a property of the file in --geojson, which is missing.")
    with connect(db, "read") as database:
        subject = Subject(database, RunLabel.of(database, run_id, say), say)
        shapes = _shapes(subject, Path(geojson), geojson_key) if geojson else None
        progress("Writing the report")
        kind = subject.run_label.run.kind
        content = (estimate_page if kind == "estimate" else projection_page)(subject)
        content |= {
            "run_label": subject.run_label,
            "regions": regional_change(subject, shapes),
            "sources": sources(subject),
            "later_revision": later_revision(subject),
        }
    return write_page(path, kind, say, content)


def _shapes(subject: Subject, path: Path, key: str | None) -> Shapes:
    if not subject.regions:
        raise InputError(f"Run {subject.run_id} has no regions to map. Leave out --geojson.")
    names = [Language.named(code).area_names(subject.database, subject.run_id) for code in LANGUAGES]
    return read_shapes(
        path,
        key,
        {code: [part for own in names for part in (own[code], *own[code].split("/"))] for code in subject.regions},
    )
