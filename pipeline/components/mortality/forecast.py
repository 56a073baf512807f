"""The forecast of mortality: the rates of the latest years with no shock, carried on at the pace of their trend."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ....projector.axes import AGES as ALL_AGES
from ....projector.axes import (
    BIRTHPLACE_DIM,
    MEN,
    WOMEN,
    Array,
    ratio,
)
from ....projector.life_table import LifeTable, default_ax
from ....projector.relative import rates_near_standard, regional_ratios
from ....projector.shocks import FEWEST_NEIGHBOURS
from ....projector.ungrouping import standard_hazard
from ...errors import DataError
from ...running import shock_years
from ...running.arrays import AGES, SEXES, read_array
from ..forecast_context import Context

_LIFE_TABLES = "(select *, qx / nullif(1 - (1 - ax) * qx, 0) as mx from workings.loaded_life_tables)"


@dataclass(frozen=True)
class Mortality:
    national: Array
    """Death rates `(1, sex, age)`, of the time `middle`."""
    ratios: Array
    """`(region, sex, age)`."""
    middle: float
    slope: float
    """The yearly change in the logarithm of every rate."""
    last_year: int

    @classmethod
    def fit(cls, context: Context) -> Self:
        territory, weight = context.territory, context.settings.small_areas.prior_events
        exposure = np.array([context.exposure(year).sum(axis=BIRTHPLACE_DIM) for year in context.years])
        deaths, people, years = _observed(context, [territory.whole], exposure.sum(axis=1, keepdims=True))
        if not years:
            raise DataError(
                f"No yearly deaths by sex and age, nor life tables, are loaded for {territory.whole} from "
                f"{context.years.start} to {context.years[-1]}, and they give the pattern of mortality. Load a year: "
                "padron load deaths FILE"
            )
        national = rates_near_standard(deaths, people, standard_hazard()[ALL_AGES])

        own, exposed, own_years = _observed(context, territory.regions, exposure)
        expected = national * exposed
        expected *= ratio(own.sum(axis=0), expected.sum(axis=0), empty=1)
        ratios = regional_ratios(own[:, :, None], expected[:, :, None], weight)[:, :, 0]
        if not own_years:
            context.warn(
                "no_regional_table",
                "The yearly deaths are not loaded by region, so every region has the territory's rates.",
            )
        latest = exposure[years[-1] - context.years.start]
        ratios = ratios * ratio(latest.sum(axis=0), (ratios * latest).sum(axis=0), empty=1)

        slope = _slope(context, years[-1])
        context.note(
            "mortality", f"the rates of {', '.join(map(str, years))}, changing by {100 * np.expm1(slope):+.2f}% a year"
        )
        recent = {
            year: excess
            for year, excess in context.shocks.items()
            if year >= min(years[0], _first_year(context, years[-1]))
        }
        if recent:
            context.warn(
                "shock_years",
                f"Mortality stands far above its trend in {shock_years.in_words(recent)}. Those shock years are left "
                "out of the forecast's trends and seasons.",
            )
        return cls(national, ratios, float(np.mean(years)), slope, years[-1])

    def life_tables(self, year: int, is_regional: bool = True) -> LifeTable:
        rates = self.national * np.exp(self.slope * (year - self.middle)) * (self.ratios if is_regional else 1)
        rates = np.maximum(rates, np.finfo(float).eps)
        return LifeTable.from_rates(rates, np.stack([default_ax(rates[:, sex], sex) for sex in (MEN, WOMEN)], axis=1))

    def deaths(self, year: int, exposure: Array) -> Array:
        """On the axes of `exposure`: `(region, sex, birthplace, age)`."""
        return self.life_tables(year).mx[:, :, None] * exposure


def _observed(context: Context, areas: list[str], exposure: Array) -> tuple[Array, Array, list[int]]:
    """The deaths and the exposure `(area, sex, age)` of the latest years with no shock, and those years.

    A year whose deaths are not loaded has those that its life tables give.
    """
    views, cells = context.views, {"year": context.years, "area": areas, "sex": SEXES, "age": AGES}
    views.evaluate("workings.loaded_life_tables")
    counted = read_array(views, "staging.deaths", "deaths", 0, span="year", **cells)
    by_table = read_array(views, _LIFE_TABLES, "mx", np.nan, **cells) * exposure
    deaths = np.where(counted.any(axis=(1, 2, 3), keepdims=True), counted, by_table)
    is_known = ~np.isnan(deaths)
    loaded = [year for year, own in zip(context.years, is_known, strict=True) if own.any()]
    normal = [year for year in loaded if not context.is_shock(year)]
    if loaded and not normal:
        context.warn(
            "shock_years",
            f"The only yearly deaths are those of shock years, up to {loaded[-1]}, so the forecast rests on them.",
        )
    years = context.latest(normal or loaded, context.settings.mortality.pattern_years)
    chosen = np.array(years, dtype=int) - context.years.start
    return np.nansum(deaths[chosen], axis=0), (exposure * is_known)[chosen].sum(axis=0), years


def _first_year(context: Context, last_year: int) -> int:
    return last_year + 1 - context.settings.mortality.trend_years


def _slope(context: Context, last_year: int) -> float:
    """Of the standardised rate. With too few years to tell a trend from a shock, there is none."""
    rows = context.views.database.rows(
        f"select year, ln(mx) from {shock_years.VIEW} where mx > 0 and year between ? and ? order by year",
        _first_year(context, last_year),
        last_year,
    )
    rows = [row for row in rows if not context.is_shock(row[0])]
    if len(rows) >= FEWEST_NEIGHBOURS:
        years, levels = np.array(rows).T
        return float(np.polyfit(years, levels, 1)[0])
    context.warn(
        "short_history",
        f"Only {len(rows)} year(s) have both their deaths and their stocks, and {FEWEST_NEIGHBOURS} are needed to "
        "find a trend or a shock. Mortality stays at its latest level.",
    )
    return 0.0
