"""What is known of the base year's migration: from the register, or from the combined estimate's sources."""

from dataclasses import replace
from datetime import date

import numpy as np

from ...projector.axes import AGE_DIM, Array
from ...projector.stages import mean_second_half_ratio
from ...warehouse.database import Database
from ...warehouse.scope import Scope
from ...warehouse.workspace import workspace
from ..components.catalogue import chosen_models
from ..components.forecast_start import find_start
from ..components.half_years import HalfYears
from ..components.migration.patterns import group_labels
from ..errors import DataError
from ..estimation.combined.years import open_sources
from ..periods import Quarter, last_day
from ..running.arrays import read_array
from ..running.findings import Finding, findings, warnings_or_refuse
from ..running.scopes import quarter_scope
from ..running.territory import Territory
from ..session import silent
from ..settings.combined_schema import CombinedSettings
from ..settings.hypotheses import REGISTER
from ..settings.presets import COMBINED, estimate_preset
from ..settings.projection_schema import FOREIGN_FLOWS, ProjectionSettings

SPANS = ("first_quarter", "second_quarter", "second_half")
VIEW = "rates.half_years"


def read_half_years(
    database: Database, settings: ProjectionSettings, territory: Territory, base_year: int
) -> dict[str, HalfYears]:
    """For the flows whose nowcasts ask for either. Nothing else in a projection looks into its base year."""
    found, models = {}, chosen_models(settings)
    for name in FOREIGN_FLOWS:
        flow = getattr(settings, name)
        nowcasts = [getattr(flow, group).nowcast for group in settings.groups]
        wants_ratio = flow.stages.second_half_ratio == REGISTER and any(isinstance(each, list) for each in nowcasts)
        if "stages" not in models[name].uses or not (wants_ratio or REGISTER in nowcasts or COMBINED in nowcasts):
            continue
        if territory.is_part:
            raise DataError(
                f"The register's series are for all of ref.regions, as counts are. State the nowcasts of {name} as "
                "numbers."
            )
        if wants_ratio or REGISTER in nowcasts:
            found[name] = _read(database, settings, name, base_year, is_current=REGISTER in nowcasts)
        if COMBINED in nowcasts:
            as_of = last_day(base_year, flow.stages.register_month)
            totals, warnings = _combined_year(database, settings, name, as_of)
            own = found.get(name) or HalfYears(as_of, np.full((2, 2), np.nan), np.full(2, np.nan), [])
            found[name] = replace(own, as_of=as_of, warnings=own.warnings + warnings, whole_year=totals)
    return found


def _combined_year(
    database: Database, settings: ProjectionSettings, flow: str, as_of: date
) -> tuple[Array, list[Finding]]:
    """Each group's moves in the year of `as_of`: counted, else registered, else forecast."""
    shared = {"padron_register": settings.padron_register, "checks": settings.checks}
    own = CombinedSettings.model_validate(estimate_preset(COMBINED)).model_copy(update=shared)
    start = find_start(database, Quarter(as_of.year, (as_of.month + 2) // 3), as_of, own)
    with open_sources(database, start, silent) as sources:
        year = sources.years()[-1]
        cells = (
            getattr(year.events, flow).sum(axis=AGE_DIM)
            if settings.by_birthplace
            else sources.by_nationality(year, flow)
        )
    if cells is None or cells.shape[-1] < len(settings.groups):
        split = "birthplace" if settings.by_birthplace else "nationality"
        raise DataError(f"The combined estimate has no {flow} by {split}. State the nowcasts of {flow} as numbers.")
    return cells.sum(axis=(0, 1, 2)), sources.context.warnings


def _read(database: Database, settings: ProjectionSettings, flow: str, base_year: int, is_current: bool) -> HalfYears:
    month = getattr(settings, flow).stages.register_month if is_current else 0
    as_of = last_day(base_year, month)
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
        first, second, later = (read_array(views, VIEW, span, np.nan, **labels) for span in SPANS)
    mean_ratio = mean_second_half_ratio((first + second)[:-1], later[:-1])
    return HalfYears(as_of, np.stack([first[-1], second[-1]], axis=-1), mean_ratio, warnings)
