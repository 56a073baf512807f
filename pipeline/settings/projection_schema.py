"""What each setting of a projection may be. Their meaning is in `projection.toml`."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from . import schema
from .hypotheses import OBSERVED, REGRESSION
from .migration_schema import Emigration, Immigration, Internal, Migration
from .schema import Age, Code, Rising, Section
from .vital_schema import Fertility, Mortality

COMPONENTS = ("fertility", "mortality", "immigration", "emigration", "internal")
FOREIGN_FLOWS = ("immigration", "emigration")


class Indicators(Section):
    working_age: Age
    old_age: Age

    @model_validator(mode="after")
    def _ages_are_in_order(self) -> Self:
        if self.working_age >= self.old_age:
            raise ValueError("working_age must be below old_age")
        return self


class SmallAreas(schema.SmallAreas):
    prior_moves: float = Field(gt=0, le=1e6)


class Shocks(Section):
    sd: Literal["observed"] | Annotated[float, Field(ge=0, le=5)]
    persistence: Literal["observed"] | Annotated[float, Field(ge=0, le=1)]
    max_persistence: float = Field(ge=0, le=1)


class Uncertainty(Section):
    trajectories: int = Field(ge=0, le=10_000)
    seed: int = Field(ge=0, lt=2**63)
    history_years: int = Field(ge=4, le=200)
    min_years: int = Field(ge=4, le=200)
    fertility: Shocks
    mortality: Shocks
    immigration: Shocks
    emigration: Shocks

    @model_validator(mode="after")
    def _is_enough(self) -> Self:
        if self.history_years < self.min_years:
            raise ValueError("history_years must be at least min_years")
        if 0 < self.trajectories < 10:
            raise ValueError("trajectories must be 0, or at least 10")
        return self


class ProjectionSettings(schema.RunSettings):
    method: str
    years: int = Field(ge=1, le=200)
    regional_years: int = Field(ge=0, le=200)
    territory: Code
    by_birthplace: bool
    use_edition: bool
    edition_area: Code
    survey: str
    target_years: Rising = Field(min_length=1)
    scenario_regions: bool
    fertility: Fertility  # pyright: ignore[reportIncompatibleVariableOverride]
    mortality: Mortality  # pyright: ignore[reportIncompatibleVariableOverride]
    migration: Migration  # pyright: ignore[reportIncompatibleVariableOverride]
    small_areas: SmallAreas  # pyright: ignore[reportIncompatibleVariableOverride]
    immigration: Immigration
    emigration: Emigration
    internal: Internal
    indicators: Indicators
    uncertainty: Uncertainty

    @property
    def birthplaces(self) -> tuple[str, ...]:
        return ("native", "foreign") if self.by_birthplace else ("all",)

    @property
    def groups(self) -> tuple[str, str]:
        """Of those who cross the border: by birthplace, or else by nationality."""
        return ("native" if self.by_birthplace else "national", "foreign")

    @property
    def uses_orders(self) -> bool:
        return "order_trend" in (self.fertility.model, self.regional_years and self.fertility.regions.model)

    @property
    def regression_years(self) -> int:
        return -(-self.emigration.regression.arrival_months // 12)

    @property
    def years_in_reach(self) -> int:
        mortality = self.mortality
        return self._reach(mortality.logistic.window_years * (mortality.model == "logistic"))

    @property
    def regional_years_in_reach(self) -> int:
        return self._reach(0)

    def _reach(self, national_window: int) -> int:
        fertility, mortality = self.fertility, self.mortality
        lags = (fertility.regions.lag_years, mortality.lag_years, mortality.ax_lag_years, mortality.regions.lag_years)
        windows = [fertility.calendar_window_years, mortality.pattern_window_years, self.migration.window_years]
        windows += [fertility.orders.window_years] * self.uses_orders
        windows += [national_window]
        reach = self.vital_statistics.max_lag_years + max(windows) + len(mortality.excluded_years)
        return max(super().years_in_reach, reach) + max(lags) - 1

    def has_none(self, component: str) -> bool:
        """A part of the territory has arrivals from the rest, whatever those from abroad are."""
        return getattr(self, component).model == "zero" and not (component == "immigration" and self.territory)

    def contradiction(self) -> str | None:
        """What is wrong with settings that are each valid, if anything."""
        emigration = self.emigration
        if self.regional_years > self.years:
            return f"Setting regional_years = {self.regional_years}: it cannot be more than years."
        is_regressed = emigration.foreign.flow == REGRESSION and emigration.model in ("totals", "stages")
        if is_regressed and (emigration.model == "stages" or self.by_birthplace):
            return (
                'Setting emigration.foreign.flow = "regression" needs emigration.model = "totals" and '
                "by_birthplace = false. Give it a path."
            )
        if self.by_birthplace and emigration.model == "index" and emigration.index != OBSERVED:
            return (
                'Setting emigration.index is for all birthplaces together. With by_birthplace, leave it "observed", or '
                'state flows with emigration.model = "totals".'
            )
        return None
