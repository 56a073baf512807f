"""What a user does with a warehouse. These names are the public Python interface; each command calls one of them.

Every function takes `db`, the warehouse file, which defaults to `$PADRON_DB` and then to `padron.duckdb`. Bad input
raises `PadronError` and leaves the warehouse as it was.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..warehouse.errors import PadronError
    from .checking import Finding, check
    from .estimation.command import estimate
    from .history import Run, runs
    from .loading.command import Load, load, load_folder
    from .projection.command import project, project_scenarios
    from .querying import sql
    from .settings.editable import preset
    from .synthetic.command import demo

__all__ = [
    "Finding",
    "Load",
    "PadronError",
    "Run",
    "check",
    "demo",
    "estimate",
    "load",
    "load_folder",
    "preset",
    "project",
    "project_scenarios",
    "runs",
    "sql",
]

# Imported on first use, so that `padron --help` and light commands do not wait for DuckDB, numpy and pandas.
_HOMES = {
    "..warehouse.errors": ["PadronError"],
    ".checking": ["Finding", "check"],
    ".estimation.command": ["estimate"],
    ".history": ["Run", "runs"],
    ".loading.command": ["Load", "load", "load_folder"],
    ".projection.command": ["project", "project_scenarios"],
    ".settings.editable": ["preset"],
    ".querying": ["sql"],
    ".synthetic.command": ["demo"],
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
