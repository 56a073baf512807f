"""What is known now, in the temporary table `outcomes`."""

from pathlib import Path

from ...warehouse.database import Database
from ...warehouse.scope import Scope
from ...warehouse.workspace import workspace
from ..periods import year_start
from ..running.past_series import observed_series
from ..running.scopes import past_scope
from .completeness import complete_months
from .tables import create, insert
from .truth import read_truth


def register_outcomes(database: Database, settings: str, years: range, truth: Path | None) -> None:
    """Also leaves `moves`, the records by the quarter that brought them, and `all_series`."""
    present = database.value(
        "select max(date) from raw.coverage semi join staging.loads using (load_id) where kind = 'variations'"
    )
    scope = Scope(as_of=present or year_start(years.stop), settings=settings, months_only=True)
    with workspace(database, scope) as views:
        views.evaluate("staging.register_counts")
        database.execute("create or replace temp table all_series as select series, flow from ref.series")
        span = {"first_year": years[0], "last_year": years[-1]}
        create(database, "moves", "backtests/moves", **span)
        series, months = complete_months(database, database.values("select series from all_series order by all"))
        create(database, "monthly_moves", "backtests/known_months", series=series, month_numbers=months, **span)
    if truth:
        read_truth(database, truth, "monthly_moves")
    insert(database, "outcomes", "backtests/sums_of_months")
    if not truth:
        insert(database, "outcomes", "backtests/known_moves")


def statistical_outcomes(database: Database, area: str, years: range, with_flows: bool) -> None:
    """The loaded stocks and yearly figures. A published estimate that stands in for a stock is no outcome."""
    with workspace(database, past_scope(area, years.start) | Scope(vintage=0)) as views:
        series = observed_series(views, area, years)
        views.evaluate("ref.regions")
        insert(database, "outcomes", "backtests/known_stocks", area=area)
    names = ("births", "deaths", "tfr", "e0 M", "e0 F", *("immigration", "emigration") * with_flows)
    rows = [
        {"name": name, "year": year, "value": float(value)}
        for name in names
        for year, value in series.get(name, {}).items()
    ]
    insert(database, "outcomes", "backtests/known_years", figures=rows)
