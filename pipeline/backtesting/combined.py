"""Replaying the combined estimate, on the quarters whose closing population is known."""

from collections.abc import Mapping

from ...warehouse.database import Database
from ...warehouse.runs import RunHeader, store_aside
from ...warehouse.scope import Scope
from ...warehouse.workspace import workspace
from ..errors import DataError, InputError, SettingsError
from ..estimation.command import estimation
from ..periods import Quarter
from ..session import silent
from ..settings.overrides import EstimateSettings
from .outcomes import statistical_outcomes
from .replays import keep_quarter
from .tables import insert, start_empty


def scored_quarters(
    database: Database, quarters: list[Quarter], variants: Mapping[str, EstimateSettings]
) -> list[Quarter]:
    """Reads the outcomes: the loaded stocks and yearly tables, and any totals of the population."""
    if any(getattr(each, "hold_to_totals", False) for each in variants.values()):
        raise SettingsError("Setting hold_to_totals would give a backtest its own outcomes. Leave it out.")
    whole = database.value("select area from staging.territory")
    areas = {getattr(each, "territory", "") or whole for each in variants.values()}
    if len(areas) > 1:
        raise InputError(f"The variants are of different territories, {' and '.join(sorted(areas))}. Test each apart.")
    area = areas.pop()
    if not database.value("select count(*) from ref.regions where region = ?", area):
        raise SettingsError(f"Setting territory = {area!r}: ref.regions has no such code.")
    statistical_outcomes(database, area, range(quarters[0].year - 1, quarters[-1].year + 1), with_flows=True)
    with workspace(database, Scope(territory=area)) as views:
        views.evaluate("staging.known_totals", "ref.regions")
        insert(database, "outcomes", "backtests/known_totals", area=area)
    known = database.values("select distinct end_date from outcomes where quantity = 'population'")
    if scored := [each for each in quarters if each.date_after(each.months[-1]) in known]:
        return scored
    raise DataError(
        f"No population is loaded for the end of any quarter from {quarters[0]} to {quarters[-1]}. Load one, or replay "
        "fourth quarters that end on a loaded 1 January."
    )


def replay_combined(database: Database, variant: str, quarter: Quarter, settings: EstimateSettings) -> RunHeader:
    with estimation(database, quarter, quarter.last_day, settings, silent) as run:
        store_aside(database, 0, run)
    start_empty(database, "figures", "intervals")
    insert(database, "figures", "backtests/run_stocks", date=quarter.date_after(quarter.months[-1]))
    insert(database, "figures", "backtests/run_years")
    insert(database, "intervals", "backtests/area_intervals")
    keep_quarter(database, variant, quarter)
    return run.header
