"""What an estimate changes of the figures that were official when it was published, or are now for a draft."""

from dataclasses import dataclass
from datetime import date

from ...periods import Quarter
from .subject import SUMS, Subject, Sums

_EARLIER = """
    select arg_max(run_id, vintage) from staging.publications
    where kind = 'estimate' and period = ? and territory = ? and vintage < coalesce(?, vintage + 1)
"""


@dataclass(frozen=True)
class Revision:
    title: str
    note: str
    rows: list[tuple[str, float, float]]
    """Each figure's name, as published, and in this run."""


def revisions(subject: Subject) -> list[Revision]:
    say, run, database = subject.say, subject.run_label.run, subject.database
    quarter, found = Quarter.parse(run.period), []
    new_year, start, end = date(quarter.year, 1, 1), date(quarter.year, quarter.months[0], 1), max(subject.totals())

    def sums(table: str, run_id: int, day: date) -> Sums:
        return subject.database.records(f"select {SUMS} from {table} where run_id = ? and end_date = ?", run_id, day)[0]

    def rows(before: Sums, now: Sums, day: date) -> list[tuple[str, float, float]]:
        flows = ("births", "deaths", "immigration", "emigration")
        names = {
            "opening": say("revisions.stock", day=say.day(new_year)),
            **{name: f"{say(f'figures.{name}')}, {say.period(new_year, day)}" for name in flows},
            "closing": say("revisions.stock", day=say.day(day)),
        }
        return [(label, before[name], now[name]) for name, label in names.items()]

    if revised := database.value(_EARLIER, run.period, subject.run_label.territory, run.vintage):
        reason = database.value("select reason from store.publications where run_id = ?", run.run_id)
        both = (sums("results.components", each, end) for each in (revised, run.run_id))
        note = say("revisions.reason", reason=reason) if reason else ""
        found.append(Revision(say("revisions.same", run=revised), note, rows(next(both), next(both), end)))
    previous = f"{quarter.year - 1}Q4" if start == new_year else f"{quarter.year}Q{quarter.number - 1}"
    if earlier := database.value(_EARLIER, previous, subject.run_label.territory, run.vintage):
        before = sums("results.components", earlier, start)
        if start == new_year:
            opening = sums("results.components", run.run_id, end)["opening"]
            changes = [(say("revisions.stock", day=say.day(start)), before["closing"], opening)]
        else:
            changes = rows(before, sums("store.restated", run.run_id, start), start)
        title = say("revisions.earlier", period=say.quarter(previous), run=earlier)
        found.append(Revision(title, say("revisions.earlier_note") * (start != new_year), changes))
    return found


def later_revision(subject: Subject) -> str:
    later = subject.database.row(
        """
        select later.run_id, later.reason
        from staging.publications as own
        inner join staging.publications as later using (kind, method, scenario, year, territory)
        where own.run_id = ? and later.vintage > own.vintage and (kind = 'projection' or later.period = own.period)
        order by later.vintage
        """,
        subject.run_id,
    )
    return subject.say("revisions.later", run=later[0], reason=later[1]) if later else ""
