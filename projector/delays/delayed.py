"""Events that are reported with their own date, after a delay.

The triangle gives each period a figure, whose error is known from how the same delay has varied. The trend and season
give another. They are blended by their precision, in one linear model of the logarithms.
"""

from collections.abc import Mapping

import numpy as np

from ..axes import Array, ratio
from .components import VAGUE, Observations, drift, season, solved
from .estimates import Completed, Windows
from .triangle import SIGNIFICANT, Triangle

MODELLED_DELAYS, NEARLY_COMPLETE = 12, 0.99
STEPS = 4
HOLE = 0.05
"""A period with less than this share of what its neighbours have has lost its records, not its events."""


def complete_delayed(triangle: Triangle, windows: Windows, variances: Mapping[str, Array] | None = None) -> Completed:
    triangle = triangle.since(max(triangle.first_report, len(triangle) - windows.history))
    fitted, size = dict(variances or {}), len(triangle) + windows.ahead
    is_short, is_heavy = triangle.disturbances(windows.least_share, windows.year)
    # During a shortfall the counts are read as they stood before it. The backlog that ends it makes them whole again.
    sound = triangle.as_of(int(np.flatnonzero(~is_short).max(initial=0)) + 1)
    shares, spreads = _completeness(sound, windows, is_short[: len(sound)], is_heavy[: len(sound)], fitted)
    counts, shares, spreads = (np.pad(each, (0, size - len(sound))) for each in (sound.reported, shares, spreads))
    shares = np.where(_is_hole(counts, shares, windows.year), 0, shares)
    reported = np.pad(triangle.reported, (0, windows.ahead))
    if not counts @ shares:
        return Completed(reported, np.zeros((size, size)), np.zeros(size), fitted)

    seen, centre = np.flatnonzero(shares), np.log(counts[shares > 0].sum() / shares.sum())
    cells, shapes = np.ix_(seen, seen), np.array([drift(size), season(size, windows.year), np.eye(size)])
    logs = np.zeros(size)
    logs[seen] = np.log((counts[seen] + 1) / (shares[seen] * np.exp(centre) + 1))
    prior, weights = np.zeros((size, size)), np.zeros((len(seen), 1 + size))
    for step in range(STEPS):
        # Counts may be zero, so their logarithm is replaced by its tangent at the current fit.
        expected = shares[seen] * np.exp(centre + logs[seen])
        found = Observations(
            logs[seen] + np.minimum(counts[seen] / expected - 1, 2),
            VAGUE + np.diag(spreads[seen] + 1 / expected),
            [shape[cells] for shape in shapes],
        )
        if step < 2 and "events" not in (variances or {}):
            fitted["events"] = found.fitted_variances()
        prior = VAGUE + np.tensordot(fitted["events"], shapes, 1)
        weights = solved(found.covariance(fitted["events"]), np.column_stack([found.values, prior[seen]]))
        logs = prior[:, seen] @ weights[:, 0]
    level = centre + (VAGUE + fitted["events"][0] * shapes[0])[:, seen] @ weights[:, 0]
    errors = prior - prior[:, seen] @ weights[:, 1:]

    # A count above its expectation is partly chance, which stays, and partly early reporting, which does not add.
    intensity = np.exp(centre + logs)
    by_chance = 1 / (1 + spreads * shares * intensity)
    modelled = intensity * (1 - by_chance * shares)
    events = np.maximum(by_chance * counts * (shares > 0) + modelled, reported)
    own = intensity * (1 - shares) + by_chance * spreads * (shares * intensity) ** 2
    return Completed(
        events, errors * np.outer(modelled, modelled) + np.diag(own), level, fitted, len(triangle) - len(sound)
    )


def _completeness(
    triangle: Triangle, windows: Windows, is_short: np.ndarray, is_heavy: np.ndarray, fitted: dict[str, Array]
) -> tuple[Array, Array]:
    """Each period's share that is reported by now, and the relative variance of that share.

    The pooled share of each short delay is corrected by its own trend and season, so that it keeps up with a register
    that is speeding up. The longest goes first, and its period's corrected total serves the others.
    """
    size, pooled = len(triangle), triangle.completeness(windows.pooled, is_short | is_heavy)
    totals = ratio(triangle.reported, pooled[::-1])
    years = np.arange(size)[::-1] / windows.year
    shapes = np.array([drift(size), np.outer(years, years), season(size, windows.year), np.eye(size)])
    shares, spreads, scale = pooled.copy(), np.zeros(size), 0.0
    for delay in np.flatnonzero((pooled > 0) & (pooled < NEARLY_COMPLETE))[:MODELLED_DELAYS][::-1]:
        now, key = size - 1 - delay, f"delay {delay}"
        seen = np.flatnonzero((totals[:now] > 0) & ~is_short[delay:-1])
        expected = totals[seen] * pooled[delay]
        found = Observations(
            triangle.by_delay[seen, delay] / expected - 1,
            VAGUE + np.diag((1 - pooled[delay]) / expected),
            [shape[np.ix_(seen, seen)] for shape in shapes],
        )
        if not len(seen):
            continue
        if key not in fitted:
            fitted[key] = found.fitted_variances()
        prior = VAGUE + fitted[key] @ shapes[:, now]
        weights = solved(found.covariance(fitted[key]), prior[seen])
        shares[delay] = np.clip(pooled[delay] * (1 + weights @ found.values), pooled[delay] / 2, 1)
        spreads[delay] = (prior[now] - weights @ prior[seen]) * (pooled[delay] / shares[delay]) ** 2
        scale = scale or spreads[delay] / (1 - pooled[delay]) ** 2
        totals[now] = triangle.reported[now] / shares[delay]
    # At longer delays, what is still missing is taken to vary as much in proportion.
    spreads = np.where(spreads > 0, spreads, scale * (1 - pooled) ** 2)
    return shares[::-1], spreads[::-1]


def _is_hole(counts: Array, shares: Array, year: int) -> np.ndarray:
    """Against the second lowest of a season's periods around it, so that a low season is not one."""
    reach = max(year // 4, 2)
    around = np.pad(ratio(counts, shares, empty=np.inf), reach, constant_values=np.inf)
    others = np.sort(np.lib.stride_tricks.sliding_window_view(around, 2 * reach + 1), axis=1)[:, 2]
    expected = np.where(np.isfinite(others), others, 0) * shares
    return (counts < HOLE * expected) & (expected > SIGNIFICANT**2)
