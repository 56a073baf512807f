"""A reporting triangle, and what its pooled delays say of how complete each period is."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ..axes import Array, ratio

SIGNIFICANT = 4
"""A count this many standard deviations from its expectation is not there by chance."""
MEDIAN_TO_DEVIATION, LEAST_GAP, COMMON = 1.4826, 0.2, 0.25


@dataclass(frozen=True)
class Triangle:
    """`counts` is `(period of the event, period of the report)`. The last of each is the present."""

    counts: Array

    def __len__(self) -> int:
        return len(self.counts)

    def as_of(self, periods: int) -> Self:
        """As it stood after its first `periods`."""
        return type(self)(self.counts[:periods, :periods])

    def since(self, period: int) -> Self:
        return type(self)(self.counts[period:, period:])

    @cached_property
    def reported(self) -> Array:
        return self.counts.sum(axis=1)

    @property
    def first_report(self) -> int:
        return int(self.counts.any(axis=0).argmax())

    @cached_property
    def by_delay(self) -> Array:
        """What was reported by each delay, `(period, delay)`; NaN for the future."""
        periods, delays = np.indices(self.counts.shape)
        so_far = self.counts.cumsum(axis=1)[periods, np.minimum(periods + delays, len(self) - 1)]
        return np.where(periods + delays < len(self), so_far, np.nan)

    def disturbances(self, least_share: float, year: int) -> tuple[np.ndarray, np.ndarray]:
        """Whether each period of report brought far less of earlier events than is usual, and whether far more.

        Its own events are left out, so that a change in their number is not taken for one in reporting. A shortfall
        lasts while all that arrives stays nearer to its level than to the usual one, for half a year at most.
        """
        before, after = self.by_delay[:, :-1], self.by_delay[:, 1:]
        usual = _column_medians(ratio(after, before, empty=np.nan))
        reports = np.indices(before.shape).sum(axis=0) + 1
        is_seen = reports < len(self)
        expected, doubt, came = (
            np.bincount(reports[is_seen], cells[is_seen], len(self)).astype(float)
            for cells in (before * (usual - 1), before * (usual - 1) ** 2, after - before)
        )
        is_short, is_heavy = outliers(came, expected, least_share, doubt)
        receipts = self.counts.sum(axis=0)
        for start in np.flatnonzero(is_short):
            middle = np.median(receipts[max(start - year, 0) : start]) * (1 + came[start] / expected[start]) / 2
            is_low = np.logical_and.accumulate(receipts[start + 1 :] < middle)
            is_short[start + 1 :] |= is_low & (is_low.sum() < year // 2)
        return is_short, is_heavy

    def completeness(self, window: int, is_disturbed: np.ndarray) -> Array:
        """The share reported by each delay: the chain ladder on the latest `window` sound steps to the next."""
        before, after = self.by_delay[:, :-1], self.by_delay[:, 1:]
        reports = np.minimum(np.indices(before.shape).sum(axis=0), len(self) - 1)
        is_sound = ~np.isnan(after) & ~is_disturbed[reports] & ~np.append(is_disturbed[1:], False)[reports]
        is_used = is_sound & (is_sound[::-1].cumsum(axis=0)[::-1] <= window)
        steps = ratio(np.where(is_used, before, 0).sum(axis=0), np.where(is_used, after, 0).sum(axis=0), empty=1)
        return np.append(steps[::-1].cumprod()[::-1], 1)


def outliers(
    counts: Array, expected: Array, least_share: float, doubt: Array | float = 0
) -> tuple[np.ndarray, np.ndarray]:
    """Which counts are far below their expectation, whose own variance is `doubt`, and which far above.

    Far is beyond `least_share`, or nearer in a series that is usually steady. Where such counts are common, the records
    come in batches, and none stands out.
    """
    gaps, is_active = np.log((counts + 1) / (expected + 1)), (counts + expected > 0) | (not counts.any())
    steady = SIGNIFICANT * MEDIAN_TO_DEVIATION * np.median(np.abs(gaps[is_active]))
    is_odd = np.abs(gaps) > min(max(steady, LEAST_GAP), -np.log(max(least_share, 1e-9)))
    is_odd &= np.abs(counts - expected) > SIGNIFICANT * np.sqrt(np.maximum(counts, expected) + doubt)
    is_odd &= is_odd[is_active].mean() < COMMON
    return is_odd & (gaps < 0), is_odd & (gaps > 0)


def _column_medians(cells: Array) -> Array:
    """Of the values that are not NaN; 1 where there are none."""
    ordered, counts = np.sort(cells, axis=0), (~np.isnan(cells)).sum(axis=0)
    middle = [np.take_along_axis(ordered, np.maximum(counts - shift, 0)[None] // 2, 0)[0] for shift in (1, 0)]
    return np.where(counts > 0, (middle[0] + middle[1]) / 2, 1)
