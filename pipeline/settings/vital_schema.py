"""What a projection's settings of fertility and mortality may be. Their meaning is in `projection.toml`."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from . import schema
from .hypotheses import LifeExpectancy, MeanAge, Share, Spread, Tfr
from .model_sections import Component, Window, Years, YearsOrNone
from .schema import Section, TimeIndex


class FertilityLevels(Section):
    tfr: Tfr
    tfr_sd: Spread
    mean_age: MeanAge


class Orders(Section):
    window_years: schema.Window
    first_t_by_order: list[TimeIndex] = Field(min_length=1, max_length=10)
    double_log_in: list[str]
    join_years: YearsOrNone


class RegionalFertility(schema.RegionalFertility):
    model: str
    lag_years: Years
    smooth_base: bool
    join_years: YearsOrNone


class Fertility(schema.Fertility, FertilityLevels, Component):
    model: str
    male_share: Share
    deviations: float = Field(ge=-10, le=10)
    calendar_window_years: Years
    join_years: YearsOrNone
    native: FertilityLevels
    foreign: FertilityLevels
    orders: Orders
    regions: RegionalFertility  # pyright: ignore[reportIncompatibleVariableOverride]


class Curve(Section):
    lower: list[Annotated[float, Field(ge=0, le=100)]] = Field(min_length=2, max_length=2)
    upper: float = Field(gt=0, le=150)
    gap_years: YearsOrNone
    family: str
    level: float = Field(ge=0, le=120)

    @model_validator(mode="after")
    def _bounds_are_in_order(self) -> Self:
        if self.lower[0] > self.lower[1]:
            raise ValueError("lower must be a low and a high bound, which may be equal")
        return self


class Logistic(Window):
    min_years: int = Field(ge=3, le=100)
    graduation: Literal["moving_average", "heligman_pollard"]
    men: Curve
    women: Curve


class RegionalMortality(schema.RegionalMortality):
    model: str
    lag_years: Years


class Mortality(schema.Mortality, Component):
    model: str
    lexis_trend: bool
    lag_years: Years
    infant_window_years: YearsOrNone
    level_years: YearsOrNone
    ax_trend: bool
    ax_lag_years: Years
    e0_men: LifeExpectancy
    e0_women: LifeExpectancy
    pattern_window_years: Years
    shock_years: YearsOrNone
    logistic: Logistic
    regions: RegionalMortality  # pyright: ignore[reportIncompatibleVariableOverride]

    @model_validator(mode="after")
    def _parts_fit_the_window(self) -> Self:
        if self.infant_window_years == 1:
            raise ValueError("infant_window_years must be 0, or at least 2 to fit a line")
        return self
