"""A run's stored cells, added up to a level of the hierarchy and to age groups."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from numbers import Integral
from typing import Literal, Self

import pandas as pd

from ....projector.axes import OPEN_AGE
from ....warehouse.database import Database
from ...errors import InputError
from ...periods import parse_date
from ..run_label import RunLabel

Ages = int | Sequence[int] | Literal["all"]
"""The width of the groups, or the first age of each, or `all` for no ages."""


@dataclass(frozen=True)
class Figure:
    table: str
    values: tuple[str, ...]
    age: str | None = None
    birthplace: str = "birthplace"
    dates: tuple[str, ...] = ("start_date", "end_date")


FIGURES = {
    "population": Figure("population", ("population",), "age", dates=("date",)),
    "components": Figure("components", ("opening", "births", "deaths", "immigration", "emigration", "closing")),
    "births": Figure("births", ("births",), "mother_age", "mother_birthplace"),
    **{name: Figure("events", (name,), "age") for name in ("deaths", "immigration", "emigration")},
    "internal": Figure("internal_flows", ("migrants",)),
    "indicators": Figure("indicators", ("value",), dates=("year",)),
}

# Each finest region's area at the level. One whose branch is shorter stands for itself.
_PLACES = """
    select region, arg_max(area, level) as area from store.regions where run_id = $run and level <= $level group by all
"""
_MOVES = """
    select start_date, end_date, origins.area as origin, destinations.area as destination, sex, birthplace,
        macros.exact_sum(migrants) as migrants
    from store.internal_flows as moves
    inner join places as origins on moves.origin = origins.region
    inner join places as destinations on moves.destination = destinations.region
    where run_id = $run group by all
"""
_MOVES_BY_AREA = f"""
    select
        start_date, end_date, unnest([origin, destination]) as area, sex, birthplace,
        unnest([0, migrants * (origin != destination)::integer]) as internal_in,
        unnest([migrants * (origin != destination)::integer, 0]) as internal_out,
        unnest([migrants * (origin = destination)::integer, 0]) as internal_within
    from ({_MOVES})
"""
OF_A_STOCK = (
    *("mean_age", "median_age", "old_age_share", "ageing_ratio"),
    *("dependency_ratio", "youth_dependency_ratio", "old_age_dependency_ratio"),
)
"""The indicators whose year is that of a 1 January, and not of the events before it."""
INTERNAL = ("internal_in", "internal_out", "internal_within")


@dataclass(frozen=True)
class Cut:
    """How far to add up, and which date to keep."""

    level: int
    first_ages: tuple[int, ...]
    """Empty for no ages."""
    day: date | None

    @classmethod
    def of(cls, database: Database, run_id: int, level: int | None, ages: Ages, day: date | str | None) -> Self:
        deepest = database.value(
            """
            select coalesce(max(level), 0) from store.regions
            where run_id = $1 and exists (from store.components where run_id = $1 and region is not null)
            """,
            run_id,
        )
        if level is not None and not (isinstance(level, Integral) and 0 <= int(level) <= deepest):
            levels = f"from 0, its whole territory, to {deepest}" if deepest else "0: it has no regions"
            raise InputError(f"--level is {level!r}. For run {run_id} it must be {levels}.")
        day = None if day is None else parse_date(day)
        days = database.values("select distinct date from store.population where run_id = ? order by all", run_id)
        if day and day not in days:
            raise InputError(f"Run {run_id} has no stock on {day}. Its dates are {', '.join(map(str, days))}.")
        return cls(deepest if level is None else int(level), _first_ages(ages), day)

    @property
    def is_grouped(self) -> bool:
        return len(self.first_ages) <= OPEN_AGE


def _first_ages(ages: Ages) -> tuple[int, ...]:
    if isinstance(ages, str) and ages == "all":
        return ()
    if isinstance(ages, Integral) and 1 <= int(ages) <= OPEN_AGE:
        return tuple(range(0, OPEN_AGE + 1, int(ages)))
    firsts = list(ages) if isinstance(ages, Iterable) else []
    if firsts[:1] == [0] and len(firsts) > 1 and firsts == [age for age in range(OPEN_AGE + 1) if age in firsts]:
        return tuple(map(int, firsts))
    raise InputError(
        f"--ages is {ages!r}. Give a width like 5, or each group's first age from 0 upwards like 0,16,65, or all. The "
        f"last age is {OPEN_AGE}."
    )


def figure_named(name: str) -> Figure:
    if name not in FIGURES:
        raise InputError(f"--figure is {name!r}. It must be one of: {', '.join(FIGURES)}.")
    return FIGURES[name]


def stored_figures(database: Database, run_id: int) -> tuple[str, ...]:
    """The names of those that the run has rows of."""
    return tuple(
        name
        for name, figure in FIGURES.items()
        if database.value(f"select exists (from store.{figure.table} where run_id = ?)", run_id)
    )


def figure_table(database: Database, run_label: RunLabel, name: str, cut: Cut) -> pd.DataFrame:
    """With no totals among its rows, a name after each code, and a birthplace only where the run has it."""
    figure = figure_named(name)
    its_year = f"year = year($day::date - (indicator not in {OF_A_STOCK})::integer)"
    kept = {"date": "date = $day", "year": its_year}.get(figure.dates[0], "end_date = $day")
    rows = database.connection.execute(
        f"with places as ({_PLACES}) from ({_query(name, figure, cut, run_label)}) where $day is null or {kept} "
        "order by all",
        {"run": run_label.run.run_id, "level": cut.level, "day": cut.day},
    ).df()
    for place in rows.columns.intersection(["area", "origin", "destination"]):
        rows.insert(list(rows).index(place) + 1, f"{place}_name", rows[place].map(run_label.area_names))
    is_unsplit = figure.birthplace in rows and (rows[figure.birthplace] == "all").all()
    return rows.drop(columns=[figure.birthplace] * bool(is_unsplit))


def _query(name: str, figure: Figure, cut: Cut, run_label: RunLabel) -> str:
    if name == "internal":
        return _MOVES
    if name == "indicators":
        return (
            "select year, area, indicator, sex, value from store.indicators semi join places using (area) "
            "where run_id = $run"
        )
    # A projection's regions may end before its territory does.
    own = "cells.* exclude (internal_in, internal_out)" if name == "components" else "cells.*"
    cells = f"""
        select places.area, {own} from store.{figure.table} as cells inner join places using (region)
        where run_id = $run
        union all
        select (select any_value(area) from places), {own} from store.{figure.table} as cells
        where run_id = $run and $level = 0 qualify count(region) over (partition by {figure.dates[-1]}) = 0
    """
    values = list(figure.values)
    if name == "components":
        cells = f"from ({cells}) union all by name from ({_MOVES_BY_AREA})"
        values[-1:-1] = INTERNAL
    keys = [*figure.dates, "area", "sex", figure.birthplace, *_age_columns(figure.age, cut)]
    totals = {value: f"coalesce(macros.exact_sum({value}), 0)" for value in values}
    if name == "components":  # With no regions, the moves between them are unknown, and not zero.
        totals["internal_within"] = f"if(count(region) > 0, {totals['internal_within']}, null)"
    sums = [f"{total} as {value}" for value, total in totals.items()]
    return f"select {', '.join(keys + sums)} from ({cells}) group by all"


def _age_columns(age: str | None, cut: Cut) -> list[str]:
    """A group is its first and last ages as numbers, since a spreadsheet would take `5-9` for a date."""
    if not age or not cut.first_ages:
        return []
    if not cut.is_grouped:
        return [age]
    firsts = [max(first for first in cut.first_ages if first <= each) for each in range(OPEN_AGE + 1)]
    lasts = [min((first - 1 for first in cut.first_ages if first > each), default="null") for each in firsts]
    return [f"{firsts}[{age} + 1] as {age}_from", f"[{', '.join(map(str, lasts))}][{age} + 1] as {age}_to"]
