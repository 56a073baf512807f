"""A table that can be derived from the loads in force."""

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import pandas as pd

Obstacles = list[tuple[list[int], str]]
"""Why something cannot be derived, each with the loads concerned."""

FILES_COVERAGE = """
    select kind, date, year, flow, region, arg_max(load_id, precedence) as load_id
    from staging.ranked_coverage semi join (from staging.loads where derived_from is null) using (load_id)
    where month is null group by all
"""
"""The file that gives each date or year and region, whatever has been derived from it."""


@dataclass(frozen=True)
class Derived:
    kind: str
    name: str
    sources: list[int]
    notes: list[str]
    rows: Callable[[Obstacles], pd.DataFrame]
    """Does the work, which is needed only if no load in force has the same `checksum`."""
    basis: str
    """Whatever else decides its rows."""

    @property
    def checksum(self) -> str:
        return hashlib.sha256(f"{self.name} {self.sources} {self.basis}".encode()).hexdigest()


def years_in_words(years: Iterable[int]) -> str:
    """
    >>> years_in_words([2008, 2009, 2010, 2015])
    '2008-2010, 2015'
    """
    known = sorted(set(years))
    firsts, lasts = ([year for year in known if year + step not in known] for step in (-1, 1))
    return ", ".join(
        str(first) if first == last else f"{first}-{last}" for first, last in zip(firsts, lasts, strict=True)
    )
