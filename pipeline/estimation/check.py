"""`padron check`: the findings on all the loaded data, or on what a quarter's estimate needs."""

from collections.abc import Mapping
from datetime import date

from ...warehouse.database import Database
from ...warehouse.scope import Scope
from ...warehouse.workspace import workspace
from ..errors import DataError, InputError
from ..periods import Quarter
from ..running.findings import DATA_SCOPES, ESTIMATE_SCOPES, Finding, RefusedError, findings
from ..running.scopes import estimate_scope
from ..session import PathLike, Progress, connect, silent
from ..settings.combined_schema import CombinedSettings
from ..settings.overrides import method_settings
from ..settings.presets import ESTIMATE_PRESET
from .command import default_method, estimation
from .register.estimator import apply_estimator


def check(
    quarter: str | None = None,
    *,
    as_of: date | str | None = None,
    method: str | None = None,
    config: PathLike | None = None,
    settings: Mapping[str, object] | None = None,
    db: PathLike | None = None,
    progress: Progress = silent,
) -> list[Finding]:
    """Check all the loaded data or, given a quarter, what its estimate by `method` needs. Errors come first."""
    if quarter is None and (as_of is not None or method):
        raise InputError(
            f"{'A method' if method else 'An as-of date'} belongs to a quarter. Name the quarter too, like: padron "
            "check 2012Q3."
        )
    period = None if quarter is None else Quarter.parse(quarter)
    with connect(db, "read") as database:
        chosen = method_settings(
            method or (default_method(database) if period else ESTIMATE_PRESET), config, settings or {}
        )
        progress("Checking")
        if not period:
            with workspace(database, Scope(settings=chosen.to_json(), splits=())) as views:
                return findings(views, *DATA_SCOPES)
        known_at = period.as_of(as_of)
        if isinstance(chosen, CombinedSettings):
            return _rehearsed(database, period, known_at, chosen)
        with workspace(database, estimate_scope(period, known_at, chosen)) as views:
            pooled = apply_estimator(views, period, known_at, chosen.padron_register)
            found = findings(views, *ESTIMATE_SCOPES) + (pooled.findings if pooled else [])
            return sorted(found, key=lambda finding: finding.severity)


def _rehearsed(database: Database, quarter: Quarter, as_of: date, settings: CombinedSettings) -> list[Finding]:
    """Most of this method's findings come as it goes, so it is run, and nothing is stored."""
    try:
        with estimation(database, quarter, as_of, settings, silent) as run:
            return [Finding("warning", *warning) for warning in run.warnings]
    except RefusedError as refusal:
        return refusal.findings
    except DataError as refusal:
        return [Finding("error", "combined", str(refusal))]
