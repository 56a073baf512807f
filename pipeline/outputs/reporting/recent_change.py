"""An estimate's change over its quarter and over the last twelve months."""

from dataclasses import dataclass
from datetime import date

from ....sql import query
from ...periods import Quarter, year_start
from .observed import Observed
from .subject import Subject


@dataclass(frozen=True)
class Change:
    since: date
    before: float
    now: float
    is_interpolated: bool = False


def quarter_change(subject: Subject, now: float) -> Change:
    """From the quarter's first day as this run has it, so that no revision of earlier months is in it."""
    quarter = Quarter.parse(subject.run_label.run.period)
    end = quarter.date_after(quarter.months[-1])
    before = subject.database.value(*query("reports/quarter_opening", run_id=subject.run_id, end_date=end))
    return Change(quarter.first_day, before, now)


def year_change(subject: Subject, past: Observed, opening: float, end: date, now: float) -> Change | None:
    """From the run's own months, else a loaded stock, else a published figure, else a line between two 1 Januaries.

    A published figure serves only where the run opens from a published one too, and so has the same base.
    """
    database, run_id, since = subject.database, subject.run_id, end.replace(year=end.year - 1)
    if since.year == subject.year:
        return Change(since, opening, now)
    if (change := database.value(*query("reports/change_since", run_id=run_id, since=since))) is not None:
        return Change(since, now - change, now)
    if since in past.totals:
        return Change(since, past.totals[since], now)
    if database.value("select opening_run from store.runs where run_id = ?", run_id) and (
        published := database.value(
            *query("reports/published_total", run_id=run_id, date=since, territory=subject.run_label.territory)
        )
    ):
        return Change(since, published, now)
    if earlier := past.totals.get(year_start(since.year)):
        return Change(since, earlier + (opening - earlier) * (since.month - 1) / 12, now, is_interpolated=True)
    return None
