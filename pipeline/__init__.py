"""What a user does with a warehouse. These names are the public Python interface; each command calls one of them.

Every function takes `db`, the warehouse file, which defaults to `$PADRON_DB` and then to `padron.duckdb`. Bad input
raises `PadronError` and leaves the warehouse as it was.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..warehouse.errors import PadronError
    from .backtesting.command import Backtest, backtest
    from .checking import Finding
    from .compiling.command import compile_counts
    from .estimation.check import check
    from .estimation.command import estimate
    from .exporting.command import Export, export, table
    from .fetching.command import fetch
    from .history import Run, runs
    from .load_options import LoadOptions
    from .loading.command import load, load_folder
    from .loading.storing import Load
    from .loading.templates import template
    from .loading.withdrawal import loads, withdraw
    from .projection.command import project, project_scenarios
    from .querying import sql
    from .releasing.comparing import AreaChange, Difference, diff
    from .releasing.publishing import Publication, publish
    from .releasing.quarterly import QuarterResult, quarter
    from .releasing.tracing import Lineage, lineage
    from .releasing.verifying import Verification, verify
    from .releasing.whole_numbers import whole_persons
    from .reporting.backtest import backtest_report
    from .reporting.command import report
    from .settings.editable import preset
    from .sharing.pushing import push
    from .sharing.snapshots import Snapshot, snapshot
    from .synthetic.command import demo
    from .upkeep import backup, compact, delete

__all__ = [
    "AreaChange",
    "Backtest",
    "Difference",
    "Export",
    "Finding",
    "Lineage",
    "Load",
    "LoadOptions",
    "PadronError",
    "Publication",
    "QuarterResult",
    "Run",
    "Snapshot",
    "Verification",
    "backtest",
    "backtest_report",
    "backup",
    "check",
    "compact",
    "compile_counts",
    "delete",
    "demo",
    "diff",
    "estimate",
    "export",
    "fetch",
    "lineage",
    "load",
    "load_folder",
    "loads",
    "preset",
    "project",
    "project_scenarios",
    "publish",
    "push",
    "quarter",
    "report",
    "runs",
    "snapshot",
    "sql",
    "table",
    "template",
    "verify",
    "whole_persons",
    "withdraw",
]

# Imported on first use, so that `padron --help` and light commands do not wait for DuckDB, numpy and pandas.
_HOMES = {
    "..warehouse.errors": ["PadronError"],
    ".backtesting.command": ["Backtest", "backtest"],
    ".reporting.backtest": ["backtest_report"],
    ".checking": ["Finding"],
    ".estimation.check": ["check"],
    ".compiling.command": ["compile_counts"],
    ".estimation.command": ["estimate"],
    ".history": ["Run", "runs"],
    ".fetching.command": ["fetch"],
    ".load_options": ["LoadOptions"],
    ".loading.command": ["load", "load_folder"],
    ".loading.storing": ["Load"],
    ".loading.templates": ["template"],
    ".loading.withdrawal": ["loads", "withdraw"],
    ".projection.command": ["project", "project_scenarios"],
    ".settings.editable": ["preset"],
    ".releasing.comparing": ["AreaChange", "Difference", "diff"],
    ".releasing.publishing": ["Publication", "publish"],
    ".releasing.quarterly": ["QuarterResult", "quarter"],
    ".releasing.tracing": ["Lineage", "lineage"],
    ".releasing.verifying": ["Verification", "verify"],
    ".releasing.whole_numbers": ["whole_persons"],
    ".exporting.command": ["Export", "export", "table"],
    ".reporting.command": ["report"],
    ".sharing.pushing": ["push"],
    ".sharing.snapshots": ["Snapshot", "snapshot"],
    ".upkeep": ["backup", "compact", "delete"],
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
