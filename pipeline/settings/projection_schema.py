"""What each setting of a projection may be. Their meaning is in `projection.toml`."""

from abc import abstractmethod
from functools import reduce
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from ...projector.axes import BIRTHPLACES, MONTHS, NATIONALITIES
from . import schema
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
    """What does not depend on which models there are. `projection/settings.py` adds that."""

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
    @abstractmethod
    def trends(self) -> set[str]:
        """Those that the chosen models declare."""

    def at(self, key: str) -> Any:  # noqa: ANN401
        """The setting or section with this dotted key."""
        return reduce(getattr, key.split("."), self)

    @property
    def birthplaces(self) -> tuple[str, ...]:
        return BIRTHPLACES if self.by_birthplace else ("all",)

    @property
    def groups(self) -> tuple[str, str]:
        """Of those who cross the border: by birthplace, or else by nationality."""
        return BIRTHPLACES if self.by_birthplace else NATIONALITIES

    @property
    def uses_orders(self) -> bool:
        return bool(self.trends & {"order_fertility", "regional_order_fertility"})

    @property
    def regression_years(self) -> int:
        return -(-self.emigration.regression.arrival_months // MONTHS)

    @property
    def years_in_reach(self) -> int:
        return self._reach(self.mortality.logistic.window_years * ("e0" in self.trends))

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
