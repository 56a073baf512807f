"""Imputing unknown countries by the cascade of INE 2012, chapter 8, step 3.

A pattern is a combination of classes (the move's ends, sex and nationality) and of countries, any of which may be
unknown. One with unknown countries is shared out like the complete ones that agree with it on the classes and on the
countries that it has. Where there are none, the last of those variables is dropped, and so on.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from .axes import Array, Positions, ratio

UNKNOWN = -1


@dataclass(frozen=True)
class Imputation:
    """A row for each set of countries that a pattern stands for, in the order of patterns and then of countries."""

    pattern: Positions
    countries: Positions
    """`(row, country)`. One stays `UNKNOWN` where no pattern can give it."""
    is_imputed: NDArray[np.bool_]
    share: Array


def impute(classes: Positions, countries: Positions, migrants: Array) -> Imputation:
    """For one flow's patterns: `(pattern, class)`, `(pattern, country)` and `(pattern)`.

    The last class is the nationality, and the first country is that of the nationality.
    """
    variables, first_country = np.hstack([classes, countries]), classes.shape[1]
    # A country that no record gives cannot be imputed, and must not keep the others from being.
    given = first_country + np.flatnonzero((countries != UNKNOWN).any(axis=0))
    is_unknown = variables[:, given] == UNKNOWN
    donors = np.flatnonzero(~is_unknown.any(axis=1))

    def unchanged(patterns: Positions) -> tuple[np.ndarray, ...]:
        return patterns, countries[patterns], np.zeros(len(patterns), dtype=bool), np.ones(len(patterns))

    parts = [unchanged(donors)]
    for mask in product([False, True], repeat=len(given)):
        if not any(mask):
            continue
        lacking, left = given[list(mask)], np.flatnonzero(np.all(is_unknown == mask, axis=1))
        known = np.setdiff1d([*range(first_country), *given], lacking)
        # A foreigner must not be given the nationals' country.
        always = [first_country - 1] * (first_country in lacking)
        for count in range(len(known), -1, -1):
            if not len(left):
                break
            keys = sorted({*known[:count], *always})
            patterns, models, shares = _shared_out(variables, migrants, left, donors, keys, lacking.tolist())
            filled = countries[patterns]
            filled[:, lacking - first_country] = variables[np.ix_(models, lacking)]
            parts.append((patterns, filled, np.ones(len(patterns), dtype=bool), shares))
            left = left[~np.isin(left, patterns)]
        parts.append(unchanged(left))
    pattern, found, is_imputed, share = map(np.concatenate, zip(*parts, strict=True))
    order = np.lexsort([*found.T[::-1], pattern])
    return Imputation(pattern[order], found[order], is_imputed[order], share[order])


def _shared_out(
    variables: Positions, migrants: Array, takers: Positions, donors: Positions, keys: list[int], lacking: list[int]
) -> tuple[Positions, Positions, Array]:
    """For each taker and each outcome among the donors with its `keys`: the taker, one such donor, and their share.

    An outcome is a combination of the `lacking` variables.
    """
    _, firsts, outcome = np.unique(_codes(variables, donors, [*keys, *lacking]), return_index=True, return_inverse=True)
    models, people = donors[firsts], np.bincount(outcome, migrants[donors]).astype(float)
    offered, wanted = _codes(variables, models, keys), _codes(variables, takers, keys)
    group = np.unique(offered, return_inverse=True)[1]
    shares = ratio(people, np.bincount(group, people).astype(float)[group], empty=np.nan)
    starts = np.searchsorted(offered, wanted)
    counts = np.searchsorted(offered, wanted, side="right") - starts
    chosen = np.arange(counts.sum()) + np.repeat(starts - (np.cumsum(counts) - counts), counts)
    return np.repeat(takers, counts), models[chosen], shares[chosen]


def _codes(variables: Positions, rows: Positions, columns: list[int]) -> Positions:
    """A number for each row, which sorts as its values in these columns do."""
    if not columns:
        return np.zeros(len(rows), dtype=int)
    values = variables[:, columns]
    return np.asarray(np.ravel_multi_index(tuple(values[rows].T), tuple(values.max(axis=0) + 1)))
