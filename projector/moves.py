"""Migration between regions, kept only for the pairs of regions that have any."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from .axes import Array, Positions
from .groups import BLOCK, Groups

FULL_SHARE, FULL_REGIONS = 0.25, 100
"""With this share of all the pairs, a whole matrix is faster than picking them out, up to this many regions."""


@dataclass(frozen=True)
class Pairs:
    """The axis of pairs. `keys` are `origin × regions + destination`, in rising order."""

    regions: int
    keys: Positions

    @classmethod
    def covering(cls, regions: int, keys: Positions) -> Self:
        """These pairs, once each, or else all of them."""
        keys = np.unique(keys)
        is_dense = regions <= FULL_REGIONS and len(keys) >= FULL_SHARE * regions**2
        return cls(regions, np.arange(regions**2) if is_dense else keys)

    def __len__(self) -> int:
        return len(self.keys)

    @cached_property
    def origin(self) -> Positions:
        return self.keys // self.regions

    @cached_property
    def destination(self) -> Positions:
        return self.keys % self.regions

    def position(self, keys: Positions) -> Positions:
        """Of pairs that are on the axis."""
        return keys if self.is_full else np.searchsorted(self.keys, keys)

    def blocks(self) -> list[slice]:
        """The axis in pieces, for work that would otherwise copy all of it."""
        return [slice(start, start + BLOCK) for start in range(0, max(len(self), 1), BLOCK)]

    def by_origin(self, cells: Array) -> Array:
        """`(pair, ...)` summed to `(region, ...)`, like the next."""
        return self._matrix(cells).sum(axis=1) if self.is_full else self._origins.sums(cells)

    def by_destination(self, cells: Array, exposure: Array | None = None) -> Array:
        """With `exposure`, each pair is first multiplied by its origin's."""
        if not self.is_full:
            return self._destinations.sums(cells, None if exposure is None else (exposure, self.origin))
        matrix = self._matrix(cells)
        return matrix.sum(axis=0) if exposure is None else np.einsum("odsbc,osbc->dsbc", matrix, exposure)

    @property
    def is_full(self) -> bool:
        return len(self) == self.regions**2

    def _matrix(self, cells: Array) -> Array:
        return cells.reshape(self.regions, self.regions, *cells.shape[1:])

    @cached_property
    def _origins(self) -> Groups:
        return Groups.of(self.regions, self.origin, np.arange(len(self)))

    @cached_property
    def _destinations(self) -> Groups:
        return Groups.of(self.regions, self.destination, np.arange(len(self)))


@dataclass(frozen=True)
class Moves:
    """Rates or people, `(pair, sex, birthplace, cohort)`, all times `level`. A region has none with itself."""

    pairs: Pairs
    cells: Array
    is_count: bool = False
    level: float = 1

    def is_same(self, other: Self) -> bool:
        return (
            (self.is_count, self.level) == (other.is_count, other.level)
            and np.array_equal(self.pairs.keys, other.pairs.keys)
            and np.array_equal(self.cells, other.cells)
        )

    def leaving(self) -> Array:
        """The rates or people out of each region."""
        return self.level * self.pairs.by_origin(self.cells)

    def arrivals(self, exposure: Array, cohorts: slice = slice(None)) -> Array:
        """The people of these cohorts who come to each region."""
        if self.is_count:
            return self.level * self.pairs.by_destination(self.cells[..., cohorts])
        # A slice has gaps in memory, which halve the speed on a whole matrix.
        if self.pairs.is_full and 2 * exposure[..., cohorts].size > exposure.size:
            return self.level * self.pairs.by_destination(self.cells, exposure)[..., cohorts]
        return self.level * self.pairs.by_destination(self.cells[..., cohorts], exposure[..., cohorts])

    def flows(self, exposure: Array) -> Array:
        """People, `(pair, sex, birthplace)`."""
        if self.is_count:
            return self.level * self.cells.sum(axis=-1)
        origin, blocks = self.pairs.origin, self.pairs.blocks()
        parts = [np.einsum("psbc,psbc->psb", self.cells[block], exposure[origin[block]]) for block in blocks]
        return self.level * np.concatenate(parts)
