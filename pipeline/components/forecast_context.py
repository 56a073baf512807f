"""What the combined estimate's forecasts and sources are given."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...projector.axes import BIRTHPLACE_DIM, Array, ratio
from ...projector.migration_levels import LevelRule
from ...projector.past_errors import Past
from ...warehouse.workspace import Workspace
from ..periods import year_start
from ..running.arrays import AGES, BIRTHPLACES, SEXES, read_array
from ..running.findings import Finding
from ..running.shock_years import find_shocks
from ..running.territory import Territory
from ..settings.combined_schema import CombinedSettings
from .forecast_start import Start

COMPONENTS = ("births", "deaths", "immigration", "emigration", "internal")
FLOWS = COMPONENTS[2:]
IN_WORDS: dict[str, str] = dict(
    zip(
        COMPONENTS,
        ("births", "deaths", "arrivals from abroad", "departures abroad", "moves between regions"),
        strict=True,
    )
)


@dataclass
class Context:
    views: Workspace
    territory: Territory
    start: Start
    warnings: list[Finding] = field(default_factory=list)
    hypotheses: list[tuple[str, str, str]] = field(default_factory=list)
    """The setting, source and description of each."""

    @property
    def settings(self) -> CombinedSettings:
        return self.start.settings

    def warn(self, check: str, message: str) -> None:
        if (finding := Finding("warning", check, message)) not in self.warnings:
            self.warnings.append(finding)

    def note(self, setting: str, description: str, source: str = "data") -> None:
        self.hypotheses.append((setting, source, description))

    @cached_property
    def is_inside(self) -> np.ndarray:
        """Which regions are of the run's own territory."""
        territory = self.territory
        members = territory.membership
        own = members.member[members.group == territory.areas.index(self.settings.territory or territory.whole)]
        return np.isin(np.arange(len(territory.regions)), own)

    @cached_property
    def years(self) -> range:
        """Those that the regions' patterns can rest on."""
        return range(self.start.first_regional_year, self.start.quarter.year)

    @cached_property
    def _loaded_stocks(self) -> Array:
        """`(year, region, sex, birthplace, age)` up to the opening one, for all, the native-born and the rest."""
        dates = [year_start(year) for year in range(self.years.start, self.start.year + 1)]
        cells = {"area": self.territory.regions, "sex": SEXES, "birthplace": ("all", *BIRTHPLACES), "age": AGES}
        return read_array(self.views, "staging.stocks", "population", np.nan, date=dates, **cells)

    @cached_property
    def birthplaces(self) -> tuple[str, ...]:
        return BIRTHPLACES if self.has_stock(self.start.year, by_birthplace=True) else ("all",)

    def has_stock(self, year: int, by_birthplace: bool = False) -> bool:
        position = year - self.years.start
        return (
            0 <= position < len(self._loaded_stocks)
            and not np.isnan(self._loaded_stocks[position, :, :, int(by_birthplace)]).any()
        )

    def stock(self, year: int) -> Array:
        """`(region, sex, birthplace, age)` on 1 January, or on the nearest that has one.

        One that is not loaded by birthplace is split as the opening one is.
        """
        known = [each for each in range(self.years.start, self.start.year + 1) if self.has_stock(each)]
        nearest = min(reversed(known), key=lambda each: abs(each - year))
        cells = self._loaded_stocks[nearest - self.years.start]
        if len(self.birthplaces) == 1:
            return cells[:, :, :1]
        if self.has_stock(nearest, by_birthplace=True):
            return cells[:, :, 1:]
        opening = self._loaded_stocks[-1]
        natives = ratio(opening[:, :, 1:2], opening[:, :, :1], empty=1)
        return cells[:, :, :1] * np.concatenate([natives, 1 - natives], axis=BIRTHPLACE_DIM)

    def exposure(self, year: int) -> Array:
        return (self.stock(year) + self.stock(year + 1)) / 2

    def latest(self, loaded: list[int], count: int) -> list[int]:
        """The last years of a table that have both their stocks; failing any, the last that is loaded."""
        exposed = [year for year in loaded if self.has_stock(year) and self.has_stock(year + 1)]
        return exposed[-count:] or loaded[-1:]

    @cached_property
    def shocks(self) -> dict[int, float]:
        """The excess mortality of each shock year that the settings do not exclude already."""
        own = self.settings.mortality
        return find_shocks(self.views, own.shock_excess, own.excluded_years)

    def is_shock(self, year: int) -> bool:
        return year in self.shocks or year in self.settings.mortality.excluded_years

    @cached_property
    def level_rule(self) -> LevelRule:
        own = self.settings.migration
        return LevelRule(own.persistence, own.mean_years, own.pattern_years, self.settings.small_areas.prior_events)

    @cached_property
    def past_years(self) -> range:
        return range(self.start.first_year, self.start.quarter.year + 1)

    @cached_property
    def past(self) -> Past:
        """For `past_years`. A table with no regions is shared like the nearest that has them, or by population."""
        views, years, regions = self.views, self.past_years, self.territory.regions
        names = ("population", "births", "deaths", "immigration", "emigration", "internal_in", "internal_out")
        stocks, *tables = (
            read_array(views, "rates.yearly_totals", name, np.nan, year=years, region=regions) for name in names
        )
        stocks[np.isnan(stocks).any(axis=1)] = np.nan
        views.evaluate("staging.events", "staging.recent_moves")
        national = """(
            select kind, year(period) as year, area, macros.exact_sum(events) as events
            from staging.events where span = 'year' group by all
            union all select flow, year, area, macros.exact_sum(migrants) from staging.recent_moves group by all
        )"""
        totals = read_array(views, national, "events", np.nan, kind=names[1:5], year=years, area=self.territory.whole)
        for table, total in zip(tables, totals, strict=False):
            shares = nearest_known(stocks if np.isnan(table).all() else table)
            np.copyto(table, total[:, None] * ratio(shares, shares.sum(axis=1, keepdims=True)), where=np.isnan(table))
        births, deaths, *flows = (np.where(np.array(years)[:, None] < years[-1], table, np.nan) for table in tables)
        return Past(stocks, births, deaths, np.stack(flows, axis=1), np.array([self.is_shock(year) for year in years]))


def nearest_known(rows: Array) -> Array:
    """With each row of NaN replaced by the nearest other."""
    known = np.flatnonzero(~np.isnan(rows[:, 0]))
    return rows[known[np.abs(known - np.arange(len(rows))[:, None]).argmin(axis=1)]]
