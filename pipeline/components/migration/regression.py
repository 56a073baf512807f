"""Foreign nationals' departures from their recent arrivals (INE 2009, section 5.2.1)."""

import numpy as np

from ....projector.axes import MONTHS, Array
from ....projector.departures import DepartureRegression
from ...errors import DataError
from ...periods import date_after
from ...running.findings import Finding
from ...running.provenance import Reading
from ..projection_context import Context, figure, span
from . import patterns

SETTING = "emigration.foreign.flow"
ADVICE = f"State emigration.regression.coefficients, or give {SETTING} a path."


def regressed_departures(context: Context, yearly_arrivals: Array) -> Array:
    """By year. With neither stated coefficients nor a register to fit them on, the latest year's departures go on."""
    settings = context.settings.emigration.regression
    history = None if context.territory.is_part else _register_history(context)
    coefficients = settings.coefficients or (_fitted(context) if history else None)
    if not coefficients:
        return _latest(context)

    intercept, persistence, response = coefficients
    equation = f"S = {figure(intercept)} {persistence:+.4g} S(m-1) {response:+.4g} E"
    if abs(persistence) >= 1:
        raise DataError(f"The regression of foreign departures, {equation}, does not settle: its errors grow. {ADVICE}")
    regression = DepartureRegression(intercept, persistence, response, settings.arrival_months)
    departures = regression.predict(*history or _table_history(context), yearly_arrivals)
    if departures.min() < 0:
        year = context.years[int((departures < 0).argmax())]
        raise DataError(f"The regression of foreign departures, {equation}, is negative in {year}. {ADVICE}")
    source, fitted = ("user", "stated") if settings.coefficients else ("data", "fitted on the register")
    context.note(SETTING, f"{span(context.years, departures)}, by {equation} ({fitted})", source)
    context.keep_path(SETTING, departures)
    return departures


def _register_history(context: Context) -> tuple[float, Array] | None:
    """The departures of the year before the base year and the monthly arrivals to its end, if the register has them."""
    context.views.evaluate("workings.foreign_months")
    database, december = context.views.database, date_after(context.years[0], -1)
    departures = database.value("select yearly_departures from workings.foreign_months where month = ?", december)
    arrivals = database.value("select list(arrivals order by month) from workings.foreign_months")
    months = context.settings.emigration.regression.arrival_months
    is_live = departures and len(arrivals) >= months - 1 and arrivals[-1] > 0
    return (departures, np.array(arrivals)) if is_live else None


def _fitted(context: Context) -> list[float] | None:
    view = "rates.departure_regression"
    context.views.evaluate(view)
    least = context.settings.emigration.regression.min_months
    row = context.views.database.row(f"select intercept, persistence, response from {view} where months >= ?", least)
    if row:
        context.keep(Reading(view, "", ("intercept", "persistence", "response")))
    return list(row) if row else None


def _table_history(context: Context) -> tuple[float, Array]:
    """The same from the yearly tables, spread evenly over months. A year that is not loaded repeats the next."""
    years = context.settings.regression_years
    arrivals = [0.0]
    for years_before in range(years):
        arrivals.append(patterns.latest_flow(context, "immigration", "foreign", years_before).value or arrivals[-1])
    monthly = np.repeat(arrivals[::-1][:years], MONTHS) / MONTHS
    return patterns.latest_flow(context, "emigration", "foreign").value, monthly


def _latest(context: Context) -> Array:
    latest = patterns.latest_flow(context, "emigration", "foreign")
    message = f"The register is too short to fit foreign departures on, so they stay as in {latest.year}. {ADVICE}"
    context.warnings.append(Finding("warning", "no_regression", message))
    context.note(SETTING, f"{figure(latest.value)}, as in {latest.year}", "data")
    departures = np.full(len(context.years), latest.value)
    context.keep_path(SETTING, departures)
    return departures
