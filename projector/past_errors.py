"""How far off an estimate may be, from the errors that its rules would have made in earlier years."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from .axes import Array, ratio
from .migration_levels import ARRIVALS, DEPARTURES, INTERNAL_IN, INTERNAL_OUT, LevelRule

BIRTHS, DEATHS, FOREIGN, INTERNAL, UNEXPLAINED = range(5)
NORMAL_WEIGHT = 6
"""A width is a weighted mean of the errors' own quantile, whose weight is their number, and the normal one."""


@dataclass(frozen=True)
class Past:
    """Yearly totals by region. NaN is not loaded."""

    stocks: Array
    """`(year, region)`, on 1 January."""
    births: Array
    deaths: Array
    flows: Array
    """`(year, flow, region)`."""
    is_shock: np.ndarray
    """`(year)`."""


def replay_errors(past: Past, rule: LevelRule, horizon: int) -> Array:
    """The error in the population that each term gives, `(origin, term, region)`, and as a last term the opening stock.

    From each 1 January whose outcome is known, `horizon` years are forecast from the earlier ones. Births and
    deaths keep their crude rates of the last year with no shock. In years with no table of migration, it is what the
    stocks leave unexplained.
    """
    growth = np.diff(past.stocks, axis=0, append=np.nan)
    net = growth - past.births + past.deaths
    internal = np.nan_to_num(past.flows[:, INTERNAL_IN] - past.flows[:, INTERNAL_OUT])
    foreign = past.flows[:, ARRIVALS] - past.flows[:, DEPARTURES]
    foreign = np.where(np.isnan(foreign), net - internal, foreign)
    actual = np.stack([past.births, -past.deaths, foreign, internal, net - foreign - internal], axis=1)

    errors = []
    for origin in range(1, len(past.stocks) - horizon):
        seen, people = slice(0, origin), past.stocks[origin]
        outcome = actual[origin : origin + horizon].sum(axis=0)
        rates = ratio(actual[seen], past.stocks[seen, None])
        normal = np.flatnonzero(~past.is_shock[seen])
        if np.isnan(outcome).any() or np.isnan(rates[-1]).any() or not len(normal):
            continue
        said = horizon * people * rates[-1]
        said[DEATHS], said[UNEXPLAINED] = horizon * people * rates[normal[-1], DEATHS], 0
        ahead = range(1, 1 + horizon)
        if np.isnan(past.flows[origin - 1, [ARRIVALS, DEPARTURES]]).any():
            said[FOREIGN] = people * sum(rule.drawn_back(rates[:, FOREIGN], years) for years in ahead)
        else:
            is_stocked = ~np.isnan(past.stocks[seen, 0])
            flows, stocks = past.flows[seen][is_stocked], past.stocks[seen][is_stocked]
            moves = np.nan_to_num(sum(rule.totals(flows, stocks, people, years) for years in ahead))
            said[FOREIGN], said[INTERNAL] = (
                moves[ARRIVALS] - moves[DEPARTURES],
                moves[INTERNAL_IN] - moves[INTERNAL_OUT],
            )
        if not np.isnan(said).any():
            errors.append(np.vstack([said - outcome, people]))
    return np.array(errors).reshape(-1, UNEXPLAINED + 2, past.stocks.shape[1])


def errors_left(errors: Array, in_total: Array, by_region: Array) -> tuple[Array, Array]:
    """The errors had these shares `(term)` of each term been counted, and the opening stocks `(origin, region)`.

    They are `(origin, 2, region)`: the whole error, and what no flow explained in the time whose migration is counted.
    A count of the territory takes its error off the regions in proportion to their people.
    """
    terms, people = errors[:, :-1], errors[:, -1]
    common = terms.sum(axis=-1, keepdims=True) * ratio(people, people.sum(axis=-1, keepdims=True))[:, None]
    left = (1 - by_region)[:, None] * terms - (in_total - by_region)[:, None] * common
    return np.stack([left.sum(axis=1), in_total[FOREIGN] * left[:, UNEXPLAINED]], axis=1), people


def half_widths(errors: Array, probability: float) -> Array:
    """Of intervals that should hold the next of the errors `(case, ...)` with this chance.

    >>> half_widths(np.tile([-1.0, 1.0], 7), 0.8).round(2).item()
    1.08
    """
    sizes, cases = np.abs(errors), len(errors)
    normal = NormalDist().inv_cdf((1 + probability) / 2) * np.sqrt(np.mean(sizes**2, axis=0))
    observed = np.quantile(sizes, probability, axis=0, method="weibull")
    return (cases * observed + NORMAL_WEIGHT * normal) / (cases + NORMAL_WEIGHT)


def chance_half_widths(uncounted: Array, errors: Array, left: Array, probability: float) -> Array:
    """By area, from Poisson events `(area, component, month)` and independent standard errors `(area, component)`.

    `left` is the share of their variance that is still in doubt.
    """
    variance = uncounted.sum(axis=(1, 2)) + (errors**2).sum(axis=-1)
    return NormalDist().inv_cdf((1 + probability) / 2) * np.sqrt(np.maximum(variance, 0) * left)
