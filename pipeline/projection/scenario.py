"""One scenario of a projection, from its settings to a run that is ready to be stored."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from ...projector.moves import Moves
from ...warehouse.database import Database
from ...warehouse.rows import Rows
from ...warehouse.runs import NewRun, RunHeader
from ...warehouse.scope import Scope
from ...warehouse.workspace import Workspace, workspace
from ..components.catalogue import chosen_models, trends_in_use
from ..components.projection_context import Context
from ..components.user_table import UserTable
from ..errors import DataError, SettingsError
from ..periods import last_day
from ..running import capacity
from ..running.findings import findings, warnings_or_refuse
from ..running.past_series import Series, observed_series
from ..running.provenance import LENDERS
from ..running.scopes import past_scope, projection_scope
from ..running.territory import Territory, opening_run
from ..session import Progress
from ..settings.projection_schema import COMPONENTS, ProjectionSettings
from .base_year_migration import read_half_years
from .release import release_rows
from .setting_layers import CENTRAL, Chosen
from .uncertainty import with_trajectories
from .years import Assumptions, opening_stocks, projected_years


@dataclass(frozen=True)
class Start:
    """What all the scenarios of a command share."""

    base_year: int
    from_run: int | None
    whole: str
    """The code of all the loaded territory."""
    survey: str
    """The description of the survey, if one was read."""
    observed_moves: list[Moves] = field(default_factory=list)
    """The distinct rates between regions so far. They are most of a projection's memory, so scenarios share them."""


def project_scenario(database: Database, start: Start, chosen: Chosen, progress: Progress) -> NewRun:
    """Its years are projected only as its rows are read."""
    settings, base, past = chosen.settings, start.base_year, {}
    territory = _territory(database, settings, start.whole)
    tables = _user_tables(database, settings, territory)
    half_years = read_half_years(database, settings, territory, base)
    trends = trends_in_use(settings, tables, territory, base)
    scope = projection_scope(base, settings, territory.whole, start.from_run) | Scope(trends=trends)
    if settings.uncertainty.trajectories:
        progress("Reading the past, for its uncertainty")
        history = range(base - settings.uncertainty.history_years, base)
        with workspace(database, scope | past_scope(territory.whole, history.start)) as views:
            past = observed_series(views, territory.whole, history)
    with workspace(database, scope) as views:
        if settings.regional_years:
            _refuse_too_large(views, territory, settings, tables.get("internal"))
        progress("Computing rates and trends" + f" for scenario {chosen.scenario}" * (chosen.scenario != CENTRAL))
        subjects = ["data", "trends", *["regions"] * bool(settings.regional_years)]
        subjects += ["splits"] * (settings.by_birthplace or settings.uses_orders)
        warnings = warnings_or_refuse(findings(views, *subjects), f"The projection from {base}")
        progress(f"Reading the assumptions of scenario {chosen.scenario}")
        years = range(base, base + settings.years)
        context = Context(views, territory, settings, chosen.sources, years, tables, half_years, start.observed_moves)
        context.warnings += warnings
        with _naming(chosen.scenario):
            return _run(context, chosen.scenario, start, past)


@contextmanager
def _naming(scenario: str) -> Iterator[None]:
    try:
        yield
    except (DataError, SettingsError) as error:
        raise (error if scenario == CENTRAL else type(error)(f"Scenario {scenario}: {error}")) from None


def _in_scenario(scenario: str, contents: Iterator[Rows]) -> Iterator[Rows]:
    with _naming(scenario):
        yield from contents


def _run(context: Context, scenario: str, start: Start, past: Mapping[str, Series]) -> NewRun:
    if start.survey:
        context.note("survey", start.survey, "user")
    if context.regional_years:
        context.keep(LENDERS)
    assumptions, opening = Assumptions.of(context), opening_stocks(context)
    years = projected_years(context, assumptions, opening)
    if context.settings.uncertainty.trajectories:
        years = with_trajectories(context, past, opening[0], assumptions.mortality.standard, years)
    contents = release_rows(context, assumptions, opening, years)
    as_of = max([last_day(start.base_year, 0), *(halves.as_of for halves in context.half_years.values())])
    settings, period = context.settings, f"{context.years.start}-{context.years.stop}"
    return NewRun(
        RunHeader(
            "projection", settings.method, scenario, period, as_of, settings.to_json(), opening_run(context.views)
        ),
        _in_scenario(scenario, contents),
        [(found.check_name, found.message) for found in context.warnings],
        {f"{component}.table": table.path.read_bytes() for component, table in context.tables.items()},
    )


def _user_tables(database: Database, settings: ProjectionSettings, territory: Territory) -> dict[str, UserTable]:
    """Those that the settings use, by the section that names each."""
    models = chosen_models(settings)
    sections = {name: getattr(settings, name) for name in COMPONENTS if "table" in models[name].uses}
    files = {name: (section.table, section.hold_last_year) for name, section in sections.items()}
    if settings.immigration.rest.table and "rest" in models["immigration"].uses:
        files["immigration.rest"] = settings.immigration.rest.table, False
    if not files:
        return {}
    from .user_tables import read_tables  # The readers are slow to import.

    return read_tables(database, files, territory, settings.birthplaces)


def _refuse_too_large(
    views: Workspace, territory: Territory, settings: ProjectionSettings, own: UserTable | None
) -> None:
    if own:
        pairs = len(own.by_pair(range(0), territory.regions)[0])
    else:
        moves = """
            (select *, region as origin from staging.migration) semi join workings.migration_years using (flow, year)
            where flow = 'internal' and migrants > 0
        """
        pairs = capacity.count_pairs(views, territory, moves, "staging.migration", "workings.migration_years")
    capacity.refuse_too_large(views, territory, pairs, capacity.PROJECTION, len(settings.birthplaces))


def _territory(database: Database, settings: ProjectionSettings, whole: str) -> Territory:
    code = settings.territory or whole
    if not database.value("select count(*) from ref.regions where region = ?", code):
        raise SettingsError(
            f"Setting territory = {code!r}: ref.regions has no such code. Name one of its areas with --set "
            f"territory=CODE, or all of it with --set territory={whole}."
        )
    with workspace(database, Scope(territory=code)) as views:
        territory = Territory.read(views)
    territory.refuse_unknown("mortality.regions.last_age_in", settings.mortality.regions.last_age_in)
    territory.refuse_unknown("fertility.orders.double_log_in", settings.fertility.orders.double_log_in)
    return territory
