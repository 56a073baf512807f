"""The territory's fertility from hypotheses on its total and its mean age, for each birthplace."""

import numpy as np

from ....projector.axes import Array
from ....projector.beta import BetaCurve, with_mean_age
from ....projector.joins import fading, joined_calendars
from ...errors import SettingsError
from ...running.arrays import AGES, read_array
from ...running.provenance import Reading
from ..projection_context import Context, Observed, figure

CALENDAR = "workings.fertility_calendar"
MEAN_AGE_TOLERANCE = 1e-9


def _keys(context: Context, name: str) -> list[str]:
    """A hypothesis's setting for each birthplace."""
    return [f"fertility.{birthplace}.{name}".replace(".all.", ".") for birthplace in context.settings.birthplaces]


def total_fertility(context: Context) -> Array:
    """`(year, birthplace)`. A scenario's deviations grow from nothing in the last observed year."""
    year, deviations = context.window_of("fertility_calendar")[-1], context.settings.fertility.deviations
    labels = {"year": year, "area": context.territory.whole, "birthplace": context.settings.birthplaces}
    observed = read_array(context.views, "workings.fertility_timing", "tfr", 0, **labels)

    def path(setting: str, tfr: float) -> Array:
        shift = np.zeros(len(context.years))
        if deviations:
            spreads = context.targets(f"{setting}_sd", 0)
            context.note(f"{setting}_sd", ", ".join(f"{figure(spread)} in {year}" for year, spread in spreads))
            points = np.array([(year, 0), *spreads] if spreads[0][0] > year else spreads)
            shift = deviations * np.interp(context.years, *points.T)
        return context.path(setting, lambda: Observed(tfr, year), shift)

    paths = np.stack([path(*each) for each in zip(_keys(context, "tfr"), observed, strict=True)], axis=-1)
    if deviations:
        context.note("fertility.deviations", f"{deviations:+g}, included in the total fertility rates")
    return paths


def observed_calendar(context: Context) -> Array:
    """`(birthplace, age)`."""
    context.keep(Reading(CALENDAR, "birthplace, age", ("calendar",), public_view="fertility"))
    return read_array(context.views, CALENDAR, "calendar", 0, birthplace=context.settings.birthplaces, age=AGES)


def beta_calendars(context: Context) -> Array:
    """`(year, birthplace, age)`: Beta curves with the observed variance, joined to the observed calendar."""
    settings, last_year = context.settings.fertility, context.window_of("fertility_calendar")[-1]
    ages, keys = settings.ages, _keys(context, "mean_age")
    observed = observed_calendar(context)[:, ages]
    base = BetaCurve.fit(observed, ages)
    paths = [
        context.path(key, lambda age=age: Observed(age, last_year))
        for key, age in zip(keys, base.mean_age, strict=True)
    ]
    curves = BetaCurve(np.stack(paths, axis=-1), base.variance, ages)

    def refuse_unless(is_met: np.ndarray) -> None:
        if not is_met.all():
            position, birthplace = np.argwhere(~is_met)[0]
            raise SettingsError(
                f"Setting {keys[birthplace]}: no curve on ages {ages[0]} to {ages[-1]} with the observed spread has a "
                f"mean of {curves.mean_age[position, birthplace]:.4g}, as in {context.years[position]}. Change it."
            )

    refuse_unless(curves.is_possible() & base.is_possible())
    left = fading(np.array(context.years) - last_year, settings.join_years)
    joined = with_mean_age(joined_calendars(curves.calendar(), base.calendar(), observed, left), curves.mean_age, ages)
    refuse_unless(np.abs(BetaCurve.fit(joined, ages).mean_age - curves.mean_age) < MEAN_AGE_TOLERANCE)
    calendars = np.zeros((*joined.shape[:-1], len(AGES)))
    calendars[..., ages] = joined
    return calendars
