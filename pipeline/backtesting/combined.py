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
from .replays import YEARS, keep, stocks_where

_TOTALS = """
    insert into outcomes by name
    with totals as (
        select
            'population' as quantity, 'stock' as span, if(area = $1, 'total', 'region') as breakdown,
            if(area = $1, 'all', area) as category, date as end_date, arg_max(population, load_id) as value
        from staging.known_totals inner join ref.regions on area = region
        where not is_stock and (area = $1 or is_finest) and last_age - first_age = 100
            and sex is null and birthplace is null
        group by all
    )
    from totals anti join outcomes using (quantity, span, breakdown, category, end_date)
"""
_INTERVALS = """
    select
        'population' as quantity, 'stock' as span, if(level = 0, 'total', 'region') as breakdown,
        if(level = 0, 'all', area) as category, date as end_date, lower, upper
    from aside_area_intervals inner join (select distinct area, level from aside_regions) using (area)
"""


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
        database.execute(_TOTALS, area)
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
    end = f"date '{quarter.date_after(quarter.months[-1])}'"
    figures = f"(({stocks_where(f'date = {end}')}) union all by name ({YEARS}))"
    keep(
        database,
        variant,
        str(quarter),
        f"select *, {quarter.months[-1]} as horizon from {figures} where end_date = {end}",
        _INTERVALS,
    )
    return run.header
