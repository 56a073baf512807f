"""The subcommands that publish runs, explain them, and look after the file."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from ...warehouse.errors import LockedError, PadronError
from . import console
from .arguments import AsOf, Assignments, Config, Db, Method, Out, RunId, write_new
from .release_summary import print_difference, print_lineage

REFUSED, CHECKS_FAILED, HAS_WARNINGS, LOCKED = 1, 3, 4, 5

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


def publish(
    run_id: RunId,
    revise: Annotated[
        str | None, typer.Option(metavar="REASON", help="Replace published figures, and say why.")
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Refuse a run that has warnings.")] = False,
    db: Db = None,
) -> None:
    """Make a run official."""
    from ..releasing.publishing import publish

    done = publish(run_id, revise=revise, strict=strict, db=db)
    revises = f" It revises run {done.revises}." if done.revises else ""
    print(f"Run {run_id}, the {done.run.kind} for {done.run.period}, is published as vintage {done.vintage}.{revises}")
    for label, messages in (("Note", done.notes), ("Warning", done.run.warnings)):
        for message in messages:
            console.tell(label, message, "yellow")


def quarter(
    period: Annotated[
        str | None, typer.Argument(metavar="[QUARTER]", help="Default: the one after the last published.")
    ] = None,
    folder: Annotated[Path | None, typer.Option("--folder", metavar="FOLDER", help="Load its new files first.")] = None,
    as_of: AsOf = None,
    method: Method = None,
    config: Config = None,
    assignments: Assignments = None,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 4 if the run has warnings.")] = False,
    as_json: AsJson = False,
    db: Db = None,
) -> None:
    """Load a folder's new files, check, estimate, and compare with the previous release.

    It is safe to repeat, and publishes nothing. It exits with 0 when there is a run, 1 on bad input, 3 if the checks
    refuse the estimate, 4 on warnings with --strict, and 5 if the warehouse is locked.
    """
    from ..releasing.quarterly import quarter
    from ..settings.overrides import parse_assignments
    from .load_summary import print_loads
    from .run_summary import print_summary

    try:
        settings = parse_assignments(assignments or ())
        with console.progress_display() as progress:
            done = quarter(
                period,
                folder=folder,
                as_of=as_of,
                method=method,
                config=config,
                settings=settings,
                db=db,
                progress=progress,
            )
    except PadronError as error:
        is_locked = isinstance(error, LockedError)
        _finish(LOCKED if is_locked else REFUSED, str(error), {"status": "locked" if is_locked else "error"}, as_json)
    if not as_json and done.loads:
        print_loads(done.loads, dry_run=False)
    status = "refused" if done.run is None else "estimated" if done.is_new else "unchanged"
    details = {name: value for name, value in asdict(done).items() if name not in ("is_new", "refusal")}
    if done.run and not as_json:
        if not done.is_new:
            print(f"Nothing has changed since run {done.run.run_id}.")
        print_summary(done.run, db)
        if done.comparison:
            print()
            print_difference(done.comparison, level=0, areas=())
    code = CHECKS_FAILED if done.run is None else HAS_WARNINGS * (strict and bool(done.run.warnings))
    _finish(code, done.refusal, {"status": status, **details}, as_json)


def _finish(code: int, error: str | None, details: dict[str, object], as_json: bool) -> NoReturn:
    if error:
        console.tell("Error", error, "red")
    if as_json:
        _print_json({**details, "error": error, "exit_code": code})
    raise typer.Exit(code)


def _print_json(content: object) -> None:
    print(json.dumps(content, indent=2, default=lambda moment: moment.isoformat()))


def diff(
    first: Annotated[int, typer.Argument(metavar="A", help="The run to compare from.")],
    second: Annotated[int, typer.Argument(metavar="B", help="The run to compare to.")],
    date: Annotated[
        str | None, typer.Option("--date", metavar="DATE", help="Default: the latest that both have.")
    ] = None,
    level: Annotated[int, typer.Option(metavar="N", min=0, help="Show the areas down to this depth.")] = 1,
    area: Annotated[
        list[str] | None, typer.Option(metavar="CODE", help="Show only this area. May be repeated.")
    ] = None,
    as_json: AsJson = False,
    db: Db = None,
) -> None:
    """Say what differs between two runs, and split the change in population into its causes."""
    from ..releasing.comparing import diff

    found = diff(first, second, date=date, db=db)
    if as_json:
        _print_json(asdict(found))
    else:
        print_difference(found, level, area or ())


def verify(
    run_id: RunId,
    tolerance: Annotated[float, typer.Option(metavar="X", help="The largest difference that passes.")] = 1e-6,
    db: Db = None,
) -> None:
    """Compute a run again from what it saw, and compare every figure. Exits with 1 if they differ."""
    from ..releasing.verifying import verify

    with console.progress_display() as progress:
        found = verify(run_id, tolerance=tolerance, db=db, progress=progress)
    where = f", in {found.where}" if found.where else ""
    print(
        f"Run {run_id} is {'' if found.is_reproduced else 'NOT '}reproduced. Over {found.figures:,} figures, the "
        f"largest difference is {found.largest_difference:.3g}{where}."
    )
    if found.made_with != found.verified_with:
        print(f"It was made with padron {found.made_with}, and this is {found.verified_with}.")
    raise typer.Exit(0 if found.is_reproduced else 1)


def lineage(
    column: Annotated[str, typer.Argument(metavar="SCHEMA.VIEW.COLUMN", help="Like rates.fertility.fertility_rate.")],
    db: Db = None,
) -> None:
    """Show which loaded columns a view's column is computed from."""
    from ..releasing.tracing import lineage

    print_lineage(lineage(column, db=db))


def round_(
    run_id: RunId,
    figure: Annotated[
        str, typer.Option(metavar="NAME", help="population, births, deaths, immigration, emigration or internal.")
    ] = "population",
    out: Out = None,
    db: Db = None,
) -> None:
    """Write a run's figures in whole persons, as CSV, with coherent totals."""
    from ..outputs.spreadsheet_text import as_text
    from ..releasing.whole_numbers import whole_persons

    with console.progress_display() as progress:
        cells = whole_persons(run_id, figure, db=db, progress=progress)
    places = [name for name in ("region", "origin", "destination") if name in cells]
    write_new(
        cells.assign(**{name: cells[name].map(as_text) for name in places}).to_csv(index=False, lineterminator="\n"),
        out,
    )


def delete(run_ids: Annotated[list[int], typer.Argument(metavar="RUN...")], db: Db = None) -> None:
    """Delete runs that were never published."""
    from ..releasing.maintenance import delete

    delete(*run_ids, db=db)
    print(f"Deleted {len(set(run_ids))} run(s). To give their space back, run padron compact.")


def compact(db: Db = None) -> None:
    """Write the warehouse anew without its free space."""
    from ..releasing.maintenance import compact

    before, after = compact(db=db)
    print(f"The warehouse went from {before / 1e6:,.1f} MB to {after / 1e6:,.1f} MB.")


def backup(
    out: Annotated[
        Path | None, typer.Option(metavar="PATH", help="A new file, or a folder. Default: its own folder.")
    ] = None,
    db: Db = None,
) -> None:
    """Copy the warehouse, and check the copy."""
    from ..releasing.maintenance import backup

    print(backup(out, db=db))
