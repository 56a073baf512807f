"""The `padron` command. Each subcommand calls one public function and shows what it returns."""

import io
import sys
from enum import StrEnum
from typing import Annotated

import typer

from ...warehouse.errors import PadronError
from ..outputs.summaries.layout import table
from . import backtest_command, console, loading_commands, release_commands, sharing_commands
from .arguments import AsOf, Assignments, Config, Db, Method, Out, write_new

app = typer.Typer(
    help="Official population figures from register records and vital statistics, in one DuckDB file.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"padron {version('padron')}")
        raise typer.Exit


@app.callback()
def options(
    context: typer.Context,
    db: Db = None,
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    # --db may come before the subcommand as well as after it.
    context.default_map = {context.invoked_subcommand or "": {"db": db}} if db else None


@app.command()
def demo(
    year: Annotated[
        int,
        typer.Option("--year", metavar="YEAR", help="2024 to 2026 for public statistics alone; 2012 for a register."),
    ] = 2012,
    db: Db = None,
) -> None:
    """Generate a synthetic Spain, estimate a quarter on it, and write its report."""
    from ..synthetic.command import demo, report_path, suggestions
    from .run_summary import print_summary

    with console.progress_display() as progress:
        run = demo(year=year, db=db, progress=progress)
    print_summary(run, db)
    print(f"\n{suggestions(run, year, db)}\n\nOpen the report in a browser: {report_path(db)}")


for _name in ("load", "fetch", "loads", "withdraw", "template", "compile_"):
    app.command(_name.rstrip("_"))(getattr(loading_commands, _name))


@app.command()
def check(
    quarter: Annotated[
        str | None, typer.Argument(help="Check what this quarter's estimate needs, like 2012Q3.")
    ] = None,
    as_of: AsOf = None,
    method: Method = None,
    config: Config = None,
    assignments: Assignments = None,
    db: Db = None,
) -> None:
    """List what is missing or implausible. Exits with 1 if there is an error."""
    from ..estimation.check import check
    from ..settings.overrides import parse_assignments

    settings = parse_assignments(assignments or ())
    with console.progress_display() as progress:
        found = check(quarter, as_of=as_of, method=method, config=config, settings=settings, db=db, progress=progress)
    for finding in found:
        print(f"{finding.severity} [{finding.check_name}] {finding.message}")
    errors = sum(finding.severity == "error" for finding in found)
    print(f"{errors} error(s), {len(found) - errors} warning(s).")
    raise typer.Exit(1 if errors else 0)


@app.command()
def estimate(
    quarter: Annotated[str, typer.Argument(help="The quarter, like 2012Q3.")],
    as_of: AsOf = None,
    method: Method = None,
    config: Config = None,
    assignments: Assignments = None,
    db: Db = None,
) -> None:
    """Estimate a quarter's population and flows, and store the run."""
    from ..estimation.command import estimate
    from ..settings.overrides import parse_assignments
    from .run_summary import print_summary

    settings = parse_assignments(assignments or ())
    with console.progress_display() as progress:
        run = estimate(quarter, as_of=as_of, method=method, config=config, settings=settings, db=db, progress=progress)
    print_summary(run, db)


@app.command()
def project(
    method: Annotated[
        str, typer.Argument(metavar="PRESET|FILE", help="ine-2009, ine-2013, ine-2022, eustat-2017, or a TOML file.")
    ],
    base_year: Annotated[
        int | None, typer.Option(metavar="YEAR", help="Start on its 1 January. Default: the latest that is loaded.")
    ] = None,
    scenario: Annotated[str, typer.Option(metavar="NAME", help="One of the method's scenarios, or all.")] = "central",
    from_run: Annotated[
        int | None, typer.Option(metavar="RUN", help="Start from this fourth quarter's estimate, not a loaded stock.")
    ] = None,
    config: Config = None,
    assignments: Assignments = None,
    db: Db = None,
) -> None:
    """Project the population from a base year, and store the run."""
    from ..projection.command import project_scenarios
    from ..settings.overrides import parse_assignments
    from .run_summary import print_scenarios, print_summary

    settings = parse_assignments(assignments or ())
    with console.progress_display() as progress:
        runs = project_scenarios(
            method,
            base_year=base_year,
            scenarios=None if scenario == "all" else [scenario],
            from_run=from_run,
            config=config,
            settings=settings,
            db=db,
            progress=progress,
        )
    print_summary(runs[0], db)
    if len(runs) > 1:
        print_scenarios(runs, db)


@app.command()
def preset(
    name: Annotated[str, typer.Argument(help="ine-2009, ine-2012, ine-2013, ine-2022, eustat-2017 or combined.")],
    out: Out = None,
) -> None:
    """Write a method's settings as a commented TOML file to edit."""
    from ..settings.editable import preset

    write_new(preset(name), out)


@app.command()
def sql(
    query: Annotated[str, typer.Argument(help="DuckDB SQL, like: select * from results.runs")],
    output_format: Annotated[Format, typer.Option("--format", help="How to print the rows.")] = Format.TABLE,
    db: Db = None,
) -> None:
    """Run a read-only query."""
    from ..releasing.queries import answer
    from .query_output import print_csv, print_json, print_table

    with answer(query, db) as result:
        {Format.TABLE: print_table, Format.CSV: print_csv, Format.JSON: print_json}[output_format](result)


@app.command()
def runs(db: Db = None) -> None:
    """List the stored runs."""
    from ..running.history import runs

    rows = [
        [
            *(str(run.run_id), run.kind + (" (synthetic)" if run.is_synthetic else ""), run.method, run.scenario),
            run.period,
            *(str(run.as_of), f"{run.created_at:%Y-%m-%d %H:%M}", str(len(run.warnings)), run.result_hash[:8]),
            str(run.vintage or ""),
        ]
        for run in runs(db=db)
    ]
    headings = ["Run", "Kind", "Method", "Scenario", "Period", "As of", "Made (UTC)", "Warnings", "Hash", "Vintage"]
    console.output().print(table(headings, rows, left=(1, 2, 3, 4, 5, 6, 8)) if rows else "There are no runs yet.")


for _name in ("quarter", "publish", "diff", "verify", "lineage", "round_", "delete", "compact", "backup"):
    app.command(_name.rstrip("_"))(getattr(release_commands, _name))

app.command()(backtest_command.backtest)

for _name in ("report", "export", "snapshot"):
    app.command()(getattr(sharing_commands, _name))
# The usual error would repeat a stray argument, which may be the URL with its password.
app.command(context_settings={"allow_extra_args": True})(sharing_commands.push)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # A legacy Windows code page lacks the tables' rules.
    try:
        app()
    except PadronError as error:
        console.tell("Error", str(error), "red")
        sys.exit(1)
