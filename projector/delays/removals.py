"""Events that show only long after, as removals with no true date (INE 2012, section 5.2.1).

Each record's date is drawn between its person's last variation and the removal, so its month says nothing of the move.
What the records do give is how long removals take. A period's receipts are then the moves of earlier periods, spread by
that distribution, and the moves are solved for. A related series that is known promptly shows their latest turns, with
the weight that its past earns it.
"""

from collections.abc import Mapping

import numpy as np

from ..axes import Array
from .components import VAGUE, Observations, drift, season, solved
from .estimates import Completed, Windows
from .triangle import Triangle, outliers

STEPS = 3
MOST, NEARLY_ALL = 0.95, 0.995


def complete_removals(
    triangle: Triangle, windows: Windows, guide: Array | None, variances: Mapping[str, Array] | None = None
) -> Completed:
    """`guide` is the related series' `level`."""
    present, receipts = len(triangle), triangle.counts.sum(axis=0)
    if not receipts.any():
        return Completed(np.zeros(1 + windows.ahead), np.zeros((1 + windows.ahead,) * 2), np.zeros(1 + windows.ahead))
    delays = _delays(triangle, windows.pooled)
    # A procedure's first receipts climb until it has run for as long as its removals take.
    start = min(triangle.first_report + int((delays.cumsum() < MOST).sum()), present - windows.year)
    reports = np.arange(max(start, triangle.first_report, present - windows.history), present)
    is_disturbed = _is_disturbed(receipts[reports], windows)
    first = reports[0] - len(delays) + 1
    reports, size = reports[~is_disturbed], present + windows.ahead - first
    if not receipts[reports].any():
        return Completed(np.zeros(size), np.zeros((size, size)), np.zeros(size))
    lags = (reports - first)[:, None] - np.arange(size)
    spread = np.where((lags >= 0) & (lags < len(delays)), delays[np.clip(lags, 0, len(delays) - 1)], 0)

    steps, known = drift(size), np.full((size, size), VAGUE)
    if guide is not None:
        turns = np.pad(guide, (max(size - len(guide), 0), 0), mode="edge")[-size:] - guide[-1]
        known += np.outer(turns, turns)
    noises = [shape[np.ix_(reports, reports)] for shape in (season(present, windows.year), np.eye(present))]
    fitted, centre, logs = dict(variances or {}), np.log(receipts[reports].mean()), np.zeros(size)
    errors = known
    for step in range(STEPS):
        parts = spread * np.exp(centre + logs)
        expected = parts.sum(axis=1)
        tangent = parts / expected[:, None]
        found = Observations(
            tangent @ logs + np.minimum(receipts[reports] / expected - 1, 2),
            tangent @ known @ tangent.T + np.diag(1 / expected),
            [tangent @ steps @ tangent.T, *noises],
        )
        if step < 2 and "events" not in (variances or {}):
            fitted["events"] = found.fitted_variances()
        prior = known + fitted["events"][0] * steps
        shared = tangent @ prior
        weights = solved(found.covariance(fitted["events"]), np.column_stack([found.values, shared]))
        logs, errors = shared.T @ weights[:, 0], prior - shared.T @ weights[:, 1:]
    events = np.exp(centre + logs)
    covariance = errors * np.outer(events, events) + np.diag(events)
    return Completed(events, covariance, centre + logs, fitted, int(present - 1 - reports[-1]))


def _delays(triangle: Triangle, window: int) -> Array:
    """From the move to the receipt, in the latest periods with receipts. No long delay is missing from those."""
    reports = np.flatnonzero(triangle.counts.any(axis=0))[-window:]
    lags = np.maximum(reports - np.arange(len(triangle))[:, None], 0)
    counts = np.bincount(lags.ravel(), triangle.counts[:, reports].ravel())
    counts = counts[: (counts.cumsum() < NEARLY_ALL * counts.sum()).sum() + 1]
    return counts / counts.sum()


def _is_disturbed(receipts: Array, windows: Windows) -> np.ndarray:
    """Receipts add up years of moves, so a sudden change in them is one of the office's work."""
    year = np.lib.stride_tricks.sliding_window_view(np.pad(receipts, (windows.year, 0), mode="reflect"), windows.year)
    return np.logical_or(*outliers(receipts, np.median(year[:-1], axis=1), windows.least_share))
