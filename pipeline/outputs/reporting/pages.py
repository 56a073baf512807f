"""Writing a report's template as one file."""

import base64
import hashlib
from collections.abc import Mapping
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from ...errors import InputError
from ...reading.formats.text import open_bytes
from ...session import PathLike
from ..files import write_files
from ..language import Language
from ..language.catalogue import catalogue
from .sources import setting_text

TEMPLATES = Path(__file__).parent / "templates"
MARK = b'<meta name="generator" content="padron'


def report_path(out: PathLike) -> Path:
    """Refuses a file that is not an earlier report."""
    path = Path(out).expanduser()
    if path.is_file():
        with open_bytes(path) as file:
            start = file.read(1000)
        if start and MARK not in start:
            raise InputError(f"{path} exists already, and is not a report. Name another file with --out.")
    return path


def write_page(path: Path, template: str, say: Language, content: Mapping[str, object]) -> Path:
    templates = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["setting"] = setting_text
    templates.filters["translated"] = lambda text, table: catalogue(say.code).translate(table, text)
    style, script = ((TEMPLATES / name).read_text(encoding="utf-8") for name in ("style.css", "page.js"))
    script_hash = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    page = templates.get_template(f"{template}.html", globals={"say": say})
    text = page.render(content, style=style, script=script, script_hash=script_hash)
    write_files({path: lambda draft: draft.write_text(text, encoding="utf-8", newline="\n")}, overwrite=True)
    return path
