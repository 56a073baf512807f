"""What each kind of run lets the views know."""

from datetime import date

from ...warehouse.scope import Scope, Split
from ..periods import Quarter, last_day
from ..settings.projection_schema import ProjectionSettings
from ..settings.schema import RunSettings, Settings

ESTIMATE_TRENDS = ("fertility", "male_share", "regional_fertility", "mortality", "ax", "lexis", "brass")


def quarter_scope(quarter: Quarter, as_of: date, settings: Settings) -> Scope:
    """What was known of a quarter on a date."""
    return Scope(period=str(quarter), as_of=as_of, settings=settings.to_json())


def estimate_scope(quarter: Quarter, as_of: date, settings: RunSettings) -> Scope:
    """Of the official estimate."""
    reach = Scope(trends=ESTIMATE_TRENDS, splits=(), first_year=quarter.year - settings.years_in_reach)
    return quarter_scope(quarter, as_of, settings) | reach


def projection_scope(base_year: int, settings: ProjectionSettings, area: str, from_run: int | None) -> Scope:
    """A projection sees only the years before its base year."""
    splits: dict[Split, bool] = {"birthplace": settings.by_birthplace, "order": settings.uses_orders}
    migration_years = max(settings.migration.window_years, settings.regression_years)
    return Scope(
        period=f"{base_year}-{base_year + settings.years}",
        as_of=last_day(base_year, 0),
        settings=settings.to_json(),
        territory=area,
        opening_run=from_run,
        is_national=not settings.regional_years,
        splits=tuple(split for split, is_used in splits.items() if is_used),
        months_only=True,
        first_year=base_year - settings.years_in_reach,
        first_regional_year=base_year - settings.regional_years_in_reach,
        first_migration_year=base_year - settings.vital_statistics.max_lag_years + 1 - migration_years,
    )


def past_scope(area: str, first_year: int) -> Scope:
    """That area's years from then on, and little else."""
    return Scope(territory=area, splits=(), first_year=first_year, first_migration_year=first_year)
