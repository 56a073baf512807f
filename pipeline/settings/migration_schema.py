"""What a projection's settings of migration may be. Their meaning is in `projection.toml`."""

from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from . import schema
from .hypotheses import Flow, FlowOrGroups, FlowOrRegression, Index, Nowcast, Ratio, Share
from .model_sections import TABLE_KEYS, Component, Part, Window, Years, YearsOrNone
from .schema import Age, CalendarYears, Rising, Section

GROUPS = ("national", "native", "foreign")
_TOTALS = (*GROUPS, "regions")
_STAGES = (*_TOTALS, "stages", *(f"{group}.nowcast" for group in GROUPS))


class Migration(schema.Migration, Window):
    by: Literal["cohort", "age"]
    averaging: Literal["rates", "patterns"]
    index_years: Years
    index_excluded_years: CalendarYears
    taper_age: Age

    @model_validator(mode="after")
    def _taper_is_among_the_old_ages(self) -> Self:
        if any(self.taper_age < age < 100 for age in (self.arrivals_old_age, self.departures_old_age)):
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
    model: Literal["observed", "smoothed", "age_groups", "uniform"]
    age_group_years: Years


class Rest(Part):
    USES: ClassVar = {"rates": ("run", "table"), "zero": ()}
    model: Literal["rates", "zero"]
    run: int = Field(ge=0, lt=2**31)
    table: str

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.run and self.table:
            raise ValueError("give run or table, not both")
        return self


class Immigration(Component):
    USES: ClassVar = {
        "totals": (*_TOTALS, "flow", "rest"),
        "stages": (*_STAGES, "rest"),
        "table": (*TABLE_KEYS, "regions", "rest"),
        "zero": (),
    }
    model: Literal["totals", "stages", "table", "zero"]
    flow: FlowOrGroups
    national: Group
    native: Group
    foreign: Group
    stages: Stages
    regions: RegionalArrivals
    rest: Rest


class RegionalDepartures(Section):
    model: Literal["observed", "uniform"]


class Emigration(Component):
    USES: ClassVar = {
        "index": ("index", "regions"),
        "totals": (*_TOTALS, "regression"),
        "stages": _STAGES,
        "table": (*TABLE_KEYS, "regions"),
        "zero": (),
    }
    model: Literal["index", "totals", "stages", "table", "zero"]
    index: Index
    national: Group
    native: Group
    foreign: ForeignDepartures
    stages: Stages
    regions: RegionalDepartures
    regression: Regression


class Internal(Component):
    USES: ClassVar = {
        "index": ("level", "destinations", "life_stages"),
        "totals": ("flow", "destinations", "life_stages"),
        "table": TABLE_KEYS,
        "zero": (),
    }
    model: Literal["index", "totals", "table", "zero"]
    level: Index
    flow: Flow
    destinations: Literal["ages", "smoothed", "life_stages"]
    life_stages: Rising
