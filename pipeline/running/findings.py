"""What is missing or implausible. Each check is a view that returns its findings."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from ...warehouse.workspace import Workspace
from ..errors import DataError
from .shock_years import in_words, shocks_in_windows

LISTED_ERRORS = 12
DATA_SCOPES = ("data", "regions")
ESTIMATE_SCOPES = (*DATA_SCOPES, "trends", "estimate")


@dataclass(frozen=True)
class Finding:
    """Something missing or implausible. An error stops an estimate; a warning is stored with it."""

    severity: Literal["error", "warning"]
    check_name: str
    message: str


def findings(views: Workspace, *scopes: str, only: Collection[str] = (), since: int = 0) -> list[Finding]:
    """Run the checks of these scopes, or `only` some. Years before `since`, or before the trends, are no concern."""
    checks = [each for each in views.checks(*scopes) if not only or each[0].removeprefix("checks.") in only]
    views.evaluate(
        *["rates.trend_windows", "rates.mortality_levels"] * ("trends" in scopes), *(name for name, _ in checks)
    )
    first_needed = "select min(first_year) from rates.trend_windows where model not in ('lexis', 'male_share')"
    first_year = (
        views.database.value(f"select least(({first_needed}), year) from staging.context")
        if "trends" in scopes
        else since
    )
    found = []
    for name, severity in checks:
        messages = views.database.values(
            f"select message from {name} where year is null or year >= ? order by year, message", first_year
        )
        found += [Finding(severity, name.removeprefix("checks."), message) for message in messages]
    if "trends" in scopes:
        found += _shock_findings(views)
    return sorted(found, key=lambda finding: finding.severity)


def _shock_findings(views: Workspace) -> list[Finding]:
    shocks, excluded = shocks_in_windows(views)
    years = ",".join(map(str, sorted({*shocks, *excluded})))
    message = (
        f"Mortality stands far above its trend in {in_words(shocks)}, and the run rests on those years. To leave them "
        f'out, add --set "mortality.excluded_years=[{years}]".'
    )
    return [Finding("warning", "shock_years", message)] if shocks else []


class RefusedError(DataError):
    """A run whose checks found errors."""

    def __init__(self, message: str, findings: list[Finding] | None = None) -> None:
        super().__init__(message)
        self.findings = findings or []


def warnings_or_refuse(found: list[Finding], subject: str, advice: str = "") -> list[Finding]:
    errors = [f"  {finding.message}" for finding in found if finding.severity == "error"]
    if len(errors) > LISTED_ERRORS:
        errors[LISTED_ERRORS:] = [f"  {len(errors) - LISTED_ERRORS} more; padron check lists them all."]
    if errors:
        raise RefusedError("\n".join([f"{subject} cannot be made:", *errors, *filter(None, [advice])]), found)
    return found
