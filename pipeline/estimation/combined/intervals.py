"""Prediction intervals for the population of each area, from the errors of the method's rules in earlier years."""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np

from ....projector.axes import (
    MONTHS,
    PERSON_DIMS,
    Array,
    ratio,
)
from ....projector.past_errors import chance_half_widths, errors_left, half_widths, replay_errors
from ....warehouse.rows import Rows
from ...components.forecast_context import COMPONENTS, Context
from ...running.arrays import long_table
from ...running.result_tables import Period
from ...running.territory import Territory
from .known_totals import Held
from .monthly_year import SOURCES, MonthlyYear

TERMS = np.array([[1, 0, 0, 0, 0], [0, 1, 0, 0, 0], [0, 0, 1 / 2, 1 / 2, 0], [0, 0, 0, 0, 1], [0, 0, 0, 0, 0]])
"""How far knowing each component removes the error of each term of `past_errors`."""


def interval_rows(
    context: Context,
    years: Sequence[MonthlyYear],
    held: Sequence[Held],
    territory: Territory,
    stocks: Mapping[int, Array],
) -> list[Rows]:
    """`stocks` are those of the areas of `territory`, by the months since 1 January."""
    start, own = context.start, context.settings.intervals

    @cache
    def replayed(horizon: int) -> Array:
        return replay_errors(context.past, context.level_rule, horizon)[-own.history_years :]

    if len(replayed(1)) < own.min_errors:
        context.warn(
            "no_intervals",
            f"There are no intervals: they need the errors of {own.min_errors} earlier years, and the stocks, births "
            f"and deaths give {len(replayed(1))}.",
        )
        return []
    areas, rows = np.isin(context.territory.areas, territory.areas), []
    for months, people in stocks.items():
        elapsed = (start.quarter.year - start.year) * MONTHS + months
        span = (elapsed / MONTHS) + max(start.year - start.loaded_year, 0)
        horizon = next(each for each in range(int(np.ceil(span)), 0, -1) if len(replayed(each)) >= own.min_errors)
        shares, floor = (each[areas] for each in _widths(context, years, held, elapsed, replayed(horizon)))
        half, period = np.hypot(shares * people * span / horizon, floor), Period(start.quarter.year, months, None)
        bounds = {"estimate": people, "lower": np.maximum(people - half, 0), "upper": people + half}
        same = {"probability": own.probability, "past_errors": len(replayed(horizon))}
        whole = {"quantity": "population", "series": "", "span": "year_so_far"} | period.dates
        rows += [
            Rows("area_intervals", long_table([{"area": territory.areas}], **bounds), same | {"date": period.end_date}),
            Rows("intervals", {name: values[:1] for name, values in bounds.items()}, same | whole),
        ]
    return rows


def _widths(
    context: Context, years: Sequence[MonthlyYear], held: Sequence[Held], elapsed: int, errors: Array
) -> tuple[Array, Array]:
    """For every area: the half-width that the past errors give, as a share of its people; and that of the rest.

    The rest is chance in the events that nobody has counted, and the error of the register's flows.
    """
    areas, settings = context.territory.membership, context.settings.intervals
    shares = np.concatenate([year.origins.shares for year in years], axis=-1)[..., :elapsed]
    in_total = 1 - shares[SOURCES.index("forecast")]
    by_region = np.concatenate([year.origins.by_region for year in years], axis=-1)[:, :elapsed]
    names = (*COMPONENTS[:4], "internal_out")
    events = np.concatenate(
        [[getattr(year.events, name).sum(axis=PERSON_DIMS) for name in names] for year in years], axis=1
    )
    events = areas.sums(np.moveaxis(events[:, :elapsed], -1, 0))
    events[0, -1] = 0  # Moves between regions leave the territory's total as it is.

    since = np.zeros(len(context.territory.areas), dtype=int)
    for each in held:
        since = np.where(each.areas & (each.months <= elapsed), each.months, since)
    widths, month = np.zeros(len(since)), np.arange(elapsed)
    for fixed in np.unique(since).tolist():
        total = np.where(month < max(fixed, since[0]), 1, TERMS @ in_total).mean(axis=1)
        regional = np.where(month < fixed, 1, TERMS @ by_region).mean(axis=1)
        left, people = (areas.sums(each.T).T for each in errors_left(errors, total, np.minimum(regional, total)))
        # The larger of the two, so that an uncounted month cannot narrow an interval by offsetting the counted ones.
        shares_off = ratio(np.abs(left).max(axis=1), people)
        widths = np.where(since == fixed, half_widths(shares_off, settings.probability), widths)

    # Before a date that is held, only what does not show by then is still in doubt.
    until = np.full(len(since), np.inf)
    for each in reversed(held):
        until = np.where(each.areas & (each.months > elapsed), each.months, until)
    nearness = 1 - (elapsed - since) / (until - since)

    events = events * (month >= since[:, None])[:, None]
    unknown = np.where(np.arange(len(since))[:, None, None] == 0, 1 - in_total, 1 - by_region)
    registered = (events * shares[SOURCES.index("register")]).sum(axis=-1) * settings.register_error
    return widths * nearness, chance_half_widths(events * unknown, registered, nearness, settings.probability)
