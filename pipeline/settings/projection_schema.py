"""What each setting of a projection may be. Their meaning is in `projection.toml`."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from . import schema
from .hypotheses import Flow, FlowOrRegression, Index, LifeExpectancy, Share, Tfr
from .schema import Age, Section

Years = Annotated[int, Field(ge=1, le=100)]
TABLE_KEYS = ("table", "hold_last_year")


class Part(Section):
    """A section whose `model` decides which of its other keys are used."""

    USES: ClassVar[dict[str, tuple[str, ...]]]
    """By model, the keys or groups that only some models use."""

    def unused_keys(self) -> set[str]:
        return {key for keys in self.USES.values() for key in keys} - set(self.USES[getattr(self, "model")])  # noqa: B009


class Component(Part):
    table: str
    hold_last_year: bool

    @model_validator(mode="after")
    def _names_its_table(self) -> Self:
        if getattr(self, "model") == "table" and not self.table:  # noqa: B009
            raise ValueError('the model "table" needs a file in the key table')
        return self


class RegionalFertility(schema.RegionalFertility, Part):
    USES: ClassVar = {
        "gompertz": ("window_years", "lag_years", "first_t", "smoothing_order", "smoothing_passes"),
        "uniform": (),
    }
    model: Literal["gompertz", "uniform"]
    lag_years: Years


class Fertility(schema.Fertility, Component):
    USES: ClassVar = {
        "log_trend": ("first_t", "regions"),
        "totals": ("tfr", "calendar_window_years", "regions"),
        "table": (*TABLE_KEYS, "regions"),
        "zero": (),
    }
    model: Literal["log_trend", "totals", "table", "zero"]
    male_share: Share
    tfr: Tfr
    calendar_window_years: Years
    regions: RegionalFertility  # pyright: ignore[reportIncompatibleVariableOverride]


class RegionalMortality(schema.RegionalMortality, Part):
    USES: ClassVar = {
        "brass": ("window_years", "lag_years", "first_t", "first_age", "last_age", "last_age_in"),
        "uniform": (),
    }
    model: Literal["brass", "uniform"]
    lag_years: Years


class Mortality(schema.Mortality, Component):
    USES: ClassVar = {
        "exponential_trend": (
            *("window_years", "lag_years", "first_t", "smoothing_order", "smoothing_passes", "infant_window_years"),
            *("level_years", "ax_trend", "ax_window_years", "ax_lag_years", "ax_first_t", "regions"),
        ),
        "totals": ("e0_men", "e0_women", "pattern_window_years", "regions"),
        "table": (*TABLE_KEYS, "regions"),
        "zero": (),
    }
    model: Literal["exponential_trend", "totals", "table", "zero"]
    lag_years: Years
    infant_window_years: int = Field(ge=0, le=100)
    level_years: int = Field(ge=0, le=100)
    ax_trend: bool
    ax_lag_years: Years
    e0_men: LifeExpectancy
    e0_women: LifeExpectancy
    pattern_window_years: Years
    regions: RegionalMortality  # pyright: ignore[reportIncompatibleVariableOverride]

    @model_validator(mode="after")
    def _parts_fit_the_window(self) -> Self:
        if self.infant_window_years == 1:
            raise ValueError("infant_window_years must be 0, or at least 2 to fit a line")
        return self


class Migration(schema.Migration):
    window_years: Years
    min_years: Years
    by: Literal["cohort", "age"]

    @model_validator(mode="after")
    def _minimum_is_within_the_window(self) -> Self:
        if self.min_years > self.window_years:
            raise ValueError("min_years cannot be more than window_years")
        return self


class RegionalPattern(Section):
    model: Literal["observed", "uniform"]


class Totals(Section):
    flow: Flow
    male_share: Share


class ForeignDepartures(Totals):
    flow: FlowOrRegression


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


class Immigration(Component):
    USES: ClassVar = {"totals": ("national", "foreign", "regions"), "table": (*TABLE_KEYS, "regions"), "zero": ()}
    model: Literal["totals", "table", "zero"]
    regions: RegionalPattern
    national: Totals
    foreign: Totals


class Emigration(Component):
    USES: ClassVar = {
        "index": ("index", "regions"),
        "totals": ("national", "foreign", "regression", "regions"),
        "table": (*TABLE_KEYS, "regions"),
        "zero": (),
    }
    model: Literal["index", "totals", "table", "zero"]
    index: Index
    regions: RegionalPattern
    national: Totals
    foreign: ForeignDepartures
    regression: Regression


class Internal(Component):
    USES: ClassVar = {"index": ("level",), "totals": ("flow",), "table": TABLE_KEYS, "zero": ()}
    model: Literal["index", "totals", "table", "zero"]
    level: Index
    flow: Flow


class Indicators(Section):
    working_age: Age
    old_age: Age

    @model_validator(mode="after")
    def _ages_are_in_order(self) -> Self:
        if self.working_age >= self.old_age:
            raise ValueError("working_age must be below old_age")
        return self


class ProjectionSettings(schema.RunSettings):
    method: str
    years: int = Field(ge=1, le=200)
    regional_years: int = Field(ge=0, le=200)
    use_edition: bool
    fertility: Fertility  # pyright: ignore[reportIncompatibleVariableOverride]
    mortality: Mortality  # pyright: ignore[reportIncompatibleVariableOverride]
    migration: Migration  # pyright: ignore[reportIncompatibleVariableOverride]
    immigration: Immigration
    emigration: Emigration
    internal: Internal
    indicators: Indicators

    @property
    def regression_years(self) -> int:
        return -(-self.emigration.regression.arrival_months // 12)

    @property
    def years_in_reach(self) -> int:
        fertility, mortality = self.fertility, self.mortality
        lags = (fertility.regions.lag_years, mortality.lag_years, mortality.ax_lag_years, mortality.regions.lag_years)
        windows = (fertility.calendar_window_years, mortality.pattern_window_years, self.migration.window_years)
        return max(super().years_in_reach, self.vital_statistics.max_lag_years + max(windows)) + max(lags) - 1

    def unused_keys(self) -> dict[str, str]:
        """The keys and groups that the chosen models leave unused, each with the reason."""
        parts = {
            name: getattr(self, name) for name in ("fertility", "mortality", "immigration", "emigration", "internal")
        }
        unused = {}
        if not self.regional_years:
            groups = [name if name == "internal" else f"{name}.regions" for name in parts]
            unused |= dict.fromkeys(groups, "regional_years is 0")
        if self.emigration.foreign.flow != "regression":
            unused["emigration.regression"] = 'emigration.foreign.flow is not "regression"'
        parts |= {"fertility.regions": self.fertility.regions, "mortality.regions": self.mortality.regions}
        for name, part in parts.items():
            unused |= {f"{name}.{key}": f'{name}.model is "{part.model}"' for key in part.unused_keys()}
        return unused
