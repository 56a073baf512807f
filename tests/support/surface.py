"""Everything that a program may rely on, one line each. `make surface` writes them to a file."""

import dataclasses
import hashlib
import inspect
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import typer
from padron import pipeline, sql
from padron.pipeline.cli.app import app
from padron.pipeline.loading.kinds import KINDS
from padron.pipeline.session import connect
from padron.pipeline.settings.presets import COMBINED, ESTIMATE_PRESET, PROJECTION_PRESETS, leaves, read_preset

FILE = Path(__file__).parents[1] / "public_surface.txt"


def lines(db):
    return sorted([*_python(), *_commands(), *_settings(), *_views(db), *_formats()])


def _python():
    for name in pipeline.__all__:
        found = getattr(pipeline, name)
        if inspect.isfunction(found):
            yield f"function {name}: {' '.join(map(_argument, inspect.signature(found).parameters.values()))}"
        else:
            fields = [field.name for field in dataclasses.fields(found)] if dataclasses.is_dataclass(found) else []
            members = dict.fromkeys(each for each in [*fields, *vars(found)] if not each.startswith("_"))
            yield f"class {name}: {' '.join(members)}".strip()


def _argument(parameter):
    """One that must be named ends in `=`, and one that may be left out is in brackets."""
    text = "*" * (parameter.kind == parameter.VAR_POSITIONAL) + parameter.name
    text += "=" * (parameter.kind == parameter.KEYWORD_ONLY)
    return text if parameter.default is parameter.empty else f"[{text}]"


def _commands():
    root = typer.main.get_command(app)
    for name, command in {"padron": root, **root.commands}.items():
        yield f"command {name}: {' '.join(option for each in command.params for option in each.opts)}"
    yield from (f"kind {kind.name}: {' '.join(column.name for column in kind.columns)}" for kind in KINDS.values())


def _settings():
    yield f"presets: {' '.join([ESTIMATE_PRESET, *PROJECTION_PRESETS, COMBINED])}"
    for preset in (ESTIMATE_PRESET, COMBINED, "projection"):
        sections = {}
        for key in leaves(read_preset(preset)):
            section, _, name = f"{preset}.{key}".rpartition(".")
            sections.setdefault(section, []).append(name)
        yield from (f"settings {section}: {' '.join(names)}" for section, names in sections.items())


def _views(db):
    with connect(db, "create") as database:
        return database.values(
            "select format('view {}.{}: ', schema_name, table_name) "
            "|| string_agg(column_name, ' ' order by column_index) "
            "from duckdb_columns() where list_contains(?, schema_name) group by schema_name, table_name",
            list(sql.PUBLIC_LAYERS),
        )


def _formats():
    for version, statements in sql.migrations().items():
        yield f"format {version}: {hashlib.sha256(''.join(statements).encode()).hexdigest()[:16]}"


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        sys.stdout.write("\n".join(lines(Path(folder) / "empty.duckdb")) + "\n")
