"""`padron report`: a run as one HTML file that needs nothing else."""

import base64
import hashlib
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from ..errors import InputError
from ..formats.text import open_bytes
from ..language import LANGUAGES, Language
from ..output_files import write_files
from ..session import PathLike, Progress, connect, silent
from ..standing import Standing
from .estimate import estimate_page
from .projection import projection_page
from .regions import regional_change
from .revisions import later_revision
from .shapes import Shapes, read_shapes
from .sources import setting_text, sources
from .subject import Subject

TEMPLATES = Path(__file__).parent / "templates"
MARK = b'<meta name="generator" content="padron'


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
    say, path = Language.named(lang), Path(out or f"report-{run_id}-{lang}.html").expanduser()
    if geojson_key and not geojson:
        raise InputError("--geojson-key names a property of the file in --geojson, which is missing.")
    if path.is_file():
        with open_bytes(path) as file:
            start = file.read(1000)
        if start and MARK not in start:
            raise InputError(f"{path} exists already, and is not a report. Name another file with --out.")
    with connect(db, "read") as database:
        subject = Subject(database, Standing.of(database, run_id, say), say)
        shapes = _shapes(subject, Path(geojson), geojson_key) if geojson else None
        progress("Writing the report")
        kind = subject.standing.run.kind
        content = (estimate_page if kind == "estimate" else projection_page)(subject)
        content |= {
            "regions": regional_change(subject, shapes),
            "sources": sources(subject),
            "later_revision": later_revision(subject),
        }
    text = _rendered(kind, say, subject.standing, content)
    write_files({path: lambda draft: draft.write_text(text, encoding="utf-8", newline="\n")}, overwrite=True)
    return path


def _shapes(subject: Subject, path: Path, key: str | None) -> Shapes:
    if not subject.regions:
        raise InputError(f"Run {subject.run_id} has no regions to map. Leave out --geojson.")
    names = [Language.named(code).area_names(subject.database, subject.run_id) for code in LANGUAGES]
    return read_shapes(
        path,
        key,
        {code: [part for own in names for part in (own[code], *own[code].split("/"))] for code in subject.regions},
    )


def _rendered(kind: str, say: Language, standing: Standing, content: dict[str, object]) -> str:
    templates = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["setting"] = setting_text
    style, script = ((TEMPLATES / name).read_text(encoding="utf-8") for name in ("style.css", "page.js"))
    script_hash = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    page = templates.get_template(f"{kind}.html", globals={"say": say})
    return page.render(content, standing=standing, style=style, script=script, script_hash=script_hash)
