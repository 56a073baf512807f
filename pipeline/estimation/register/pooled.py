"""The pooled estimator in place of the official rule, and the intervals that it gives."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from ....projector.axes import MONTHS, Array
from ....projector.delays.estimates import Completed, Windows
from ....projector.delays.register import Series, complete_register, interval_widths
from ....projector.delays.triangle import Triangle
from ....warehouse.rows import Rows
from ....warehouse.workspace import Workspace
from ...errors import DataError
from ...periods import Quarter, year_start
from ...running.findings import Finding
from ...settings.schema import Register
from ..inputs import FLOWS
from .triangles import last_whole_month, read_counts, silent_months

NET = "net_migration"
LONGEST_DELAY = 10 * MONTHS
"""A move dated further back than this before the history counts as of then."""


@dataclass(frozen=True)
class Pooled:
    settings: Register
    quarter: Quarter
    register: dict[str, Series]
    windows: Windows
    found: dict[str, Completed]
    estimates: Array
    """`(series, month)`, from January to the last month estimated, like the next."""
    registered: Array
    findings: list[Finding]

    def interval_rows(self, stocks: Mapping[int, float]) -> Rows:
        """Of each series, flow and the balance. `stocks` are the populations after some numbers of months."""
        rules, own, months = self.settings.series, self.settings.pooled, np.arange(self.estimates.shape[1])
        flows = {flow: np.array([rule.flow == flow for rule in rules.values()], float) for flow in FLOWS}
        sums = np.vstack([np.eye(len(rules)), *flows.values(), flows["immigration"] - flows["emigration"]])
        count = self.quarter.months[-1]
        firsts = np.r_[np.arange(count), np.zeros(len(self.quarter.months), int)]
        ends = np.r_[np.arange(count) + 1, self.quarter.months]
        periods = ((months >= firsts[:, None]) & (months < ends[:, None])).astype(float)
        widths = interval_widths(
            self.register, self.windows, self.found, sums, periods, own.interval, own.replay_months
        )

        # A record of a removal may be dated in a month that was not its move's, so it is no lower bound.
        is_dated = np.array([[not rule.ex_officio] for rule in rules.values()])
        estimates, floors = (sums @ cells @ periods.T for cells in (self.estimates, self.registered * is_dated))
        floors[-1] = -np.inf
        quantities, series = [*(rule.flow for rule in rules.values()), *FLOWS, NET], [*rules, *[""] * (len(FLOWS) + 1)]
        row, column = (each.ravel() for each in np.indices(estimates.shape))
        values, labels = estimates.ravel(), np.array(quantities)[row]
        if stocks:
            columns = count + np.arange(len(stocks))
            row, column = np.r_[row, np.full(len(stocks), -1)], np.r_[column, columns]
            values, labels = np.r_[values, list(stocks.values())], np.r_[labels, ["population"] * len(stocks)]
        january, half = np.datetime64(year_start(self.quarter.year), "M"), widths.half[row, column]
        cells = {
            "quantity": labels,
            "series": np.array(series)[row],
            "span": np.where(column < count, "month", "year_so_far"),
            "start_date": (january + firsts[column]).astype("datetime64[s]"),
            "end_date": (january + ends[column]).astype("datetime64[s]"),
            "estimate": values,
            "lower": np.maximum(values - half, floors[row, column]),
            "upper": values + half,
            "past_errors": widths.errors[row, column],
        }
        return Rows("intervals", cells, {"probability": own.interval})


def apply_pooled(views: Workspace, quarter: Quarter, as_of: date, settings: Register) -> Pooled | None:
    """Hand its months to the workspace."""
    views.evaluate("staging.register_counts")
    database, own = views.database, settings.pooled
    first_report, last_report = database.rows(
        "select min(receipt_number), max(receipt_number) from staging.register_counts"
    )[0]
    if first_report is None:
        return None  # A check says so.
    january, today = (database.value("select macros.month_number(?)", day) for day in (year_start(quarter.year), as_of))
    present, last_receipt = last_whole_month(database)
    if present - first_report < MONTHS:
        raise DataError(
            f"By {as_of} the register has {present - first_report + 1} month(s) of receipts, and the pooled estimator "
            f"needs more than {MONTHS}. Load earlier variations."
        )
    history = MONTHS * own.history_years
    first = present - history - own.replay_months - LONGEST_DELAY
    first = max(first, database.value("select min(least(month_number, receipt_number)) from staging.register_counts"))
    last = max(last_report, january + quarter.months[-1] - 1)
    counts, size = read_counts(database, list(settings.series), first, last, last_report), present - first + 1
    register = {
        name: Series(Triangle(cells[:size, :size]), rule.ex_officio, own.guides.get(name) or None)
        for (name, rule), cells in zip(settings.series.items(), counts, strict=True)
    }
    windows = Windows(MONTHS, history, own.window_months, last - present, own.min_report_share)
    completed, registered = complete_register(register, windows), counts.sum(axis=2)
    estimates = registered.copy()
    for cells, floor, (name, each) in zip(estimates, registered, completed.items(), strict=True):
        cells[-len(each.events) :] = each.events[-len(cells) :]
        if not register[name].is_removal:
            np.maximum(cells, floor, out=cells)
    rows, months = np.indices(estimates[:, 1:].shape)  # The first month also holds every earlier move.
    views.supply(
        "workings.supplied_months",
        series=np.array(list(settings.series))[rows.ravel()].tolist(),
        month_number=(first + 1 + months.ravel()).tolist(),
        method=["pooled"] * rows.size,
        estimate=estimates[:, 1:].ravel().tolist(),
    )
    year, found = slice(january - first, None), []
    # Two years after the quarter, what still arrives is too little to be missed.
    if present < january + quarter.months[-1] + 2 * MONTHS:
        found = list(_gaps(register, completed, own.max_silent_months))
        if present < today:
            message = f"Records stop on {last_receipt}, so the last {today - present} month(s) are extrapolated."
            found.append(Finding("warning", "register_gaps", message))
    return Pooled(settings, quarter, register, windows, completed, estimates[:, year], registered[:, year], found)


def _gaps(register: Mapping[str, Series], completed: Mapping[str, Completed], most: int) -> Iterator[Finding]:
    for name, series in register.items():
        if (silent := silent_months(series.triangle.counts.sum(axis=0))) > most:
            yield Finding(
                "error",
                "register_gaps",
                f"Series {name} has brought no records for {silent} months. Load them, or raise "
                "register.pooled.max_silent_months.",
            )
        elif months := completed[name].set_aside:
            message = f"Series {name} brought an unusual number of records in the last {months} month(s)."
            yield Finding("warning", "register_gaps", f"{message} That is taken for a delay, not a change in moves.")
