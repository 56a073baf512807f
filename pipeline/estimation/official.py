"""The official estimate (INE 2012), from the register and the trends of fertility and mortality."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date

from ...projector.brass import brass_table
from ...warehouse.database import Database
from ...warehouse.rows import Rows
from ...warehouse.runs import NewRun, RunHeader
from ...warehouse.workspace import Workspace, workspace
from ..components.fertility.trends import GompertzTrend, observed_male_share, trend_fertility
from ..components.mortality.trends import brass_trend, lexis_factors, trend_life_tables
from ..errors import DataError
from ..periods import Quarter
from ..running import capacity
from ..running.findings import DATA_SCOPES, ESTIMATE_SCOPES, Finding, findings, warnings_or_refuse
from ..running.result_tables import Period, component_rows
from ..running.scopes import estimate_scope
from ..running.territory import Territory, opening_run, read_stock
from ..session import Progress
from ..settings.presets import ESTIMATE_PRESET
from ..settings.schema import RunSettings
from . import inputs
from .auxiliary import Basis, Schedules, year_so_far
from .count_gaps import count_gaps
from .register.estimator import apply_estimator
from .release import VIEWS, release_rows

OTHER_METHOD = "Or add --method combined, which uses what is counted or registered, and forecasts the rest."


@contextmanager
def official_run(
    database: Database, quarter: Quarter, as_of: date, settings: RunSettings, progress: Progress
) -> Iterator[NewRun]:
    """The run, whose rows can be read only inside the block."""
    with workspace(database, estimate_scope(quarter, as_of, settings)) as views:
        contents, warnings = _compute(views, quarter, as_of, settings, progress)
        opening = opening_run(views)
        header = RunHeader("estimate", ESTIMATE_PRESET, "central", str(quarter), as_of, settings.to_json(), opening)
        yield NewRun(header, contents, [(each.check_name, each.message) for each in warnings])


def _compute(
    views: Workspace, quarter: Quarter, as_of: date, settings: RunSettings, progress: Progress
) -> tuple[list[Rows], list[Finding]]:
    territory = Territory.read(views)
    territory.refuse_unknown("mortality.regions.last_age_in", settings.mortality.regions.last_age_in)
    progress("Expanding the register's months, and computing rates and trends")
    is_detailed = quarter.number == 4 and settings.padron_register.detailed_flows
    pairs = capacity.count_pairs(views, territory, "staging.move_counts where flow = 'internal'", "staging.move_counts")
    capacity.refuse_too_large(views, territory, pairs, capacity.DETAILED_ESTIMATE if is_detailed else capacity.ESTIMATE)
    try:
        pooled = apply_estimator(views, quarter, as_of, settings.padron_register)
    except DataError as refusal:
        raise DataError(f"{refusal}\n{OTHER_METHOD}") from None
    views.evaluate(*VIEWS, *(name for name, _ in views.checks(*ESTIMATE_SCOPES)))
    found = findings(views, *ESTIMATE_SCOPES) + (pooled.findings if pooled else [])
    of_data = [name.removeprefix("checks.") for name, _ in views.checks(*DATA_SCOPES)]
    falls_short = any(each.severity == "error" and each.check_name not in of_data for each in found)
    warnings = warnings_or_refuse(found, f"The estimate of {quarter}", OTHER_METHOD * falls_short)
    years = [quarter.year]
    fertility, life_tables = trend_fertility(views, years), trend_life_tables(views, years)
    regional_fertility, sparse = GompertzTrend(settings.fertility).rates(
        views, territory.regions, years, fertility.sum(axis=-1)
    )
    alpha, beta = brass_trend(views, territory.regions, years)
    basis = Basis(
        year=quarter.year,
        territory=territory,
        opening=read_stock(views, territory.regions, quarter.year),
        national=Schedules(fertility[0], life_tables[0]),
        regional=Schedules(regional_fertility[0, :, 0], brass_table(life_tables, alpha, beta)[0]),
        male_share=observed_male_share(views),
        migration=inputs.read_migration(views, territory, quarter),
    )
    progress("Projecting the three dates")
    dates = [year_so_far(basis, months) for months in quarter.months]
    rows = release_rows(basis, dates, lexis_factors(views), settings.fertility.ages)
    if earlier := quarter.months[0] - 1:
        restated = component_rows(
            Period(quarter.year, earlier, territory.regions), year_so_far(basis, earlier).regional
        )
        rows.append(replace(restated, table="restated"))
    if pooled:
        progress("Calibrating the intervals")
        rows.append(pooled.interval_rows({each.months: float(each.national.closing.sum()) for each in dates}))
    warnings += sparse + count_gaps(views, quarter, dates[-1].national, settings.checks.max_count_gap)
    if is_detailed:
        from .detailed import detailed_rows

        progress("Sharing the year's flows out by countries")
        detailed, unknown = detailed_rows(views, basis, dates[-1], settings.padron_register)
        return rows + detailed, warnings + unknown
    return rows, warnings
