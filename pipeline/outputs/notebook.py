"""What a `Run` shows and gives in a notebook. `db` is the warehouse that it came from."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date

import pandas as pd

from ...warehouse.database import Database
from ...warehouse.errors import PadronError
from ..errors import InputError
from ..running.history import Run, stored_runs
from ..session import connect
from .exporting.command import read_table
from .exporting.tables import Ages, stored_figures
from .summaries.rendering import as_html, as_text, notice_html
from .summaries.run import summarise


def summary_text(run: Run, db: str | None) -> str:
    with _holding(run, db) as database:
        return as_text(summarise(database, run))


def summary_html(run: Run, db: str | None) -> str:
    """A notebook calls this unasked, so a run that cannot be read says why instead of raising."""
    try:
        with _holding(run, db) as database:
            return as_html(summarise(database, run))
    except (PadronError, OSError) as error:
        return notice_html(
            f"Run {run.run_id}: {run.kind} for {run.period}, method {run.method}",
            f"Its figures cannot be shown. {error}",
        )


def table_names(run: Run, db: str | None) -> tuple[str, ...]:
    with _holding(run, db) as database:
        return stored_figures(database, run.run_id)


def table(
    run: Run, db: str | None, figure: str, level: int | None, ages: Ages, day: date | str | None, lang: str
) -> pd.DataFrame:
    with _holding(run, db) as database:
        return read_table(database, run.run_id, figure, level, ages, day, lang)


@contextmanager
def _holding(run: Run, db: str | None) -> Iterator[Database]:
    """The file may have been replaced by one in which another run has the number. Only a vintage may come later."""
    with connect(db, "read") as database:
        if run not in (replace(stored, vintage=run.vintage) for stored in stored_runs(database)):
            raise InputError(
                f"The warehouse {database.path} does not hold this run {run.run_id}: it was deleted, or made in "
                "another file. pipeline.runs(db=...) lists the runs of a warehouse."
            )
        yield database
