"""The territory's past, from the loads that a run saw."""

from dataclasses import dataclass
from datetime import date

from ....projector.axes import Array
from ....warehouse.scope import Scope
from ....warehouse.workspace import workspace
from ...periods import last_day
from ...running.past_series import Series, observed_series
from ...running.scopes import past_scope
from .subject import Subject, stock_array


@dataclass(frozen=True)
class Observed:
    series: dict[str, dict[float, float]]
    stocks: dict[date, Array]
    """On each 1 January, as `(sex, age)`."""
    totals: dict[date, float]
    """On every date that has a stock."""

    def __getitem__(self, name: str) -> Series:
        return self.series.get(name, {})


def observed(subject: Subject, years: int, with_rates: bool) -> Observed:
    """Up to that many years before the run's own."""
    database, run, area = subject.database, subject.run_label.run, subject.run_label.territory
    first, stored = subject.year - years, subject.database.records("from store.runs where run_id = ?", run.run_id)[0]
    scope = past_scope(area, first) | Scope(
        seen_by=run.run_id,
        period=run.period,
        as_of=run.as_of if run.kind == "estimate" else last_day(subject.year, 0),
        settings=stored["settings"],
        # An estimate opens only from a published run, which the views find by themselves.
        opening_run=None if run.kind == "estimate" else stored["opening_run"],
    )
    with workspace(database, scope) as views:
        series = observed_series(views, area, range(first, subject.year), with_rates)
        stocks = {
            day: stock_array(database, "staging.population where area = ? and date = ?", area, day)
            for day in (date(int(year), 1, 1) for year in series.get("population", ()))
        }
        totals = database.rows(
            "select date, sum(population) from staging.population where area = ? group by date", area
        )
    return Observed(series, stocks, dict(totals))
