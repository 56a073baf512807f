"""Which months the register knows in full."""

from collections.abc import Sequence

import numpy as np

from ...projector.axes import MONTHS, Array, ratio
from ...projector.delays.triangle import Triangle
from ...warehouse.database import Database
from ..estimation.register.pooled import LONGEST_DELAY
from ..estimation.register.triangles import read_counts

COMPLETE = 0.99
"""A month is known once its series' delays say that this share of its records are in."""
LEAST_SHARE = 0.5


def complete_months(database: Database, series: Sequence[str]) -> tuple[list[str], list[int]]:
    """Each pair of a series and a month number. A series with no records is known while any other is."""
    opening, present = database.rows("select min(receipt_number), max(receipt_number) from staging.register_counts")[0]
    if opening is None:
        return [], []
    first = opening - LONGEST_DELAY
    counts = read_counts(database, series, first, present, present)
    is_known, has_records = np.array([_missing(cells) <= 1 - COMPLETE for cells in counts]), counts.any(axis=(1, 2))
    is_known[~has_records] = is_known[has_records].any(axis=0)
    rows, months = np.nonzero(is_known)
    return np.array(series)[rows].tolist(), (first + months).tolist()


def _missing(counts: Array) -> Array:
    """Each month's share that is due before the register opens, after the present, or in a shortfall not made up."""
    triangle, (moves, reports) = Triangle(counts), np.indices(counts.shape)
    delays = np.maximum(reports - moves, 0)
    shares = ratio(np.bincount(delays.ravel(), counts.ravel()).astype(float), counts.sum())
    is_short, is_heavy = triangle.disturbances(LEAST_SHARE, MONTHS)
    following = np.minimum.accumulate(np.where(is_short, len(counts), np.arange(len(counts)))[::-1])[::-1]
    is_lost = is_short & ~np.append(is_heavy, False)[following] | (np.arange(len(counts)) < LONGEST_DELAY)
    return 1 - np.where((reports >= moves) & ~is_lost, shares[delays], 0).sum(axis=1)
