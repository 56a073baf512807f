"""Moves between regions, from a whole matrix."""

from dataclasses import replace

import numpy as np
from padron.projector.moves import Moves, Pairs


def every_pair(matrix):
    """`matrix` is `(origin, destination, sex, birthplace, cohort)`."""
    return Moves(Pairs(len(matrix), np.arange(len(matrix) ** 2)), matrix.reshape(-1, *matrix.shape[2:]))


def with_moves(moves):
    """Only the pairs that have any."""
    is_kept = moves.cells.any(axis=(1, 2, 3))
    return replace(moves, pairs=Pairs(moves.pairs.regions, moves.pairs.keys[is_kept]), cells=moves.cells[is_kept])
