"""What each setting of the combined estimate may be. Their meaning is in `combined.toml`."""

from typing import Annotated, Literal

from pydantic import Field

from .model_sections import Years
from .schema import CalendarYears, Code, FertileAges, Rising, Section, Settings

Weight = Annotated[float, Field(ge=0, le=1)]
NonResidents = Literal["observed"] | Annotated[float, Field(ge=0, lt=1)]


class Counted(Section):
    season_years: Years
    min_last_share: Weight
    max_ratio: float = Field(gt=1)
    non_resident_births: NonResidents
    non_resident_deaths: NonResidents
    resident_years: Years
    max_non_resident_share: Weight


class Fertility(FertileAges):
    pattern_years: Years
    follow: Weight


class Mortality(Section):
    pattern_years: Years
    trend_years: Years
    shock_excess: float = Field(gt=0)
    excluded_years: CalendarYears
    follow: Weight


class Migration(Section):
    pattern_years: Years
    persistence: Weight
    mean_years: Years
    foreign_born_odds: float = Field(gt=0, le=1e6)
    follow: Weight


class Internal(Section):
    life_stages: Rising


class SmallAreas(Section):
    prior_events: float = Field(gt=0, le=1e12)


class Intervals(Section):
    probability: float = Field(ge=0.01, le=0.999)
    history_years: Years
    min_errors: int = Field(ge=2, le=100)
    register_error: Weight


class CombinedSettings(Settings):
    territory: Code
    hold_to_totals: bool
    max_lag_years: Years
    counted: Counted
    fertility: Fertility
    mortality: Mortality
    migration: Migration
    internal: Internal
    small_areas: SmallAreas
    intervals: Intervals
