"""`padron estimate`: one quarter, from the loaded data to a stored run."""

from collections.abc import Mapping
from datetime import date

from ...warehouse.runs import Rows, RunHeader, store_run
from ...warehouse.workspace import Workspace, workspace
from ..checking import Finding, estimate_variables, findings, warnings_or_refuse
from ..errors import SettingsError
from ..history import Run, stored_runs
from ..periods import Quarter
from ..schedules import national_schedules, regional_schedules
from ..session import PathLike, Progress, connect, silent
from ..settings.overrides import estimate_settings
from ..settings.presets import ESTIMATE_PRESET, read_preset
from ..settings.schema import EstimateSettings
from ..territory import Territory
from . import inputs
from .auxiliary import Basis, year_so_far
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
            store_run(database, header, contents, [(warning.check_name, warning.message) for warning in warnings])
        return stored_runs(database)[-1]


def _compute(
    views: Workspace, quarter: Quarter, settings: EstimateSettings, progress: Progress
) -> tuple[list[Rows], list[Finding]]:
    territory = Territory.read(views)
    _refuse_unknown_regions(settings, territory)
    progress("Expanding the register's months, and computing rates and trends")
    views.evaluate(*VIEWS, *(name for name, _ in views.checks("data", "estimate")))
    warnings = warnings_or_refuse(findings(views, "data", "estimate"), f"The estimate of {quarter}")
    national = national_schedules(views, quarter.year)
    regional, sparse = regional_schedules(views, territory, quarter.year, national, settings.fertility)
    basis = Basis(
        year=quarter.year,
        territory=territory,
        opening=inputs.read_opening_stock(views, territory, quarter.year),
        national=national,
        regional=regional,
        male_share=inputs.read_male_share(views),
        migration=inputs.read_migration(views, territory, quarter),
    )
    progress("Projecting the three dates")
    dates = [year_so_far(basis, months) for months in quarter.months]
    fertile_ages = range(settings.fertility.first_age, settings.fertility.last_age + 1)
    return release_rows(basis, dates, inputs.read_lexis_factors(views), fertile_ages), warnings + sparse


def _refuse_unknown_regions(settings: EstimateSettings, territory: Territory) -> None:
    """The preset's own exceptions are Spanish, and simply do not apply elsewhere."""
    known = {
        *territory.names,
        *territory.names.values(),
        *read_preset(ESTIMATE_PRESET)["mortality"]["regions"]["last_age_in"],
    }
    unknown = sorted(settings.mortality.regions.last_age_in.keys() - known)
    if unknown:
        raise SettingsError(f"Setting mortality.regions.last_age_in: {unknown[0]} is no code or name of ref.regions.")
