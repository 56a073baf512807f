"""The subcommand that replays the past, and its summary."""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from ..outputs.summaries.layout import table
from . import console
from .arguments import Assignments, Config, Db

_SCORES = """
    select quantity, category, variant, cases, relative_error, relative_bias, coverage
    from results.backtest_scores
    where backtest_id = ? and span != 'month' and breakdown in ('total', 'sex')
        and category is not null and horizon is null
    order by quantity, category, variant = 'naive', variant != 'base', variant
"""


def backtest(
    first: Annotated[str, typer.Option("--from", metavar="PERIOD", help="The first quarter, or base year.")],
    last: Annotated[str, typer.Option("--to", metavar="PERIOD", help="The last one.")],
    method: Annotated[
        str | None,
        typer.Argument(
            metavar="[PRESET|FILE]", help="ine-2012, combined, or a projection's. Default: as for estimate."
        ),
    ] = None,
    compare: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=VALUE|FILE", help="Also replay with this setting or TOML file. May be repeated."),
    ] = None,
    flows_only: Annotated[bool, typer.Option("--flows-only", help="Replay only the register's monthly flows.")] = False,
    truth: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Score the flows against this file of month, series, moves.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write an HTML report.")] = None,
    lang: Annotated[str, typer.Option(metavar="en|es", help="The report's language.")] = "en",
    config: Config = None,
    assignments: Assignments = None,
    db: Db = None,
) -> None:
    """Replay past quarters or base years with what was known then, and score them."""
    from ..backtesting.command import backtest
    from ..outputs.language import Language
    from ..outputs.reporting.backtest import backtest_report
    from ..outputs.reporting.pages import report_path
    from ..session import connect
    from ..settings.overrides import parse_assignments

    Language.named(lang)  # Both are refused before the long work.
    path = out and report_path(out)
    if lang != "en" and not path:
        raise InputError("--lang is the report's language. Name its file with --out.")
    variants = {each: parse_assignments([each]) if "=" in each else each for each in compare or ()}
    with console.progress_display() as progress:
        done = backtest(
            first,
            last,
            method=method,
            compare=variants,
            flows_only=flows_only,
            truth=truth,
            config=config,
            settings=parse_assignments(assignments or ()),
            db=db,
            progress=progress,
        )
    with connect(db, "read") as database:
        scores = database.rows(_SCORES, done.backtest_id)
    say = Language.named("en")
    rows = [
        [
            *(f"{quantity} {category}".removesuffix(" all"), variant, str(cases)),
            *(say.percent(error, 2), say.percent(bias, 2, signed=True), say.percent(coverage, 0)),
        ]
        for quantity, category, variant, cases, error, bias, coverage in scores
    ]
    print(f"Backtest {done.backtest_id}: {len(done.periods)} replay(s), {done.periods[0]} to {done.periods[-1]}\n")
    headings = ["Quantity", "Variant", "Cases", "Absolute error", "Bias", "Coverage"]
    console.output().print(table(headings, rows, left=(0, 1)))
    print("\nBy series, horizon, region and age: results.backtest_scores")
    for note in done.notes:
        console.tell("Note", note, "yellow")
    if path:
        print(backtest_report(done.backtest_id, path, lang=lang, db=db))
