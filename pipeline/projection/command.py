"""`padron project`: a projection, from the loaded data and a method's settings to a stored run."""

from collections.abc import Mapping
from datetime import date

from ...warehouse.database import Database
from ...warehouse.runs import RunHeader, store_run
from ...warehouse.workspace import workspace
from ..checking import findings, warnings_or_refuse
from ..errors import InputError
from ..history import Run, stored_runs
from ..session import PathLike, Progress, connect, silent
from ..settings.layers import COMPONENTS, projection_settings
from ..settings.projection_schema import ProjectionSettings
from ..territory import Territory
from .needs import trends_in_use
from .parts import Context
from .release import release_rows
from .tables import read_table
from .years import Assumptions, opening_stocks, projected_years

FIRST_BASE_YEAR, LAST_BASE_YEAR = 1800, 2200


def project(
    method: PathLike,
    *,
    base_year: int | None = None,
    from_run: int | None = None,
    config: PathLike | None = None,
    settings: Mapping[str, object] | None = None,
    db: PathLike | None = None,
    progress: Progress = silent,
) -> Run:
    """Project from 1 January of `base_year`, using only earlier data, and store the run.

    `method` is a preset's name or a TOML file. The opening stock is the loaded one, or that of the estimate
    `from_run`. `base_year` defaults to the year of that estimate's 1 January, or else of the latest loaded one.
    `config` and `settings` are laid over the method, as in `estimate`.
    """
    with connect(db, "write") as database:
        base = _base_year(database, base_year, from_run)
        chosen = projection_settings(method, base, config, settings or {})
        options, years = chosen.settings, range(base, base + chosen.settings.years)
        header = RunHeader(
            "projection", options.method, "central", f"{base}-{years.stop}", date(base - 1, 12, 31), options.to_json()
        )
        with workspace(database, {}) as views:
            territory = Territory.read(views)
            territory.refuse_unknown(options.mortality.regions.last_age_in)
            tables = {
                name: read_table(database, name, getattr(options, name), territory)
                for name in COMPONENTS
                if getattr(options, name).model == "table"
            }
        variables = _variables(header, options, trends_in_use(options, tables, territory, base), from_run)
        with workspace(database, variables) as views:
            progress("Computing rates and trends")
            scopes = ("data", "trends", *(["regions"] if options.regional_years else []))
            context = Context(views, territory, chosen, years, tables)
            context.warnings += warnings_or_refuse(findings(views, *scopes), f"The projection from {base}")
            assumptions, opening = Assumptions.of(context), opening_stocks(context)
            progress(f"Projecting {len(years)} years")
            contents = list(release_rows(context, assumptions, opening, projected_years(context, assumptions, opening)))
            progress("Storing the run")
            store_run(database, header, contents, [(found.check_name, found.message) for found in context.warnings])
        return stored_runs(database)[-1]


def _variables(
    header: RunHeader, settings: ProjectionSettings, trends: list[str], from_run: int | None
) -> dict[str, str]:
    """What makes the views show one projection's knowledge."""
    base, lag = header.as_of.year + 1, settings.vital_statistics.max_lag_years
    variables = {
        "period": header.period,
        "as_of": header.as_of.isoformat(),
        "settings": header.settings,
        "trends": ",".join(trends),
        "first_year": str(base - settings.years_in_reach),
        "first_migration_year": str(base - lag + 1 - max(settings.migration.window_years, settings.regression_years)),
        "is_national": str(not settings.regional_years),
    }
    return variables if from_run is None else variables | {"opening_run": str(from_run)}


def _base_year(database: Database, base_year: int | None, from_run: int | None) -> int:
    if base_year is not None and not FIRST_BASE_YEAR < base_year <= LAST_BASE_YEAR:
        raise InputError(f"{base_year} is not a base year. Write it in full, like 2013.")
    if from_run is None:
        latest = "select year(max(date)) from raw.coverage where kind = 'population' and dayofyear(date) = 1"
        year = base_year or database.value(latest)
        if year is None:
            raise InputError("No stock on 1 January is loaded to start from. Load one: padron load population FILE")
        return year
    year = database.value(
        """
        select year(max(date)) from results.population inner join results.runs using (run_id)
        where run_id = ? and kind = 'estimate' and dayofyear(date) = 1
        """,
        from_run,
    )
    if year is None:
        raise InputError(f"Run {from_run} is not a fourth quarter's estimate, so it has no 1 January. See padron runs.")
    if base_year not in (None, year):
        raise InputError(f"Run {from_run} ends on 1 January {year}, so the base year cannot be {base_year}.")
    if database.value(
        "select list(distinct region order by region) != (select list(region order by region) from ref.regions where is_finest) "
        "from store.regions where run_id = ?",
        from_run,
    ):
        raise InputError(f"Run {from_run} has other regions than ref.regions has now. Estimate that quarter again.")
    return year
