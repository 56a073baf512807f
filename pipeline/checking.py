"""`padron check`: what is missing or implausible. Each check is a view that returns its findings."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Literal

from ..warehouse.workspace import Workspace, workspace
from .errors import DataError, InputError
from .estimation.estimator import apply_estimator
from .periods import Quarter
from .session import PathLike, Progress, connect, silent
from .settings.overrides import estimate_settings
from .settings.schema import RunSettings

LISTED_ERRORS = 12
DATA_SCOPES = ("data", "regions")
ESTIMATE_SCOPES = (*DATA_SCOPES, "trends", "estimate")


@dataclass(frozen=True)
class Finding:
    """Something missing or implausible. An error stops an estimate; a warning is stored with it."""

    severity: Literal["error", "warning"]
    check_name: str
    message: str


def check(
    quarter: str | None = None,
    *,
    as_of: date | str | None = None,
    config: PathLike | None = None,
    settings: Mapping[str, object] | None = None,
    db: PathLike | None = None,
    progress: Progress = silent,
) -> list[Finding]:
    """Check all the loaded data or, given a quarter, what its estimate needs. Errors come first."""
    chosen = estimate_settings(config, settings or {})
    if quarter is None and as_of is not None:
        raise InputError("An as-of date belongs to a quarter. Name the quarter too, like: padron check 2012Q3.")
    variables = {"settings": chosen.to_json(), "splits": ""}
    if period := None if quarter is None else Quarter.parse(quarter):
        variables = estimate_variables(period, period.as_of(as_of), chosen)
    with connect(db, "read") as database, workspace(database, variables) as views:
        progress("Checking")
        if not period:
            return findings(views, *DATA_SCOPES)
        pooled = apply_estimator(views, period, period.as_of(as_of), chosen.padron_register)
        found = findings(views, *ESTIMATE_SCOPES) + (pooled.findings if pooled else [])
        return sorted(found, key=lambda finding: finding.severity)


def estimate_variables(quarter: Quarter, as_of: date, settings: RunSettings) -> dict[str, str]:
    """What makes the views show one estimate's knowledge."""
    return {
        "period": str(quarter),
        "as_of": as_of.isoformat(),
        "settings": settings.to_json(),
        "trends": "fertility,male_share,regional_fertility,mortality,ax,lexis,brass",
        "splits": "",
        "first_year": str(quarter.year - settings.years_in_reach),
    }


def findings(views: Workspace, *scopes: str, only: Collection[str] = ()) -> list[Finding]:
    """Run the checks of these scopes, or `only` some. For a run, years before its trends' windows are no concern."""
    checks = [each for each in views.checks(*scopes) if not only or each[0].removeprefix("checks.") in only]
    views.evaluate(*["rates.trend_windows"] * ("trends" in scopes), *(name for name, _ in checks))
    first_needed = "select min(first_year) from rates.trend_windows where model not in ('lexis', 'male_share')"
    first_year = (
        views.database.value(f"select least(({first_needed}), year) from staging.context") if "trends" in scopes else 0
    )
    found = []
    for name, severity in checks:
        messages = views.database.values(
            f"select message from {name} where year is null or year >= ? order by year, message", first_year
        )
        found += [Finding(severity, name.removeprefix("checks."), message) for message in messages]
    return sorted(found, key=lambda finding: finding.severity)


def warnings_or_refuse(found: list[Finding], subject: str) -> list[Finding]:
    errors = [f"  {finding.message}" for finding in found if finding.severity == "error"]
    if len(errors) > LISTED_ERRORS:
        errors[LISTED_ERRORS:] = [f"  {len(errors) - LISTED_ERRORS} more; padron check lists them all."]
    if errors:
        raise DataError("\n".join([f"{subject} cannot be made:", *errors]))
    return found
