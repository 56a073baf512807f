"""The warehouse's SQL, as files: one object a file, one folder a layer. Internal.

`migrations/NNN/` holds the statements that make format NNN from the one before; they never change once released.
`templates/` holds Jinja macros for the little SQL that would be repeated, and `queries/` the longer statements that
Python runs, with `:named` parameters. Every other top folder is a schema. The folders inside it only group the files,
except in `checks/`, where they say what a check is about.

A formula that several views share is a Jinja macro in the file that is named after it, and the others import it.

A macro's file is its `create` statement. A view's file is a bare select under a header of comments, which says what
one row is and then has these tags.

    -- @grain A, B          the columns that identify a row, on several such lines if need be; `single` for a view of
                            one row at most; `none` where no columns do. A check has no grain: its row is a finding
    -- @column NAME: TEXT   the column's comment here, in place of the one in `columns.toml`
    -- @private             a step towards a public view: it is built in the schema `workings`, and may change
    -- @inline              a run reads it as a view, and does not hold its rows
    -- @check LEVEL         in `checks/`: `error` or `warning`
"""

import hashlib
import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from jinja2 import Environment

FOLDER = Path(__file__).parent
LAYERS = ("macros", "ref", "staging", "rates", "checks", "results", "published", "star")
SCHEMAS = (*LAYERS, "workings")
PUBLIC_LAYERS = ("ref", "rates", "results", "published", "star")
_PARAMETER = re.compile(r"(?<![:\w]):([a-z_]+)")


@dataclass(frozen=True)
class Model:
    """A view or a macro."""

    name: str
    path: Path
    """Its file, inside this folder."""
    sql: str
    comment: str
    column_comments: dict[str, str]
    grain: tuple[str, ...] | None
    """Empty for a view of one row at most, and None where no columns identify a row."""
    is_inline: bool
    severity: str | None
    scope: str | None

    @property
    def schema(self) -> str:
        return self.name.partition(".")[0]

    @property
    def is_macro(self) -> bool:
        return self.schema == "macros"


def read_model(path: Path) -> Model:
    text = path.read_text(encoding="utf-8")
    header = re.match(r"(?:--.*\n)*", text)
    assert header is not None
    lines = [line.removeprefix("--").strip() for line in header[0].splitlines()]
    check = re.search(r"^-- @check (\w+)$", header[0], re.MULTILINE)
    grain = ", ".join(re.findall(r"^-- @grain (.+)$", header[0], re.MULTILINE)) or "none"
    place = path.relative_to(FOLDER)
    return Model(
        name=f"{'workings' if '@private' in lines else place.parts[0]}.{path.stem}",
        path=place,
        sql=_rendered(text[header.end() :]).strip(),
        comment=" ".join(line for line in lines if line and not line.startswith("@")),
        column_comments=dict(re.findall(r"^-- @column (\w+): (.+)$", header[0], re.MULTILINE)),
        grain=None if grain == "none" else () if grain == "single" else tuple(grain.split(", ")),
        is_inline="@inline" in lines,
        severity=check[1] if check else None,
        scope=path.parent.name if check else None,
    )


def models() -> list[Model]:
    return [read_model(path) for path in _model_files()]


def query(name: str, /, **parameters: object) -> tuple[str, *tuple[object, ...]]:
    """A file of `queries/` and the values of its `:named` parameters, as a `Database` takes them.

    DuckDB's own mark for a name is `$`, which sqlfluff cannot read.
    """
    numbers = {parameter: f"${number}" for number, parameter in enumerate(parameters, 1)}
    return _PARAMETER.sub(lambda found: numbers[found[1]], _query_text(name)), *parameters.values()


def column_comments() -> dict[str, str]:
    """What each column name means wherever it appears."""
    return tomllib.loads((FOLDER / "columns.toml").read_text(encoding="utf-8"))


def migrations() -> dict[int, list[str]]:
    """The statements of each format version, in order."""
    return {
        int(folder.name): [path.read_text(encoding="utf-8") for path in sorted(folder.glob("*.sql"))]
        for folder in sorted((FOLDER / "migrations").glob("[0-9]*"))
    }


@cache
def fingerprint() -> str:
    """Changes whenever a view, a macro or a comment does, whatever the checkout's line endings."""
    digest = hashlib.sha256()
    for path in [*_model_files(), *_template_files(), FOLDER / "columns.toml"]:
        digest.update(f"{path.relative_to(FOLDER).as_posix()}\n{path.read_text(encoding='utf-8')}".encode())
    return digest.hexdigest()


@cache
def _query_text(name: str) -> str:
    return (FOLDER / "queries" / f"{name}.sql").read_text(encoding="utf-8")


def _model_files() -> list[Path]:
    return [path for layer in LAYERS for path in sorted((FOLDER / layer).rglob("*.sql"))]


def _template_files() -> list[Path]:
    return sorted((FOLDER / "templates").glob("*.sql"))


def _rendered(body: str) -> str:
    if "{{" not in body and "{%" not in body:
        return body
    macros = "".join(path.read_text(encoding="utf-8") for path in _template_files())
    return _jinja().from_string(macros + body).render()


@cache
def _jinja() -> "Environment":
    from jinja2 import Environment, FileSystemLoader, StrictUndefined  # Slow to import, and most commands need none.

    return Environment(loader=FileSystemLoader(FOLDER), undefined=StrictUndefined)
