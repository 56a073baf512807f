"""An estimate's change over its quarter and over the last twelve months."""

from dataclasses import dataclass
from datetime import date

from ...periods import Quarter
from .observed import Observed
from .subject import Subject

_SINCE = """
    select sum(if(component in ('births', 'immigration'), events, -events)) from results.sources
    where run_id = $1 and month >= $2 and component != 'internal' having min(month) = $2
"""
_PUBLISHED = """
    select sum(population) from results.population_total where date = $2 and run_id = (
        select arg_max(run_id, vintage) from store.publications inner join results.runs using (run_id, vintage)
        semi join (from results.population_total where date = $2) using (run_id)
        where kind = 'estimate' and territory = $3
            and vintage <= (select seen_vintage from store.runs where run_id = $1)
    )
"""


@dataclass(frozen=True)
class Change:
    since: date
    before: float
    now: float
    is_interpolated: bool = False


def quarter_change(subject: Subject, now: float) -> Change:
    """From the quarter's first day as this run has it, so that no revision of earlier months is in it."""
    quarter = Quarter.parse(subject.run_label.run.period)
    before = subject.database.value(
        """
        select coalesce(
            (select sum(closing) from store.restated where run_id = $1),
            (select sum(opening) from results.components_total where run_id = $1 and end_date = $2)
        )
        """,
        subject.run_id,
        quarter.date_after(quarter.months[-1]),
    )
    return Change(quarter.first_day, before, now)


def year_change(subject: Subject, past: Observed, opening: float, end: date, now: float) -> Change | None:
    """From the run's own months, else a loaded stock, else a published figure, else a line between two 1 Januaries.

    A published figure serves only where the run opens from a published one too, and so has the same base.
    """
    database, run_id, since = subject.database, subject.run_id, end.replace(year=end.year - 1)
    if since.year == subject.year:
        return Change(since, opening, now)
    if (change := database.value(_SINCE, run_id, since)) is not None:
        return Change(since, now - change, now)
    if since in past.totals:
        return Change(since, past.totals[since], now)
    if database.value("select opening_run from store.runs where run_id = ?", run_id) and (
        published := database.value(_PUBLISHED, run_id, since, subject.run_label.territory)
    ):
        return Change(since, published, now)
    if earlier := past.totals.get(date(since.year, 1, 1)):
        return Change(since, earlier + (opening - earlier) * (since.month - 1) / 12, now, is_interpolated=True)
    return None
