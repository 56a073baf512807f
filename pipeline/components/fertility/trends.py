"""Fertility from the trend views, for the official estimate and for projections."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....projector.axes import OPEN_AGE, Array
from ....projector.gompertz import FertilityCurve, chained_calendars
from ....projector.smoothing import smooth_profile
from ....warehouse.workspace import Workspace
from ...running.arrays import AGES, read_array
from ...running.findings import Finding
from ...settings.schema import Fertility


def trend_fertility(views: Workspace, years: Sequence[int]) -> Array:
    """The territory's rates, `(year, 1, age)`."""
    return read_array(views, "rates.fertility_trend", "fertility_rate", 0, year=years, age=AGES)[:, None]


def observed_male_share(views: Workspace) -> float:
    views.evaluate("rates.male_share")
    return views.database.value("select male_share from rates.male_share")


@dataclass(frozen=True)
class GompertzTrend:
    """The regions' fertility by the relational model. The last two settings are those of INE 2022, section 3.2."""

    settings: Fertility
    birthplaces: Sequence[str] = ("all",)
    smooth_base: bool = False
    join_years: int = 0

    def rates(
        self, views: Workspace, regions: list[str], years: Sequence[int], national_tfr: Array
    ) -> tuple[Array, list[Finding]]:
        """`(year, region, birthplace, age)`, from the territory's total fertility `(year, birthplace)`."""
        ages, cells = self.settings.ages, {"region": regions, "birthplace": self.birthplaces}
        observed = FertilityCurve(
            read_array(views, "workings.fertility_base", "calendar", **cells, age=ages),
            read_array(views, "workings.fertility_base", "interquartile_range", **cells, age=ages[0]),
            ages[0],
        )
        # The chain starts in the year after the last observed one, which can be before the first that is wanted.
        view = "rates.regional_fertility_trend"
        views.evaluate(view)
        chain = views.database.values(f"select distinct year from {view} where year <= ? order by year", years[-1])
        medians, ranges = (
            read_array(views, view, name, year=chain, **cells)
            for name in ("median_age_at_birth", "interquartile_range")
        )
        calendars, has_stayed = chained_calendars(
            observed, medians, ranges, self._smoothed, self.smooth_base, self.join_years
        )
        is_stuck = has_stayed.any(axis=-1)
        tfr = national_tfr[:, None] * read_array(views, view, "differential", year=years, **cells)
        rates = np.zeros((*tfr.shape, OPEN_AGE + 1))
        rates[..., ages] = calendars[-len(years) :] * tfr[..., None]
        message = (
            f"Region {', '.join(np.array(regions)[is_stuck])} has births at too few ages to move its fertility curve "
            "to the trend's median age, and keeps the observed curve."
        )
        return rates, [Finding("warning", "sparse_schedules", message)] if is_stuck.any() else []

    def _smoothed(self, calendars: Array) -> Array:
        return smooth_profile(calendars, self.settings.regions.smoothing_order, self.settings.regions.smoothing_passes)
