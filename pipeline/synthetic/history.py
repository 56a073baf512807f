"""The Spain of today, year by year: the yearly step gives the expected events, and whole people are drawn from them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...projector.accounts import Rates
from ...projector.axes import NATIVE, NEWBORN, Array, ratio
from ...projector.step import project_year
from . import assumptions, curves, levels

PARTY = 4
"""People move between provinces this many at a time, which keeps the table of pairs small."""


@dataclass(frozen=True)
class Year:
    """Whole people, `(region, sex, birthplace, cohort)` unless stated. The events take `opening` to `closing`."""

    year: int
    opening: Array
    """By age, like `closing`."""
    births: np.ndarray
    """By the child's sex, and the mother's birthplace and cohort."""
    deaths: np.ndarray
    immigration: np.ndarray
    emigration: np.ndarray
    parties: np.ndarray
    """Of movers between provinces, `(origin, destination, sex, birthplace, cohort)`."""
    closing: Array


def simulate(rng: np.random.Generator, last_year: int) -> Iterator[Year]:
    """The years of `levels.HISTORY` up to this one. A later last year only adds to them."""
    provinces = levels.provinces()
    stock = assumptions.opening_stock(provinces)
    for level in levels.HISTORY[levels.HISTORY["year"] <= last_year]:
        year = _draw(rng, int(level["year"]), stock, assumptions.yearly_rates(rng, provinces, level, stock))
        yield year
        stock = year.closing


def _draw(rng: np.random.Generator, year: int, opening: Array, rates: Rates) -> Year:
    """Those who die or leave are drawn from those still there, so no cell can close below zero."""
    assert rates.internal is not None
    expected = project_year(opening, rates)

    def some(candidates: Array, mean: Array) -> np.ndarray:
        return rng.binomial(candidates.astype(int), np.minimum(ratio(mean, candidates), 1))

    births = rng.poisson(expected.births_by_mother[:, None] * curves.SEX_SHARES[:, None, None])
    people = expected.opening.copy()
    people[:, :, NATIVE, NEWBORN] = births.sum(axis=(2, 3))
    deaths = some(people, expected.deaths)
    immigration = rng.poisson(expected.immigration)
    people += immigration - deaths
    emigration = some(people, expected.emigration)
    people -= emigration

    leaving = some(people // PARTY, expected.internal_out / PARTY)
    pairs = rates.internal.cells.sum(axis=(1, 2, 3)).reshape(len(opening), 1, 1, 1, len(opening))
    parties = np.moveaxis(rng.multinomial(leaving, pairs / pairs.sum(axis=-1, keepdims=True)), -1, 1)
    closing = people + PARTY * (parties.sum(axis=0) - leaving)
    return Year(year, opening, births, deaths, immigration, emigration, parties, closing)
