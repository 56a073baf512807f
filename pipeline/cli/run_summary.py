"""Showing runs: their figures on standard output, and their warnings on standard error."""

from ..outputs.summaries.rendering import print_figures
from ..outputs.summaries.run import summarise
from ..outputs.summaries.scenarios import scenario_table
from ..running.history import Run
from ..session import PathLike, connect
from . import console


def print_summary(run: Run, db: PathLike | None) -> None:
    with connect(db, "read") as database:
        summary = summarise(database, run)
    print_figures(summary, console.output())
    for warning in summary.warnings:
        console.tell("Warning", warning, "yellow")


def print_scenarios(runs: list[Run], db: PathLike | None) -> None:
    with connect(db, "read") as database:
        scenarios = scenario_table(database, runs)
    console.output().print()
    console.output().print(scenarios)
    for run in runs[1:]:
        for warning in sorted(set(run.warnings) - set(runs[0].warnings)):
            console.tell(f"Warning ({run.scenario})", warning, "yellow")
