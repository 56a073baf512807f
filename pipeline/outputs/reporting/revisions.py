"""What an estimate changes of the figures that were official when it was published, or are now for a draft."""

from dataclasses import dataclass
from datetime import date

from ....sql import query
from ...periods import Quarter, year_start
from .subject import Subject

Sums = dict[str, float]


@dataclass(frozen=True)
class Revision:
    title: str
    note: str
    rows: list[tuple[str, float, float]]
    """Each figure's name, as published, and in this run."""


def revisions(subject: Subject) -> list[Revision]:
    say, run, database = subject.say, subject.run_label.run, subject.database
    quarter, found = Quarter.parse(run.period), []
    new_year, start, end = year_start(quarter.year), date(quarter.year, quarter.months[0], 1), max(subject.totals())

    def official(period: str) -> int | None:
        territory = subject.run_label.territory
        return database.value(
            *query("reports/earlier_release", period=period, territory=territory, vintage=run.vintage)
        )

    def sums(run_id: int, day: date) -> Sums:
        return subject.database.records(*query("reports/year_so_far", run_id=run_id, end_date=day))[0]

    def rows(before: Sums, now: Sums, day: date) -> list[tuple[str, float, float]]:
        flows = ("births", "deaths", "immigration", "emigration")
        names = {
            "opening": say("revisions.stock", day=say.day(new_year)),
            **{name: f"{say(f'figures.{name}')}, {say.period(new_year, day)}" for name in flows},
            "closing": say("revisions.stock", day=say.day(day)),
        }
        return [(label, before[name], now[name]) for name, label in names.items()]

    if revised := official(run.period):
        reason = database.value("select reason from store.publications where run_id = ?", run.run_id)
        both = (sums(each, end) for each in (revised, run.run_id))
        note = say("revisions.reason", reason=reason) if reason else ""
        found.append(Revision(say("revisions.same", run=revised), note, rows(next(both), next(both), end)))
    previous = f"{quarter.year - 1}Q4" if start == new_year else f"{quarter.year}Q{quarter.number - 1}"
    if earlier := official(previous):
        before = sums(earlier, start)
        if start == new_year:
            opening = sums(run.run_id, end)["opening"]
            changes = [(say("revisions.stock", day=say.day(start)), before["closing"], opening)]
        else:
            changes = rows(before, sums(run.run_id, start), start)
        title = say("revisions.earlier", period=say.quarter(previous), run=earlier)
        found.append(Revision(title, say("revisions.earlier_note") * (start != new_year), changes))
    return found


def later_revision(subject: Subject) -> str:
    later = subject.database.row(*query("reports/later_revisions", run_id=subject.run_id))
    return subject.say("revisions.later", run=later[0], reason=later[1]) if later else ""
