"""All the series of a register together, and intervals from how their past estimates turned out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from ..axes import Array, ratio
from .delayed import complete_delayed
from .estimates import Completed, Windows
from .removals import complete_removals
from .triangle import Triangle

SETTLED = 0.3
"""A past estimate counts once later reports have taken away this share of its variance."""
MODEL_WEIGHT = 6
"""The model's own width weighs as this many past errors."""


@dataclass(frozen=True)
class Series:
    triangle: Triangle
    is_removal: bool = False
    guide: str | None = None
    """The series, not itself of removals, whose turns these removals may share."""


def complete_register(
    register: Mapping[str, Series], windows: Windows, fitted: Mapping[str, Completed] | None = None
) -> dict[str, Completed]:
    """With `fitted`, the variances are theirs."""
    found: dict[str, Completed] = {}
    for name, series in sorted(register.items(), key=lambda each: each[1].is_removal):
        variances = fitted[name].variances if fitted else None
        if series.is_removal:
            guide = found[series.guide].level if series.guide else None
            found[name] = complete_removals(series.triangle, windows, guide, variances)
        else:
            found[name] = complete_delayed(series.triangle, windows, variances)
    return {name: found[name] for name in register}


@dataclass(frozen=True)
class Widths:
    """Each array is `(sum of series, sum of periods)`."""

    half: Array
    errors: Array
    """How many past errors calibrate it."""


def interval_widths(
    register: Mapping[str, Series],
    windows: Windows,
    now: Mapping[str, Completed],
    series: Array,
    periods: Array,
    level: float,
    replays: int,
) -> Widths:
    """`series` is `(sum, series)` and `periods` is `(sum, latest period)`: the weights of each sum that is wanted.

    The model gives each sum a standard error. The same sums are estimated again as of each of the last `replays`
    periods, and the quantile of their revisions, each over the standard error expected of it, scales today's.
    """

    def sums(found: Sequence[Completed], back: int) -> tuple[Array, Array]:
        span, values, variances = periods.shape[1] + back, [], []
        for each in found:
            lacking = max(span - len(each.events), 0)
            part = slice(-span, -back or None)
            values.append(periods @ np.pad(each.events, (lacking, 0))[part])
            covariance = np.pad(each.covariance, (lacking, 0))[part, part]
            variances.append(np.einsum("ap,pq,aq->a", periods, covariance, periods))
        return series @ np.array(values), np.maximum(series**2 @ np.array(variances), 0)

    first = min(each.triangle.first_report for each in register.values())
    present, scores = len(next(iter(register.values())).triangle), []
    for back in range(1, min(replays, present - first - windows.year) + 1):
        then = {name: replace(each, triangle=each.triangle.as_of(present - back)) for name, each in register.items()}
        (said, doubt), (known, left) = (
            sums([*complete_register(then, windows, now).values()], 0),
            sums([*now.values()], back),
        )
        is_settled = doubt - left > SETTLED * doubt
        scores.append(ratio(np.abs(known - said), np.sqrt(np.where(is_settled, doubt - left, 0)), empty=np.inf))

    normal, deviations = NormalDist().inv_cdf((1 + level) / 2), np.sqrt(sums([*now.values()], 0)[1])
    ordered = np.sort([*scores, np.full(deviations.shape, np.inf)], axis=0)
    counts = np.isfinite(ordered).sum(axis=0)
    ranks = np.minimum(np.ceil(level * (counts + 1)).astype(int), np.maximum(counts, 1)) - 1
    past = np.where(counts > 0, np.take_along_axis(ordered, ranks[None], 0)[0], 0)
    return Widths(deviations * (counts * past + MODEL_WEIGHT * normal) / (counts + MODEL_WEIGHT), counts)
