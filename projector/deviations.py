"""How far a component strays from its expected path: a first-order autoregression, fitted on its past."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from .axes import Array, ratio

CORRELATION_WEIGHT = 10
"""No correlation weighs as this many years of the observed one."""
SPAN = (0.025, 0.975)
"""A fitted `sd` is drawn within this part of its distribution, whose tail has no bound after a few years of data."""


@dataclass(frozen=True)
class Deviation:
    """`d(t) = persistence × d(t − 1) + shock(t)`, from zero, plus a trend that is not known."""

    sd: float
    persistence: float
    slope_sd: float = 0
    shocks: Mapping[int, float] = field(default_factory=dict)
    """The past ones, by year, where `sd` comes from them."""
    freedom: int = 0
    """The degrees of freedom of such an `sd`."""


def fit_deviation(series: Mapping[int, float], has_trend: bool, persistence: float | None, most: float) -> Deviation:
    """Around the mean, or a line. A persistence that is not given is fitted, less its bias in a short series."""
    years = np.array(sorted(series))
    values = np.array([series[year] for year in years])
    gaps = values - np.polyval(np.polyfit(years - years[0], values, int(has_trend)), years - years[0])
    follows = np.flatnonzero(np.diff(years) == 1)
    earlier, later = gaps[follows], gaps[follows + 1]
    freedom = max(len(follows) - 1 - has_trend - (persistence is None), 2)
    if persistence is None:
        slope = float(ratio(earlier @ later, earlier @ earlier))
        # The slope falls short by about (1 + 3 × persistence) / n, or around a line by (2 + 4 × persistence) / n.
        unbiased = (slope + (1 + has_trend) / len(follows)) / max(1 - (3 + has_trend) / len(follows), 0.5)
        persistence = float(np.clip(unbiased, 0, most))
    shocks = later - persistence * earlier
    sd = float(np.sqrt(shocks @ shocks / freedom))
    by_year = dict(zip(years[follows + 1].tolist(), shocks.tolist(), strict=True))
    return Deviation(sd, persistence, has_trend * sd / np.sqrt(len(shocks)), by_year, freedom)


def draw_deviations(deviations: Sequence[Deviation], years: int, trajectories: int, seed: int) -> Array:
    """`(component, year, trajectory)`. Shocks are correlated as in the past, and a fitted `sd` is itself drawn."""
    from scipy.special import chdtri  # Slow to import, and only a projection with trajectories needs it.

    past = sorted({year for each in deviations for year in each.shocks})
    shocks = np.array([[each.shocks.get(year, 0) for year in past] for each in deviations])
    units = ratio(shocks, np.sqrt((shocks**2).sum(axis=1, keepdims=True)))
    correlations = units @ units.T * len(past) / (len(past) + CORRELATION_WEIGHT)
    np.fill_diagonal(correlations, 1)

    # Each draw has its own stream, so that a change in one component or in the horizon leaves the others alone.
    yearly, slopes, *sizes = np.random.default_rng(seed).spawn(2 + len(deviations))
    paths = np.linalg.cholesky(correlations) @ yearly.standard_normal((years, len(deviations), trajectories))
    persistence = np.array([[each.persistence] for each in deviations])
    for year in range(1, years):
        paths[year] += persistence * paths[year - 1]
    scales = [
        each.sd * np.sqrt(each.freedom / chdtri(each.freedom, rng.uniform(*SPAN, trajectories)))
        if each.freedom
        else np.full(trajectories, each.sd)
        for each, rng in zip(deviations, sizes, strict=True)
    ]
    trends = np.array([[each.slope_sd] for each in deviations]) * slopes.standard_normal(paths.shape[1:])
    return np.moveaxis(paths * np.array(scales) + np.arange(1, years + 1)[:, None, None] * trends, 0, 1)
