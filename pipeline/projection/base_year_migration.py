"""What is known of the base year's migration: from the register, or from the combined estimate's sources."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from ...projector.axes import Array
from ...warehouse.database import Database
from ...warehouse.scope import Scope
from ...warehouse.workspace import workspace
from ..errors import DataError
from ..periods import Quarter
from ..running.arrays import read_array
from ..running.findings import Finding, findings, warnings_or_refuse
from ..running.scopes import quarter_scope
from ..running.territory import Territory
from ..session import silent
from ..settings.combined_schema import CombinedSettings
from ..settings.hypotheses import REGISTER
from ..settings.presets import COMBINED, estimate_preset
from ..settings.projection_schema import FOREIGN_FLOWS, ProjectionSettings

PARTS = ("first_quarter", "second_quarter", "second_half")
VIEW = "rates.half_years"


@dataclass(frozen=True)
class HalfYears:
    """One flow's estimates, by group. NaN where the register does not give one."""

    as_of: date
    quarters: Array
    """The base year's first two, `(group, quarter)`."""
    second_half_ratio: Array
    """The mean over the earlier whole years."""
    warnings: list[Finding]
    whole_year: Array | None = None
    """`(group)`, from the combined estimate's sources."""


def read_half_years(
    database: Database, settings: ProjectionSettings, territory: Territory, base_year: int
) -> dict[str, HalfYears]:
    """For the flows whose nowcasts ask for either. Nothing else in a projection looks into its base year."""
    found = {}
    for name in FOREIGN_FLOWS:
        flow = getattr(settings, name)
        nowcasts = [getattr(flow, group).nowcast for group in settings.groups]
        wants_ratio = flow.stages.second_half_ratio == REGISTER and any(isinstance(each, list) for each in nowcasts)
        if flow.model != "stages" or not (wants_ratio or REGISTER in nowcasts or COMBINED in nowcasts):
            continue
        if territory.is_part:
            raise DataError(
                f"The register's series are for all of ref.regions, as counts are. State the nowcasts of {name} as "
                "numbers."
            )
        if wants_ratio or REGISTER in nowcasts:
            found[name] = _read(database, settings, name, base_year, is_current=REGISTER in nowcasts)
        if COMBINED in nowcasts:
            as_of = _month_end(base_year, flow.stages.register_month)
            totals, warnings = _combined_year(database, settings, name, as_of)
            own = found.get(name) or HalfYears(as_of, np.full((2, 2), np.nan), np.full(2, np.nan), [])
            found[name] = replace(own, as_of=as_of, warnings=own.warnings + warnings, whole_year=totals)
    return found


def _month_end(year: int, month: int) -> date:
    return date(year + month // 12, month % 12 + 1, 1) - timedelta(days=1)


def _combined_year(
    database: Database, settings: ProjectionSettings, flow: str, as_of: date
) -> tuple[Array, list[Finding]]:
    """Each group's moves in the year of `as_of`: counted, else registered, else forecast."""
    from ..components.forecast_start import find_start
    from ..estimation.combined.years import open_sources

    shared = {"padron_register": settings.padron_register, "checks": settings.checks}
    own = CombinedSettings.model_validate(estimate_preset(COMBINED)).model_copy(update=shared)
    start = find_start(database, Quarter(as_of.year, (as_of.month + 2) // 3), as_of, own)
    with open_sources(database, start, silent) as sources:
        year = sources.years()[-1]
        cells = (
            getattr(year.events, flow).sum(axis=-1) if settings.by_birthplace else sources.by_nationality(year, flow)
        )
    if cells is None or cells.shape[-1] < len(settings.groups):
        split = "birthplace" if settings.by_birthplace else "nationality"
        raise DataError(f"The combined estimate has no {flow} by {split}. State the nowcasts of {flow} as numbers.")
    return cells.sum(axis=(0, 1, 2)), sources.context.warnings


def _read(database: Database, settings: ProjectionSettings, flow: str, base_year: int, is_current: bool) -> HalfYears:
    month = getattr(settings, flow).stages.register_month if is_current else 0
    as_of = _month_end(base_year, month)
    quarter = Quarter(base_year, 2) if is_current else Quarter(base_year - 1, 4)
    scope = quarter_scope(quarter, as_of, settings) | Scope(splits=(), months_only=not is_current)
    with workspace(database, scope) as views:
        found = findings(views, "estimate") if is_current else []
        warnings = warnings_or_refuse(found, f"The nowcast of {flow} in {base_year}")
        views.evaluate(VIEW)
        if database.value(f"select count(*) from {VIEW} where flow = ? and birthplace is null", flow):
            raise DataError(
                f"The register's records of {flow} have no birth_country, so they give no flow by birthplace. Load "
                f"them with it, or state the nowcasts of {flow} as numbers."
            )
        years = range(database.value(f"select min(year) from {VIEW}") or base_year, base_year + 1)
        labels = {"flow": flow, "year": years, **group_labels(settings)}
        first, second, later = (read_array(views, VIEW, part, np.nan, **labels) for part in PARTS)
    first_half = first + second
    ratios = np.ma.masked_invalid(later / np.where(first_half > 0, first_half, np.nan))[:-1]
    mean_ratio = ratios.mean(axis=0).filled(np.nan) if len(ratios) else np.full(first.shape[1], np.nan)
    return HalfYears(as_of, np.stack([first[-1], second[-1]], axis=-1), mean_ratio, warnings)


def group_labels(settings: ProjectionSettings) -> Mapping[str, object]:
    """For `read_array`: one axis of the two groups of those who cross the border."""
    labels = {"nationality": "all", "birthplace": "all"}
    return labels | {"birthplace" if settings.by_birthplace else "nationality": settings.groups}
