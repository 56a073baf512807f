"""`padron project`: a projection, from the loaded data and a method's settings to a stored run."""

from collections.abc import Mapping, Sequence

from ...warehouse.database import Database
from ...warehouse.runs import store_runs
from ...warehouse.serving import release_memory, use_kept_rows
from ..errors import InputError, SettingsError
from ..running.history import Run, stored_runs
from ..session import PathLike, Progress, connect, silent
from .scenario import Start, project_scenario
from .setting_layers import ALL, CENTRAL, projection_settings
from .survey import Survey

FIRST_BASE_YEAR, LAST_BASE_YEAR = 1800, 2200
LAG = "vital_statistics.max_lag_years"


def project(
    method: PathLike,
    *,
    base_year: int | None = None,
    scenario: str = CENTRAL,
    from_run: int | None = None,
    config: PathLike | None = None,
    settings: Mapping[str, object] | None = None,
    db: PathLike | None = None,
    progress: Progress = silent,
) -> Run:
    """Project one scenario from 1 January of `base_year`, using only earlier data, and store the run.

    `method` is a preset's name or a TOML file. The opening stock is the loaded one, or that of the estimate
    `from_run`. `base_year` defaults to the year of that estimate's 1 January, or else of the latest loaded one.
    `config` and `settings` are laid over the method, as in `estimate`.
    """
    if scenario == ALL:
        raise SettingsError("project returns one run. For every scenario, call project_scenarios.")
    options = {"base_year": base_year, "from_run": from_run, "config": config, "settings": settings, "db": db}
    return project_scenarios(method, scenarios=[scenario], progress=progress, **options)[0]


def project_scenarios(
    method: PathLike,
    *,
    base_year: int | None = None,
    scenarios: Sequence[str] | None = None,
    from_run: int | None = None,
    config: PathLike | None = None,
    settings: Mapping[str, object] | None = None,
    db: PathLike | None = None,
    progress: Progress = silent,
) -> list[Run]:
    """As `project`, for the named scenarios or else every one. Each is a run, and all are stored or none."""
    with connect(db, "write") as database:
        base, survey = _base_year(database, base_year, from_run), Survey(database)
        whole = database.value("select area from staging.territory")
        central = projection_settings(method, base, config, settings or {}, whole, survey.targets)
        if (bridged := _bridged_years(database, from_run)) and LAG not in central.sources:
            lag = {LAG: central.settings.vital_statistics.max_lag_years + bridged}
            central = projection_settings(method, base, config, {**(settings or {}), **lag}, whole, survey.targets)
        names = [scenarios] if isinstance(scenarios, str) else scenarios or [CENTRAL, *central.scenarios]
        chosen = [central.in_scenario(name) for name in dict.fromkeys(names)]
        start = Start(base, from_run, whole, survey.description)
        use_kept_rows(database)
        runs = [project_scenario(database, start, each, progress) for each in chosen]
        release_memory(database)
        progress("Projecting and storing")
        store_runs(database, runs)
        return stored_runs(database)[-len(runs) :]


def _bridged_years(database: Database, from_run: int | None) -> int:
    """Those that an estimate crossed before its own. The tables may be that much older than they usually are."""
    return (
        database.value("select year(max(month)) - year(min(month)) from store.sources where run_id = ?", from_run) or 0
    )


def _base_year(database: Database, base_year: int | None, from_run: int | None) -> int:
    if base_year is not None and not FIRST_BASE_YEAR < base_year <= LAST_BASE_YEAR:
        raise InputError(f"{base_year} is not a base year. Write it in full, like 2013.")
    if from_run is None:
        latest = "select year(max(date)) from staging.coverage where kind = 'population' and macros.is_year_start(date)"
        year = base_year or database.value(latest)
        if year is None:
            raise InputError("No stock on 1 January is loaded to start from. Load one: padron load population FILE")
        return year
    year = database.value(
        """
        select year(max(date)) from results.population inner join results.runs using (run_id)
        where run_id = ? and kind = 'estimate' and macros.is_year_start(date)
        """,
        from_run,
    )
    if year is None:
        raise InputError(f"Run {from_run} is not a fourth quarter's estimate, so it has no 1 January. See padron runs.")
    if base_year not in (None, year):
        raise InputError(f"Run {from_run} ends on 1 January {year}, so the base year cannot be {base_year}.")
    if database.value(
        "select list(distinct region order by region) != "
        "(select list(region order by region) from ref.regions where is_finest) from store.regions where run_id = ?",
        from_run,
    ):
        raise InputError(f"Run {from_run} has other regions than ref.regions has now. Estimate that quarter again.")
    return year
