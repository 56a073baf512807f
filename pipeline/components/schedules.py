"""Fertility and mortality by age, year by year, for the territory and its regions, from the trend views."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...projector.axes import OPEN_AGE, Array
from ...projector.gompertz import FertilityCurve
from ...projector.joins import fading, joined_calendars
from ...projector.life_table import LifeTable
from ...projector.smoothing import smooth_profile
from ...warehouse.workspace import Workspace
from ..running.arrays import AGES, SEXES, read_array
from ..running.findings import Finding
from ..settings.schema import Fertility


def trend_fertility(views: Workspace, years: Sequence[int]) -> Array:
    """The territory's rates, `(year, 1, age)`."""
    return read_array(views, "rates.fertility_trend", "fertility_rate", 0, year=years, age=AGES)[:, None]


def trend_life_tables(views: Workspace, years: Sequence[int]) -> LifeTable:
    """The territory's tables, `(year, 1, sex, age)`."""
    qx, ax = (
        read_array(views, "rates.mortality_trend", name, year=years, sex=SEXES, age=AGES) for name in ("qx", "ax")
    )
    return LifeTable(qx[:, None], ax[:, None])


def observed_male_share(views: Workspace) -> float:
    views.evaluate("rates.male_share")
    return views.database.value("select male_share from rates.male_share")


def lexis_factors(views: Workspace) -> Array:
    """`(sex, birthplace, cohort)`, and NaN for a cohort with no deaths loaded by birth year."""
    return read_array(views, "rates.lexis_factors", "lexis_factor", np.nan, sex=SEXES, closing_age=AGES)[:, None]


def lexis_trend(views: Workspace, years: Sequence[int]) -> Array:
    """The same on their trend, `(year, sex, birthplace, cohort)`."""
    factors = read_array(views, "rates.lexis_trend", "lexis_factor", np.nan, year=years, sex=SEXES, closing_age=AGES)
    return factors[:, :, None]


def brass_trend(views: Workspace, regions: list[str], years: Sequence[int]) -> tuple[Array, Array]:
    """The regions' alpha and beta, `(year, region, sex)`."""
    alpha, beta = (
        read_array(views, "rates.brass_trend", name, year=years, region=regions, sex=SEXES)
        for name in ("brass_alpha", "brass_beta")
    )
    return alpha, beta


@dataclass(frozen=True)
class Gompertz:
    """The regions' fertility by the relational model. The last two settings are those of INE 2022, section 3.2."""

    settings: Fertility
    birthplaces: Sequence[str] = ("all",)
    smooth_base: bool = False
    join_years: int = 0

    def rates(
        self, views: Workspace, regions: list[str], years: Sequence[int], national_tfr: Array
    ) -> tuple[Array, list[Finding]]:
        """`(year, region, birthplace, age)`, from the territory's total fertility `(year, birthplace)`."""
        ages, cells = (
            self.settings.ages,
            {"region": regions, "birthplace": self.birthplaces},
        )
        observed = read_array(views, "private.fertility_base", "calendar", **cells, age=ages)
        base = FertilityCurve(
            self._smoothed(observed) if self.smooth_base else observed,
            read_array(views, "private.fertility_base", "interquartile_range", **cells, age=ages[0]),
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
        curve, is_stuck, chained = base, np.zeros(len(regions), dtype=bool), []
        for median, spread in zip(medians, ranges, strict=True):
            is_stuck |= ~curve.can_move_to(median).all(axis=-1)
            curve = curve.moved_to(median, spread)
            chained.append(curve.calendar)

        # Only the output is smoothed: a curve smoothed at every step would flatten year after year.
        left = fading(np.arange(1, len(chain) + 1), self.join_years)
        calendars = joined_calendars(self._smoothed(np.array(chained)), self._smoothed(base.calendar), observed, left)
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
