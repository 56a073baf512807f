"""Projecting the scenarios that can read one evaluation of the views."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date

from ...warehouse.database import Database
from ...warehouse.rows import Rows
from ...warehouse.runs import NewRun, RunHeader
from ...warehouse.workspace import Workspace, workspace
from ..errors import DataError, SettingsError
from ..running import capacity
from ..running.findings import findings, warnings_or_refuse
from ..running.past_series import Series, observed_series, past_variables
from ..running.provenance import LENDERS
from ..running.territory import Territory, opening_run
from ..session import Progress
from ..settings.layers import CENTRAL, Chosen
from ..settings.presets import leaves
from ..settings.projection_schema import ProjectionSettings
from .needs import trends_in_use
from .nowcast import read_half_years
from .parts import Context
from .release import release_rows
from .tables import UserTable, read_tables
from .uncertainty import with_trajectories
from .years import Assumptions, opening_stocks, projected_years

NOT_IN_VIEWS = re.compile(
    r"target_years|(indicators|uncertainty)\..*|internal\.(level|flow)"
    r"|fertility\.(tfr|tfr_sd|mean_age|male_share|deviations|join_years|regions\.(smooth_base|join_years))"
    r"|fertility\.(native|foreign)\..*|mortality\.(e0_men|e0_women|logistic\.(graduation|men\..*|women\..*))"
    r"|(immigration|emigration)\.(model|flow|index|(national|native|foreign|stages)\..*)"
)
"""Settings that no view reads. Scenarios that differ in any other need their own evaluation."""


@dataclass(frozen=True)
class Start:
    """What all the scenarios of a command share."""

    base_year: int
    from_run: int | None
    whole: str
    """The code of all the loaded territory."""
    survey: str
    """The description of the survey, if one was read."""


def view_settings(settings: ProjectionSettings) -> dict[str, object]:
    return {key: value for key, value in leaves(settings.model_dump()).items() if not NOT_IN_VIEWS.fullmatch(key)}


def project_batch(database: Database, start: Start, batch: list[Chosen], progress: Progress) -> list[NewRun]:
    """The scenarios' runs, ready to be stored. They have the same `view_settings`."""
    first, base = batch[0].settings, start.base_year
    territory = _territory(database, first, start.whole)
    tables = [read_tables(database, chosen.settings, territory) for chosen in batch]
    half_years = [read_half_years(database, chosen.settings, territory, base) for chosen in batch]
    trends = {
        trend
        for chosen, own in zip(batch, tables, strict=True)
        for trend in trends_in_use(chosen.settings, own, territory, base)
    }
    years, runs = range(base, base + first.years), []
    moves = {}
    variables, past = _variables(start, first, territory, sorted(trends)), {}
    if reach := max(
        each.settings.uncertainty.history_years * bool(each.settings.uncertainty.trajectories) for each in batch
    ):
        progress("Reading the past, for its uncertainty")
        with workspace(database, variables | past_variables(territory.whole, base - reach)) as views:
            past = observed_series(views, territory.whole, range(base - reach, base))
    with workspace(database, variables) as views:
        if first.regional_years:
            _refuse_too_large(views, territory, first, tables[0].get("internal"))
        progress("Computing rates and trends")
        scopes = ["data", "trends", *["regions"] * bool(first.regional_years)]
        scopes += ["splits"] * (first.by_birthplace or first.uses_orders)
        warnings = warnings_or_refuse(findings(views, *scopes), f"The projection from {base}")
        for chosen, own_tables, halves in zip(batch, tables, half_years, strict=True):
            progress(f"Reading the assumptions of scenario {chosen.scenario}")
            context = Context(views, territory, chosen, years, own_tables, halves, moves, warnings=list(warnings))
            with _naming(chosen.scenario):
                runs.append(_run(context, start, past))
    return runs


@contextmanager
def _naming(scenario: str) -> Iterator[None]:
    try:
        yield
    except (DataError, SettingsError) as error:
        raise (error if scenario == CENTRAL else type(error)(f"Scenario {scenario}: {error}")) from None


def _in_scenario(scenario: str, contents: Iterator[Rows]) -> Iterator[Rows]:
    with _naming(scenario):
        yield from contents


def _run(context: Context, start: Start, past: Mapping[str, Series]) -> NewRun:
    if start.survey:
        context.note("survey", start.survey, "user")
    if context.regional_years:
        context.keep(LENDERS)
    assumptions, opening = Assumptions.of(context), opening_stocks(context)
    years = projected_years(context, assumptions, opening)
    if context.settings.uncertainty.trajectories:
        years = with_trajectories(context, past, opening[0], assumptions.mortality.standard, years)
    contents = release_rows(context, assumptions, opening, years)
    as_of = max([date(start.base_year - 1, 12, 31), *(halves.as_of for halves in context.half_years.values())])
    settings, period = context.settings, f"{context.years.start}-{context.years.stop}"
    scenario = context.chosen.scenario
    return NewRun(
        RunHeader(
            "projection", settings.method, scenario, period, as_of, settings.to_json(), opening_run(context.views)
        ),
        _in_scenario(scenario, contents),
        [(found.check_name, found.message) for found in context.warnings],
        {f"{component}.table": table.path.read_bytes() for component, table in context.tables.items()},
    )


def _refuse_too_large(
    views: Workspace, territory: Territory, settings: ProjectionSettings, own: UserTable | None
) -> None:
    if own:
        pairs = len(own.by_pair(range(0), territory.regions)[0])
    else:
        moves = """
            (select *, region as origin from staging.migration) semi join private.migration_years using (flow, year)
            where flow = 'internal' and migrants > 0
        """
        pairs = capacity.count_pairs(views, territory, moves, "staging.migration", "private.migration_years")
    capacity.refuse_too_large(views, territory, pairs, capacity.PROJECTION, len(settings.birthplaces))


def _territory(database: Database, settings: ProjectionSettings, whole: str) -> Territory:
    code = settings.territory or whole
    if not database.value("select count(*) from ref.regions where region = ?", code):
        raise SettingsError(
            f"Setting territory = {code!r}: ref.regions has no such code. Name one of its areas with --set "
            f"territory=CODE, or all of it with --set territory={whole}."
        )
    with workspace(database, {"territory": code}) as views:
        territory = Territory.read(views)
    territory.refuse_unknown("mortality.regions.last_age_in", settings.mortality.regions.last_age_in)
    territory.refuse_unknown("fertility.orders.double_log_in", settings.fertility.orders.double_log_in)
    return territory


def _variables(start: Start, settings: ProjectionSettings, territory: Territory, trends: list[str]) -> dict[str, str]:
    """What makes the views show one projection's knowledge."""
    base, lag = start.base_year, settings.vital_statistics.max_lag_years
    variables = {
        "period": f"{base}-{base + settings.years}",
        "as_of": f"{base - 1}-12-31",
        "settings": settings.to_json(),
        "territory": territory.whole,
        "trends": ",".join(trends),
        "splits": "birthplace," * settings.by_birthplace + "order" * settings.uses_orders,
        "first_year": str(base - settings.years_in_reach),
        "first_regional_year": str(base - settings.regional_years_in_reach),
        "first_migration_year": str(base - lag + 1 - max(settings.migration.window_years, settings.regression_years)),
        "is_national": str(not settings.regional_years),
        "months_only": "true",
    }
    return variables if start.from_run is None else variables | {"opening_run": str(start.from_run)}
