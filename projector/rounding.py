"""Controlled rounding: each cell, and each total that matters, goes to one of the two whole numbers beside it."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from .axes import Array

Groups = NDArray[np.integer]
"""A number from 0 for each cell, the same for those of one total."""

NOISE = 1e-7
"""A sum this near a whole number is that number."""
GAP, NODES = 0.01, 200


def controlled_round(values: Array, nested: Sequence[Groups], crossing: Sequence[Groups] = ()) -> tuple[Groups, bool]:
    """Whole numbers near the cells, with the grand total at its nearest, and whether `crossing` could be kept too.

    `nested` must make up two families in each of which any two totals are apart or one holds the other. The problem
    is then one of flows in a network, and always has a solution (Cox and Ernst, 1982). Further totals nearly always
    leave one.
    """
    floors = np.floor(values + NOISE)
    parts = np.maximum(values - floors, 0)
    free = np.flatnonzero(parts > 0)
    if not len(free):
        return floors.astype(np.int64), True
    for groupings in ([*nested, *crossing], nested):
        columns = np.arange(len(free))
        matrix = sparse.vstack(
            [sparse.coo_array((np.ones(len(free)), (groups[free], columns))) for groups in groupings]
        )
        sums, total = matrix @ parts[free], np.floor(parts.sum() + 0.5)
        found = milp(
            1 - 2 * parts[free],
            integrality=np.ones(len(free)),
            bounds=Bounds(0, 1),
            constraints=[
                LinearConstraint(matrix, np.floor(sums + NOISE), np.ceil(sums - NOISE)),  # pyright: ignore[reportArgumentType]
                LinearConstraint(np.ones((1, len(free))), total, total),
            ],
            options={"mip_rel_gap": GAP, "node_limit": NODES},
        )
        if found.x is not None:
            floors[free] += np.round(found.x)
            return floors.astype(np.int64), len(groupings) == len(nested) + len(crossing)
    raise AssertionError("The nested totals are not two such families.")
