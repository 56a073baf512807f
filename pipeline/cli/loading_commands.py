"""The subcommands that bring data in, list it and take it out of force."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..errors import InputError
from . import console
from .arguments import AsOf, Assignments, Config, Db, Out, write_new
from .load_summary import print_history, print_loads

DryRun = Annotated[bool, typer.Option("--dry-run", help="Show how each file is understood, and keep nothing.")]


def _option(flag: str, metavar: str, text: str) -> Any:  # noqa: ANN401
    return typer.Option(flag, metavar=metavar, help=text)


def load(
    kind: Annotated[str, typer.Argument(metavar="KIND|FOLDER", help="A kind, or a folder of files named after kinds.")],
    files: Annotated[list[Path] | None, typer.Argument(metavar="[FILE]...", help="Files of that kind.")] = None,
    dry_run: DryRun = False,
    column: Annotated[
        list[str] | None,
        _option("--column", "HEADING=ROLE", "What a column holds, like Zona=region; or value, sum or ignore."),
    ] = None,
    label: Annotated[
        list[str] | None, _option("--label", "TEXT=MEANING", "Read one label as another, like Capital=28.")
    ] = None,
    where: Annotated[
        list[str] | None, _option("--where", "HEADING=LABEL", "Load only the rows with these labels.")
    ] = None,
    fill: Annotated[
        list[str] | None, _option("--fill", "COLUMN=VALUE", "A column that the file lacks, like year=2019.")
    ] = None,
    flow: Annotated[str | None, _option("--flow", "FLOW", "immigration, emigration or internal.")] = None,
    unit: Annotated[
        str | None, _option("--unit", "UNIT", "persons, thousands, rate, per-thousand, or records for a row a person.")
    ] = None,
    decimal: Annotated[str | None, _option("--decimal", "point|comma", "The decimal mark.")] = None,
    dates: Annotated[str | None, _option("--dates", "ORDER", "day-first or month-first.")] = None,
    codes: Annotated[
        str | None, _option("--codes", "LEVEL", "Whose codes 01 to 19 are: provinces or communities.")
    ] = None,
    missing: Annotated[
        str | None, _option("--missing", "zero|skip", "Read missing figures as zero, or skip their periods.")
    ] = None,
    unknown: Annotated[
        str | None, _option("--unknown", "share|aside", "Unknown ages, sexes and regions. Default: share.")
    ] = None,
    mismatch: Annotated[str | None, _option("--mismatch", "parts", "Load parts that are far from their total.")] = None,
    as_whole: Annotated[
        bool, typer.Option("--as-whole", help="It counts everyone, though it seems to count a part.")
    ] = False,
    standard_ages: Annotated[
        bool, typer.Option("--standard-ages", help="Assume ages for migration that no table gives by age.")
    ] = False,
    part: Annotated[str | None, _option("--part", "NAME", "A workbook's sheet, or a zip's member.")] = None,
    encoding: Annotated[
        str | None, _option("--encoding", "NAME", "Where it is not UTF-8, UTF-16 or Windows-1252.")
    ] = None,
    layout: Annotated[
        Path | None, _option("--layout", "FILE", "Where each column is; see padron template layout.")
    ] = None,
    received: Annotated[
        str | None, _option("--received", "DATE", "When all of the file's records were received.")
    ] = None,
    crosswalk: Annotated[
        Path | None, _option("--crosswalk", "FILE", "The regions that retired codes now belong to.")
    ] = None,
    db: Db = None,
) -> None:
    """Load files as they are: CSV, Excel, PC-Axis, INE's JSON and microdata, Eurostat's TSV, Parquet, zip and gzip.

    The kinds are regions, population, births, deaths, life_table, migration, variations and model_life_table.
    If any file is refused, none is loaded. Options are for what a file does not say; a refusal names the one to add.
    """
    from ..loading.command import load, load_folder
    from ..reading.options import LoadOptions, given, refuse_options

    choices: dict[str, Any] = {
        **{"flow": flow, "unit": unit, "decimal": decimal, "dates": dates, "codes": codes, "missing": missing},
        **{
            "unknown": unknown,
            "mismatch": mismatch,
            "as_whole": as_whole,
            "standard_ages": standard_ages,
            "part": part,
        },
        **{"encoding": encoding, "layout": layout, "received": received, "crosswalk": crosswalk},
    }
    filters = _pairs("--where", where)
    options = LoadOptions(
        columns=dict(_pairs("--column", column)),
        labels=dict(_pairs("--label", label)),
        where={name: [value for each, value in filters if each == name] for name, _ in filters},
        fill=dict(_pairs("--fill", fill)),
        **choices,
    )
    with console.progress_display() as progress:
        if not files and (Path(kind).exists() or not kind.isidentifier()):
            refuse_options(options, list(given(options)), "a folder, but to files of one kind")
            done = load_folder(kind, dry_run=dry_run, db=db, progress=progress)
        else:
            done = load(kind, *(files or ()), options=options, dry_run=dry_run, db=db, progress=progress)
    print_loads(done, dry_run)


def fetch(
    tables: Annotated[
        list[str], typer.Argument(metavar="ID|SET...", help="INE's table numbers; or spain, or spain-2021.")
    ],
    kind: Annotated[
        str | None, _option("--kind", "KIND", "What to load a table as, if it is not one of the sets'.")
    ] = None,
    cache: Annotated[Path | None, _option("--cache", "FOLDER", "Default: downloads, beside the warehouse.")] = None,
    refresh: Annotated[bool, typer.Option("--refresh", help="Download again what is in the cache.")] = False,
    server: Annotated[str | None, _option("--server", "URL", "A mirror to use in place of INE's servers.")] = None,
    timeout: Annotated[float, _option("--timeout", "SECONDS", "How long to wait for each reply.")] = 60,
    retries: Annotated[int, _option("--retries", "N", "How often to try again, each time waiting twice as long.")] = 5,
    dry_run: DryRun = False,
    db: Db = None,
) -> None:
    """Download INE's tables and load them.

    The set spain is what a projection needs, with the migration series from 2021; spain-2021 has that of 2008 to 2021.
    """
    from ..loading.fetching.command import fetch

    with console.progress_display() as progress:
        done = fetch(
            *tables,
            kind=kind,
            cache=cache,
            refresh=refresh,
            server=server,
            timeout=timeout,
            retries=retries,
            dry_run=dry_run,
            db=db,
            progress=progress,
        )
    print_loads(done, dry_run)


def loads(db: Db = None) -> None:
    """List the loads."""
    from ..loading.withdrawal import loads

    print_history(loads(db=db))


def withdraw(
    load_id: Annotated[int, typer.Argument(metavar="LOAD", help="Its number in padron loads.")],
    reason: Annotated[str, _option("--reason", "TEXT", "Why, for the record.")] = "",
    db: Db = None,
) -> None:
    """Take a wrong load out of force. Earlier runs stay as they are."""
    from ..loading.withdrawal import withdraw

    with console.progress_display() as progress:
        done = withdraw(load_id, reason=reason, db=db, progress=progress)
    print_history(done, with_notes=True)


def template(
    kind: Annotated[str, typer.Argument(help="A kind of table; or crosswalk, or layout.")], out: Out = None
) -> None:
    """Write an empty table to fill in."""
    from ..loading.templates import template

    write_new(template(kind), out)


def _pairs(flag: str, texts: list[str] | None) -> list[tuple[str, str]]:
    for text in texts or ():
        if "=" not in text:
            raise InputError(f"{flag} {text} has no equals sign. padron load --help shows its form.")
    return [(name.strip(), value.strip()) for name, _, value in (text.rpartition("=") for text in texts or ())]


def compile_(
    quarter: Annotated[str, typer.Argument(help="The quarter to be estimated, like 2012Q3.")],
    dialect: Annotated[str, _option("--dialect", "spark|postgres", "Where the query will run.")],
    table: Annotated[str, _option("--table", "NAME", "The table of records there, with the columns of variations.")],
    without: Annotated[
        list[str] | None, _option("--without", "COLUMN", "An optional column that the table lacks. May be repeated.")
    ] = None,
    as_of: AsOf = None,
    config: Config = None,
    assignments: Assignments = None,
    out: Out = None,
    db: Db = None,
) -> None:
    """Write the query that counts a register on its own cluster, for load counts."""
    from ..estimation.register.compiling.command import compile_counts
    from ..settings.overrides import parse_assignments

    settings = parse_assignments(assignments or ())
    options = {"without": without or (), "as_of": as_of, "config": config, "settings": settings, "db": db}
    write_new(compile_counts(quarter, dialect=dialect, table=table, **options), out)
