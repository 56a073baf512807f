"""The subcommands that take results out of the warehouse."""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from . import console
from .arguments import Db, RunId

Drafts = Annotated[bool, typer.Option("--drafts", help="Include every run, and not only the official ones.")]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Replace a file that exists.")]


def report(
    run_id: RunId,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Default: report-RUN-LANG.html.")] = None,
    lang: Annotated[str, typer.Option(metavar="en|es", help="Its language and number format.")] = "en",
    geojson: Annotated[Path | None, typer.Option(metavar="FILE", help="The regions' shapes. Default: tiles.")] = None,
    geojson_key: Annotated[
        str | None, typer.Option(metavar="NAME", help="The shapes' property that names the region.")
    ] = None,
    db: Db = None,
) -> None:
    """Write a run's release as one HTML file that works offline."""
    from ..outputs.reporting.command import report

    with console.progress_display() as progress:
        path = report(run_id, out, lang=lang, geojson=geojson, geojson_key=geojson_key, db=db, progress=progress)
    print(path)


def export(
    run_id: RunId,
    out: Annotated[Path, typer.Option(metavar="PATH", help="A .csv, .xlsx, .parquet or .px file, or a folder.")],
    figure: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="population, components, births, deaths, immigration, emigration, internal or indicators. May be "
            "repeated. Default: all in a folder or a workbook, else population.",
        ),
    ] = None,
    file_format: Annotated[
        str | None,
        typer.Option("--format", metavar="NAME", help="csv, csv-es (Spanish Excel), xlsx, parquet or px (PC-Axis)."),
    ] = None,
    level: Annotated[
        int | None, typer.Option(metavar="N", help="0 is the whole territory. Default: the finest regions.")
    ] = None,
    ages: Annotated[str, typer.Option(metavar="GROUPS", help="A width like 5, first ages like 0,16,65, or all.")] = "1",
    date: Annotated[
        str | None, typer.Option("--date", metavar="DATE", help="Only this stock, or the period that ends in it.")
    ] = None,
    lang: Annotated[str | None, typer.Option(metavar="en|es", help="Default: es for csv-es, else en.")] = None,
    overwrite: Overwrite = False,
    db: Db = None,
) -> None:
    """Write a run's figures at any level and age grouping."""
    from ..outputs.exporting.command import export

    try:
        numbers = [] if ages == "all" else [int(part) for part in ages.split(",")]
    except ValueError:
        raise InputError(f"--ages is {ages!r}. Give a width like 5, first ages like 0,16,65, or all.") from None
    with console.progress_display() as progress:
        done = export(
            run_id,
            out,
            figures=figure or (),
            format=file_format,
            level=level,
            ages=numbers[0] if len(numbers) == 1 else numbers or "all",
            date=date,
            lang=lang,
            overwrite=overwrite,
            db=db,
            progress=progress,
        )
    print(*done.files, sep="\n")
    for note in done.notes:
        console.tell("Note", note, "yellow")


def snapshot(
    out: Annotated[Path, typer.Option(metavar="FOLDER", help="It holds each version, and latest.json.")],
    drafts: Drafts = False,
    db: Db = None,
) -> None:
    """Write the official figures for BI tools, as a new DuckDB file and Parquet."""
    from ..outputs.sharing.snapshots import snapshot

    with console.progress_display() as progress:
        done = snapshot(out, drafts=drafts, db=db, progress=progress)
    state = f"has {sum(done.rows.values()):,} rows" if done.is_new else "is still current"
    print(f"Snapshot {done.version} {state}: {done.duckdb}")


def push(
    context: typer.Context,
    url: Annotated[str, typer.Argument(help="Like postgresql://user@host/database. Set the password in PGPASSWORD.")],
    schema: Annotated[str, typer.Option(metavar="NAME", help="The schema there.")] = "star",
    drafts: Drafts = False,
    db: Db = None,
) -> None:
    """Load the official figures into PostgreSQL, in one transaction."""
    from ..outputs.sharing.pushing import push

    if context.args:
        raise InputError("padron push takes one URL. If it has spaces, write them as %20.")
    with console.progress_display() as progress:
        rows = push(url, schema=schema, drafts=drafts, db=db, progress=progress)
    print(f"Pushed {sum(rows.values()):,} rows into {len(rows)} tables of schema {schema}.")
