"""What a user does with a warehouse. These names are the public Python interface; each command calls one of them.

Every function takes `db`, the warehouse file, which defaults to `$PADRON_DB` and then to `padron.duckdb`. Bad input
raises `PadronError` and leaves the warehouse as it was.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..warehouse.errors import PadronError
    from .backtesting.command import Backtest, backtest
    from .estimation.check import check
    from .estimation.command import estimate
    from .estimation.register.compiling.command import compile_counts
    from .loading.command import load, load_folder
    from .loading.fetching.command import fetch
    from .loading.storing import Load
    from .loading.templates import template
    from .loading.withdrawal import loads, withdraw
    from .outputs import notebook as _notebook  # noqa: F401
    from .outputs.exporting.command import Export, export, table
    from .outputs.reporting.backtest import backtest_report
    from .outputs.reporting.command import report
    from .outputs.sharing.pushing import push
    from .outputs.sharing.snapshots import Snapshot, snapshot
    from .projection.command import project, project_scenarios
    from .reading.options import LoadOptions
    from .releasing.comparing import AreaChange, Difference, diff
    from .releasing.maintenance import backup, compact, delete
    from .releasing.publishing import Publication, publish
    from .releasing.quarterly import QuarterResult, quarter
    from .releasing.queries import sql
    from .releasing.tracing import Lineage, lineage
    from .releasing.verifying import Verification, verify
    from .releasing.whole_numbers import whole_persons
    from .running.findings import Finding
    from .running.history import Run, runs
    from .settings.editable import preset
    from .synthetic.command import demo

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
    ".outputs.reporting.backtest": ["backtest_report"],
    ".running.findings": ["Finding"],
    ".estimation.check": ["check"],
    ".estimation.register.compiling.command": ["compile_counts"],
    ".estimation.command": ["estimate"],
    ".running.history": ["Run", "runs"],
    ".loading.fetching.command": ["fetch"],
    ".reading.options": ["LoadOptions"],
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
    ".outputs.exporting.command": ["Export", "export", "table"],
    ".outputs.reporting.command": ["report"],
    ".outputs.sharing.pushing": ["push"],
    ".outputs.sharing.snapshots": ["Snapshot", "snapshot"],
    ".releasing.maintenance": ["backup", "compact", "delete"],
    ".releasing.queries": ["sql"],
    ".synthetic.command": ["demo"],
}


def __getattr__(name: str) -> object:
    if name == "_notebook":  # The way for a Run to reach its outputs, which are built on the stage that defines it.
        return import_module(".outputs.notebook", __name__)
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
