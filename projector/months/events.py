"""A year's events by month, and the accounts that they give on the first day of any month."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ..accounts import Accounts, People, Rates
from ..axes import (
    AGE_DIM,
    AGES,
    BIRTHPLACE_DIM,
    MEN,
    MONTHS,
    NATIVE,
    NEWBORN,
    PERSON_DIMS,
    REGION_DIM,
    SEX_DIM,
    Array,
    Positions,
    ratio,
)
from ..cohorts import cohort_stock
from ..moves import Pairs
from ..step import refuse_negative, unchecked_year
from .lexis import AGE, COHORT, by_cohort


@dataclass(frozen=True)
class MonthlyMoves:
    pairs: Pairs
    edges: Positions
    """The first age of each group."""
    cells: Array
    """`(month, pair, sex, birthplace, group)`."""
    pattern: Array
    """`(region, sex, birthplace, cell)`: the share of a group's departures in each of its cells."""

    def departures(self, pairs: np.ndarray | None = None) -> Array:
        """`(month, region, sex, birthplace, cell)`, by all the pairs or by those of a mask, like the next."""
        return self._summed(self.pairs.by_origin, pairs)[..., self._group] * self.pattern

    def arrivals(self, pairs: np.ndarray | None = None) -> Array:
        """Within a group of ages, those who arrive anywhere are like all who leave."""
        leaving = self.departures(pairs).sum(axis=REGION_DIM, keepdims=True)
        by_group = np.add.reduceat(leaving, np.searchsorted(AGE, self.edges), axis=-1)
        return (ratio(self._summed(self.pairs.by_destination, pairs), by_group))[..., self._group] * leaving

    @cached_property
    def _group(self) -> Positions:
        return np.searchsorted(self.edges, AGE, side="right") - 1

    def _summed(self, by_region: Callable[[Array], Array], pairs: np.ndarray | None) -> Array:
        cells = np.moveaxis(self.cells, 1, 0)
        return np.moveaxis(by_region(cells if pairs is None else cells * pairs.reshape(-1, 1, 1, 1, 1)), 0, 1)


@dataclass(frozen=True)
class MonthlyEvents:
    """Each is `(month, region, sex, birthplace, cell)`. Of a birth, only the sex is the child's."""

    births: Array
    deaths: Array
    immigration: Array
    emigration: Array
    moves: MonthlyMoves

    @cached_property
    def internal_in(self) -> Array:
        return self.moves.arrivals()

    @cached_property
    def internal_out(self) -> Array:
        return self.moves.departures()

    def with_foreign_flows(self, immigration: Array, emigration: Array) -> Self:
        changed = replace(self, immigration=immigration, emigration=emigration)
        changed.__dict__.update(internal_in=self.internal_in, internal_out=self.internal_out)
        return changed

    def accounts(self, opening_by_age: Array, months: int) -> Accounts:
        """From 1 January to the first day after `months` months: the yearly step, with every flow given as people."""
        names = ("births", "deaths", "immigration", "emigration", "internal_in", "internal_out")
        births, deaths, *moves = (by_cohort(getattr(self, name)[:months].sum(axis=0)) for name in names)
        immigration, emigration, arrivals, departures = moves
        boys = ratio(births[:, MEN].sum(axis=(BIRTHPLACE_DIM, AGE_DIM)), births.sum(axis=PERSON_DIMS))
        losses = People(deaths + emigration + departures)
        rates = Rates(People(births.sum(axis=SEX_DIM)), boys, np.zeros_like(deaths), losses, immigration + arrivals)
        year = unchecked_year(opening_by_age, rates)[0]
        year = replace(
            year,
            deaths=deaths,
            immigration=immigration,
            emigration=emigration,
            internal_in=arrivals,
            internal_out=departures,
            exposure=year.exposure * months / MONTHS,
        )
        return refuse_negative(year)

    def stocks(self, opening_by_age: Array) -> Array:
        """`(month, region, sex, birthplace, cohort)` at each month's end. They may be negative."""
        change = by_cohort(self.immigration - self.emigration + self.internal_in - self.internal_out - self.deaths)
        change[..., NATIVE, NEWBORN] += self.births.sum(axis=(BIRTHPLACE_DIM, AGE_DIM))
        return cohort_stock(opening_by_age) + np.cumsum(change, axis=0)

    def with_enough_people(self, opening_by_age: Array) -> tuple[Self, Array]:
        """Those who die or leave were there. Where a cohort has too few, the rest are taken to have arrived unseen.

        Also returns how many they are, `(month, region)`.
        """
        lacking = np.maximum.accumulate(np.maximum(-self.stocks(opening_by_age), 0), axis=0)
        unseen = np.diff(lacking, axis=0, prepend=0)
        immigration = self.immigration.copy()
        immigration[..., np.searchsorted(COHORT, AGES, side="right") - 1] += unseen
        return self.with_foreign_flows(immigration, self.emigration), unseen.sum(axis=PERSON_DIMS)

    def within(self, is_inside: np.ndarray) -> Self:
        """For some of the regions. Their moves from and to the others count as abroad."""
        moves, pairs = self.moves, self.moves.pairs
        leaves, arrives = is_inside[pairs.origin], is_inside[pairs.destination]
        position, size, is_kept = np.cumsum(is_inside) - 1, int(is_inside.sum()), leaves & arrives
        own = Pairs(size, (position[pairs.origin] * size + position[pairs.destination])[is_kept])
        return type(self)(
            self.births[:, is_inside],
            self.deaths[:, is_inside],
            (self.immigration + moves.arrivals(arrives & ~leaves))[:, is_inside],
            (self.emigration + moves.departures(leaves & ~arrives))[:, is_inside],
            MonthlyMoves(own, moves.edges, moves.cells[:, is_kept], moves.pattern[is_inside]),
        )
