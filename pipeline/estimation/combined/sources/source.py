"""A source of figures for a year's months, and the series in which it gives them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from .....projector.axes import MONTHS, OPEN_AGE, Array, Positions
from .....projector.months.counts import NOT_SPLIT, Counts
from .....projector.moves import Pairs
from .....warehouse.database import Database
from ....running.territory import Territory

NO_FIGURE = -1
"""The first age of a row that only says that its area and month are counted."""


@dataclass(frozen=True)
class Series:
    """Figures of one component and year that do not overlap."""

    component: str
    year: int
    months: int
    is_provisional: bool
    is_partial: bool
    is_exhaustive: bool
    """Whether an area with no rows had no events. Otherwise only a pair had none, if both its ends have rows."""
    rows: Mapping[str, np.ndarray]
    """`month` from 0; `area` and `destination` as positions in the territory's areas; `sex`, `birthplace` and
    `nationality` as positions or `NOT_SPLIT`; `first_age`, `last_age`, `events` and `covered`."""

    def is_split(self, column: str) -> bool:
        return bool((self.rows[column] != NOT_SPLIT).any())

    def is_subset(self, column: str) -> bool:
        """Whether it counts only one of the two birthplaces or nationalities."""
        return self.is_partial and len(np.setdiff1d(self.rows[column], NOT_SPLIT)) == 1

    def is_by_region(self, territory: Territory) -> bool:
        return bool(np.isin(np.array(territory.areas)[np.unique(self.rows["area"])], territory.regions).all())

    def age_edges(self) -> Positions:
        is_figure = self.rows["first_age"] != NO_FIGURE
        edges = np.concatenate([self.rows["first_age"][is_figure], self.rows["last_age"][is_figure] + 1])
        return np.unique(edges[edges <= OPEN_AGE])

    def counts(self, territory: Territory, pairs: Pairs | None, groups: str | None) -> Counts:
        """For the regions or the pairs. `groups` is the column that the birthplace axis stands for, if any."""
        rows, size = self.rows, len(territory.areas)
        keys, places = rows["area"].astype(np.int64), _holders(territory, rows["area"])
        if pairs is not None:
            origin, destination = places[pairs.origin], _holders(territory, rows["destination"])[pairs.destination]
            places = np.where((origin < 0) | (destination < 0), -1, origin * size + destination)
            keys = keys * size + rows["destination"]
        listed, group = np.unique(keys, return_inverse=True)
        holder = np.minimum(np.searchsorted(listed, places), len(listed) - 1)
        # One more group holds the places that had no events.
        covered = np.zeros((MONTHS, len(listed) + 1))
        covered[rows["month"] + np.arange(self.months)[:, None], group] = rows["covered"]
        covered[:, -1] = covered.max(axis=1)
        unlisted = np.where(self.is_exhaustive | (places >= 0), len(listed), -1)
        own = rows["first_age"] != NO_FIGURE
        return Counts(
            np.where(listed[holder] == places, holder, unlisted),
            covered,
            rows["month"][own],
            self.months,
            group[own],
            rows["sex"][own],
            rows[groups][own] if groups else np.full(own.sum(), NOT_SPLIT),
            rows["first_age"][own],
            rows["last_age"][own],
            rows["events"][own],
            self.is_partial,
        )


class Source(Protocol):
    name: str
    """As in `results.sources`."""
    series: list[Series]
    """Where two disagree, the later holds."""

    def totals(self, component: str, year: int, shares: Array) -> Array:
        """The territory's events `(month)`, and NaN where it has none. `shares` are the months' by the season."""
        ...


def _holders(territory: Territory, areas: Positions) -> Positions:
    """For each region, the one of these areas that holds it, or -1."""
    members, holders = territory.membership, np.full(len(territory.regions), -1)
    is_listed = np.isin(members.group, areas)
    holders[members.member[is_listed]] = members.group[is_listed]
    return holders


def read_series(database: Database, territory: Territory, query: str, *parameters: object) -> list[Series]:
    """From a query of cells. Series go in the order of their `rank`, a list of numbers, and then of their name."""
    found = database.columns(
        f"""
        select
            dense_rank() over (order by component, year, rank, series, is_provisional)::integer as number,
            component, year::integer as year, months::integer as months, is_provisional, is_partial, is_exhaustive,
            (month - 1)::integer as month, (areas.position - 1)::integer as area,
            coalesce(destinations.position - 1, 0)::integer as destination,
            coalesce((sex = 'F')::integer, {NOT_SPLIT}) as sex,
            coalesce((birthplace = 'foreign')::integer, {NOT_SPLIT}) as birthplace,
            coalesce((nationality = 'foreign')::integer, {NOT_SPLIT}) as nationality,
            coalesce(first_age, {NO_FIGURE})::integer as first_age,
            coalesce(last_age, {NO_FIGURE})::integer as last_age,
            events::double as events, covered::double as covered
        from ({query}) as cells
        inner join unnest(?::varchar[]) with ordinality as areas (code, position) on cells.area = areas.code
        left join unnest(?::varchar[]) with ordinality as destinations (code, position)
            on cells.destination = destinations.code
        order by all
        """,
        *parameters,
        territory.areas,
        territory.areas,
    )
    firsts = np.flatnonzero(np.diff(found.pop("number"), prepend=0)).tolist()
    heads = [
        found.pop(name) for name in ("component", "year", "months", "is_provisional", "is_partial", "is_exhaustive")
    ]
    return [
        Series(
            *(head[first : first + 1].tolist()[0] for head in heads),
            rows={name: column[first:end] for name, column in found.items()},
        )
        for first, end in zip(firsts, [*firsts[1:], None], strict=False)
    ]
