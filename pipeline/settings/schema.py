"""What each setting may be. The values, and what they mean, are in the presets."""

from itertools import combinations, pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from ...projector.axes import OPEN_AGE

ROUTES_OF_FLOW = {
    "immigration": {"from_abroad", "no_origin"},
    "emigration": {"to_abroad", "no_destination"},
    "internal": {"between_regions"},
}


def _odd(order: int) -> int:
    if order % 2 == 0:
        raise ValueError("it must be odd, so that the window has a middle")
    return order


def _ascending(bounds: list[float]) -> list[float]:
    if len(bounds) != 2 or bounds[0] >= bounds[1]:
        raise ValueError("it must be a lower and a higher bound, like [1, 2]")
    return bounds


def _rising(numbers: list[int]) -> list[int]:
    if any(earlier >= later for earlier, later in pairwise(numbers)):
        raise ValueError("its numbers must be in rising order")
    return numbers


Rising = Annotated[list[Annotated[int, Field(ge=1, le=200)]], AfterValidator(_rising)]
Window = Annotated[int, Field(ge=2, le=100)]
TimeIndex = Annotated[float, Field(gt=0, le=30)]
Order = Annotated[int, Field(ge=1, le=31), AfterValidator(_odd)]
Passes = Annotated[int, Field(ge=0, le=10)]
Code = Annotated[str, BeforeValidator(lambda code: str(code) if type(code) is int else code)]
"""An area's. On the command line, one like 28 reads as a number."""
CalendarYears = list[Annotated[int, Field(ge=1800, le=2400)]]
Age = Annotated[int, Field(ge=1, le=OPEN_AGE)]
Range = Annotated[list[float], AfterValidator(_ascending)]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)


class VitalStatistics(Section):
    max_lag_years: int = Field(ge=1, le=100)
    advance_points: int = Field(ge=0, le=120)


class RegionalFertility(Section):
    window_years: Window
    first_t: TimeIndex
    smoothing_order: Order
    smoothing_passes: Passes


class FertileAges(Section):
    first_age: int = Field(ge=10, le=25)
    last_age: int = Field(ge=35, le=60)
    default_male_share: float = Field(gt=0, lt=1)

    @property
    def ages(self) -> range:
        return range(self.first_age, self.last_age + 1)


class Fertility(FertileAges):
    window_years: Window
    first_t: TimeIndex
    regions: RegionalFertility


class RegionalMortality(Section):
    window_years: Window
    first_t: TimeIndex
    first_age: Age
    last_age: Age
    last_age_in: dict[str, Age]

    @model_validator(mode="after")
    def _has_a_line_to_fit(self) -> Self:
        if min([self.last_age, *self.last_age_in.values()]) <= self.first_age:
            raise ValueError("first_age must be below last_age and every age of last_age_in")
        return self


class Mortality(Section):
    excluded_years: CalendarYears
    window_years: Window
    first_t: TimeIndex
    smoothing_order: Order
    smoothing_passes: Passes
    ax_window_years: Window
    ax_first_t: TimeIndex
    lexis_window_years: int = Field(ge=1, le=100)
    regions: RegionalMortality


class Migration(Section):
    smoothing_order: Order
    smoothing_passes: Passes
    arrivals_old_age: Age
    departures_old_age: Age


class SmallAreas(Section):
    min_population: float = Field(ge=0, le=1e12)


class Series(Section):
    flow: Literal["immigration", "emigration", "internal"]
    type: str = Field(pattern="^[A-Z0-9_]+$")
    nationality: Literal["national", "foreign", "any"]
    routes: list[str] = Field(min_length=1)
    ex_officio: bool
    lookback_years: int = Field(ge=1, le=20)
    trend_weight: float = Field(ge=0, le=1)
    extrapolated_months: int = Field(ge=0, le=120)

    @model_validator(mode="after")
    def _routes_fit_the_flow(self) -> Self:
        allowed = ROUTES_OF_FLOW[self.flow]
        if not allowed.issuperset(self.routes) or len(set(self.routes)) < len(self.routes):
            raise ValueError(f"the routes of {self.flow} are {' and '.join(sorted(allowed))}, each at most once")
        return self

    def overlaps(self, other: "Series") -> bool:
        nationalities = {self.nationality, other.nationality}
        same_people = "any" in nationalities or len(nationalities) == 1
        return self.type == other.type and same_people and not set(self.routes).isdisjoint(other.routes)


class Pooled(Section):
    window_months: int = Field(ge=1, le=120)
    history_years: int = Field(ge=2, le=20)
    min_report_share: float = Field(ge=0, lt=1)
    max_silent_months: int = Field(ge=0, le=5)
    interval: float = Field(ge=0.01, le=0.999)
    replay_months: int = Field(ge=0, le=240)
    guides: dict[str, str]


class Register(Section):
    estimator: Literal["official", "pooled"]
    pooled: Pooled
    national_country: int = Field(ge=0, le=999)
    seed: int = Field(ge=0, lt=2**63)
    max_coefficient: float = Field(gt=1)
    growth_base_months: int = Field(ge=1, le=24)
    trend_months: int = Field(ge=1, le=120)
    season_years: int = Field(ge=1, le=10)
    min_share_months: int = Field(ge=1, le=120)
    min_opening_share: float = Field(ge=0, le=1)
    detailed_flows: bool
    former_countries: list[Annotated[list[Annotated[int, Field(ge=0, le=999)]], Field(min_length=2, max_length=2)]]
    series: dict[str, Series]

    @model_validator(mode="after")
    def _series_agree(self) -> Self:
        for (name, series), (other_name, other) in combinations(self.series.items(), 2):
            if series.overlaps(other):
                raise ValueError(f"series {name} and {other_name} would count the same records")
            if series.type == other.type and series.ex_officio != other.ex_officio:
                raise ValueError(f"series {name} and {other_name} have one type, so they must agree on ex_officio")
        prompt = [name for name, series in self.series.items() if not series.ex_officio]
        for name, guide in self.pooled.guides.items() if self.estimator == "pooled" else ():
            if name not in self.series or guide not in ("", *prompt):
                raise ValueError(f"pooled.guides.{name} must name a series, and its guide one of: {', '.join(prompt)}")
        return self


class Checks(Section):
    max_silence_days: int = Field(ge=0, le=100_000)
    max_extrapolated_months: int = Field(ge=0, le=10_000)
    min_records: int = Field(ge=1, le=10**9)
    min_delivery_share: float = Field(ge=0, le=1)
    max_delivery_ratio: float = Field(gt=1)
    max_history_ratio: float = Field(gt=1)
    max_expected_absent: float = Field(ge=0)
    max_control_gap: float = Field(ge=0)
    max_count_gap: float = Field(ge=0)
    max_excess_mortality: float = Field(gt=0)
    min_population: float = Field(ge=0)
    max_yearly_change: float = Field(gt=0)
    tfr_range: Range
    e0_range: Range


class Settings(Section):
    """What every method has."""

    # A pydantic model already has an attribute called `register`.
    padron_register: Register = Field(alias="register")
    checks: Checks

    def to_json(self) -> str:
        return self.model_dump_json(by_alias=True)


class RunSettings(Settings):
    """Those of an estimate by ine-2012, which a projection adds to."""

    vital_statistics: VitalStatistics
    fertility: Fertility
    mortality: Mortality
    migration: Migration
    small_areas: SmallAreas

    @property
    def years_in_reach(self) -> int:
        """How many years before the one estimated a trend's window can begin."""
        fertility, mortality = self.fertility, self.mortality
        windows = [part.window_years for part in (fertility, fertility.regions, mortality, mortality.regions)]
        longest = max(*windows, mortality.ax_window_years, mortality.lexis_window_years)
        return self.vital_statistics.max_lag_years - 1 + longest + len(mortality.excluded_years)
