"""`padron estimate`: one quarter, from the loaded data to a stored run."""

from collections.abc import Mapping
from datetime import date

from ...warehouse.runs import NewRun, Rows, RunHeader, store_runs
from ...warehouse.workspace import Workspace, workspace
from .. import schedules
from ..checking import ESTIMATE_SCOPES, Finding, estimate_variables, findings, warnings_or_refuse
from ..history import Run, stored_runs
from ..periods import Quarter
from ..session import PathLike, Progress, connect, silent
from ..settings.overrides import estimate_settings
from ..settings.presets import ESTIMATE_PRESET
from ..settings.schema import RunSettings
from ..territory import Territory, read_stock
from . import inputs
from .auxiliary import Basis, Schedules, year_so_far
from .release import VIEWS, release_rows


def estimate(
    quarter: str,
    *,
    as_of: date | str | None = None,
    config: PathLike | None = None,
    settings: Mapping[str, object] | None = None,
    db: PathLike | None = None,
    progress: Progress = silent,
) -> Run:
    """Estimate a quarter such as `2012Q3` from what was known at `as_of`, by default its last day, and store the run.

    `config` is a TOML file laid over the method's preset, and `settings` are dotted keys laid over that, like
    `{"register.max_coefficient": 4}`.
    """
    period = Quarter.parse(quarter)
    known_at = period.as_of(as_of)
    chosen = estimate_settings(config, settings or {})
    with connect(db, "write") as database:
        with workspace(database, estimate_variables(period, known_at, chosen)) as views:
            contents, warnings = _compute(views, period, chosen, progress)
            progress("Storing the run")
            header = RunHeader("estimate", ESTIMATE_PRESET, "central", str(period), known_at, chosen.to_json())
            store_runs(database, [NewRun(header, contents, [(each.check_name, each.message) for each in warnings])])
        return stored_runs(database)[-1]


def _compute(
    views: Workspace, quarter: Quarter, settings: RunSettings, progress: Progress
) -> tuple[list[Rows], list[Finding]]:
    territory = Territory.read(views)
    territory.refuse_unknown("mortality.regions.last_age_in", settings.mortality.regions.last_age_in)
    progress("Expanding the register's months, and computing rates and trends")
    views.evaluate(*VIEWS, *(name for name, _ in views.checks(*ESTIMATE_SCOPES)))
    warnings = warnings_or_refuse(findings(views, *ESTIMATE_SCOPES), f"The estimate of {quarter}")
    years = [quarter.year]
    fertility, life_tables = schedules.trend_fertility(views, years), schedules.trend_life_tables(views, years)
    regional_fertility, sparse = schedules.Gompertz(settings.fertility).rates(
        views, territory.regions, years, fertility.sum(axis=-1)
    )
    basis = Basis(
        year=quarter.year,
        territory=territory,
        opening=read_stock(views, territory.regions, quarter.year),
        national=Schedules(fertility[0], life_tables[0]),
        regional=Schedules(
            regional_fertility[0, :, 0], schedules.brass_life_tables(views, territory.regions, years, life_tables)[0]
        ),
        male_share=schedules.observed_male_share(views),
        migration=inputs.read_migration(views, territory, quarter),
    )
    progress("Projecting the three dates")
    dates = [year_so_far(basis, months) for months in quarter.months]
    fertile_ages = settings.fertility.ages
    return release_rows(basis, dates, schedules.lexis_factors(views), fertile_ages), warnings + sparse
