"""A year's fertility and mortality by age, for the territory and its regions, from the trend views."""

from dataclasses import dataclass

import numpy as np

from ..projector.axes import OPEN_AGE, Array
from ..projector.brass import brass_table
from ..projector.gompertz import FertilityCurve
from ..projector.life_table import LifeTable
from ..projector.smoothing import smooth_profile
from ..warehouse.workspace import Workspace
from .arrays import AGES, SEXES, read_array
from .checking import Finding
from .settings.schema import Fertility
from .territory import Territory


@dataclass(frozen=True)
class Schedules:
    """For the whole territory, as one region, or for its regions."""

    fertility: Array
    """`(region, age)`."""
    life_table: LifeTable
    """`(region, sex, age)`."""


def national_schedules(views: Workspace, year: int) -> Schedules:
    qx, ax = (read_array(views, "rates.mortality_trend", name, year=year, sex=SEXES, age=AGES) for name in ("qx", "ax"))
    fertility = read_array(views, "rates.fertility_trend", "fertility_rate", empty=0, year=year, age=AGES)
    return Schedules(fertility[None], LifeTable(qx[None], ax[None]))


def regional_schedules(
    views: Workspace, territory: Territory, year: int, national: Schedules, settings: Fertility
) -> tuple[Schedules, list[Finding]]:
    alpha, beta = (
        read_array(views, "rates.brass_trend", name, year=year, region=territory.regions, sex=SEXES)
        for name in ("brass_alpha", "brass_beta")
    )
    fertility, found = _gompertz_fertility(views, territory, year, settings)
    return Schedules(fertility, brass_table(national.life_table, alpha, beta)), found


def _gompertz_fertility(
    views: Workspace, territory: Territory, year: int, settings: Fertility
) -> tuple[Array, list[Finding]]:
    regions, ages = territory.regions, range(settings.first_age, settings.last_age + 1)
    curve = FertilityCurve(
        read_array(views, "staging.fertility_base", "calendar", region=regions, age=ages),
        read_array(views, "staging.fertility_base", "interquartile_range", region=regions, age=ages[0]),
        settings.first_age,
    )
    view = "rates.regional_fertility_trend"
    views.evaluate(view)
    years = views.database.values(f"select distinct year from {view} where year <= ? order by year", year)
    medians, ranges = (
        read_array(views, view, name, year=years, region=regions)
        for name in ("median_age_at_birth", "interquartile_range")
    )
    is_stuck = np.zeros(len(regions), dtype=bool)
    for median, spread in zip(medians, ranges, strict=True):
        is_stuck |= ~curve.can_move_to(median)
        curve = curve.moved_to(median, spread)

    # Only the output is smoothed: a curve smoothed at every step would flatten year after year.
    calendar = smooth_profile(curve.calendar, settings.regions.smoothing_order, settings.regions.smoothing_passes)
    rates = np.zeros((len(regions), OPEN_AGE + 1))
    rates[:, ages] = calendar * read_array(views, view, "tfr", year=year, region=regions)[:, None]
    message = (
        f"Region {', '.join(np.array(regions)[is_stuck])} has births at too few ages to move its fertility curve to "
        "the trend's median age, and keeps the observed curve."
    )
    return rates, [Finding("warning", "sparse_schedules", message)] if is_stuck.any() else []
