"""Sums over groups of rows, in time and memory that grow with the number of members."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from .axes import Array, Positions

BLOCK = 1024
"""This many members at a time stay in the processor's cache."""


@dataclass(frozen=True)
class Groups:
    """Row `member[i]` belongs to `group[i]`, which is in rising order. A row may be in several groups."""

    size: int
    group: Positions
    member: Positions

    @classmethod
    def of(cls, size: int, group: Positions, member: Positions) -> Self:
        order = np.lexsort((member, group))
        return cls(size, group[order], member[order])

    def sums(self, rows: Array, weights: tuple[Array, Positions] | None = None) -> Array:
        """`(row, ...)` as `(group, ...)`. With `weights`, each row is first multiplied by the one at its position.

        >>> Groups.of(3, np.array([2, 0, 0]), np.array([1, 1, 0])).sums(np.array([1.0, 10.0])).tolist()
        [11.0, 0.0, 10.0]
        """
        sums = np.zeros((self.size, *rows.shape[1:]))
        for start in range(0, len(self.member), BLOCK):
            groups, members = self.group[start : start + BLOCK], self.member[start : start + BLOCK]
            terms = rows[members] if weights is None else rows[members] * weights[0][weights[1][members]]
            firsts = np.flatnonzero(np.diff(groups, prepend=-1))
            sums[groups[firsts]] += np.add.reduceat(terms, firsts)
        return sums
