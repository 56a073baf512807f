"""What a projection's settings of migration may be. Their meaning is in `projection.toml`."""

from typing import Literal, Self

from pydantic import Field, model_validator

from ...projector.axes import OPEN_AGE
from . import schema
from .hypotheses import Flow, FlowOrGroups, FlowOrRegression, Index, Nowcast, Ratio, Share
from .model_sections import Component, Window, Years, YearsOrNone
from .schema import Age, CalendarYears, Rising, Section


class Migration(schema.Migration, Window):
    by: Literal["cohort", "age"]
    averaging: Literal["rates", "patterns"]
    index_years: Years
    index_excluded_years: CalendarYears
    taper_age: Age

    @model_validator(mode="after")
    def _taper_is_among_the_old_ages(self) -> Self:
        if any(self.taper_age < age < OPEN_AGE for age in (self.arrivals_old_age, self.departures_old_age)):
            raise ValueError("taper_age cannot be below arrivals_old_age or departures_old_age")
        return self


class Group(Section):
    flow: Flow
    male_share: Share
    nowcast: Nowcast


class ForeignDepartures(Group):
    flow: FlowOrRegression


class Stages(Section):
    curve_years: Years
    trend_years: Years
    join_years: YearsOrNone
    target_factor: float = Field(ge=0, le=100)
    second_half_ratio: Ratio
    one_off: bool
    register_month: int = Field(ge=6, le=12)


class Regression(Section):
    coefficients: list[float]
    months: int = Field(ge=4, le=1200)
    min_months: int = Field(ge=4, le=1200)
    arrival_months: int = Field(ge=1, le=120)

    @model_validator(mode="after")
    def _has_three_coefficients_or_none(self) -> Self:
        if len(self.coefficients) not in (0, 3):
            raise ValueError("coefficients must be empty, or the three numbers [a, b, c]")
        return self


class RegionalArrivals(Section):
    model: str
    age_group_years: Years


class OutsideArrivals(Section):
    model: str
    run: int = Field(ge=0, lt=2**31)
    table: str

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.run and self.table:
            raise ValueError("give run or table, not both")
        return self


class Immigration(Component):
    model: str
    flow: FlowOrGroups
    national: Group
    native: Group
    foreign: Group
    stages: Stages
    regions: RegionalArrivals
    rest: OutsideArrivals


class RegionalDepartures(Section):
    model: str


class Emigration(Component):
    model: str
    index: Index
    national: Group
    native: Group
    foreign: ForeignDepartures
    stages: Stages
    regions: RegionalDepartures
    regression: Regression


class Internal(Component):
    model: str
    level: Index
    flow: Flow
    destinations: Literal["ages", "smoothed", "life_stages"]
    life_stages: Rising
