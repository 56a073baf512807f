"""`padron round`: a run's figures in whole persons."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...projector.rounding import Groups, controlled_round
from ..errors import InputError
from ..running.history import stored_run
from ..session import PathLike, Progress, connect, silent

AGE_GROUP_YEARS, OLD_AGES = 5, (65, 85)


@dataclass(frozen=True)
class _Figure:
    table: str
    value: str
    date: str
    place: str
    details: tuple[str, ...]
    """The other columns of a cell besides its sex. The first is the age, or a move's destination."""


_BY_AGE = ("age", "birthplace", "birth_year")
FIGURES = {
    "population": _Figure("population", "population", "date", "region", _BY_AGE),
    "births": _Figure(
        "births", "births", "end_date", "region", ("mother_age", "mother_birthplace", "mother_birth_year")
    ),
    **{
        name: _Figure("events", name, "end_date", "region", _BY_AGE) for name in ("deaths", "immigration", "emigration")
    },
    "internal": _Figure("internal_flows", "migrants", "end_date", "origin", ("destination", "birthplace")),
}


def whole_persons(
    run_id: int, figure: str = "population", *, db: PathLike | None = None, progress: Progress = silent
) -> pd.DataFrame:
    """The cells of `population`, `births`, `deaths`, `immigration`, `emigration` or `internal`, as whole numbers.

    On each date, no cell moves by one or more, nor does a total by area, sex or age. Where a projection has no
    regions, the region is its whole territory.
    """
    if figure not in FIGURES:
        raise InputError(f"--figure is {figure!r}. It must be one of: {', '.join(FIGURES)}.")
    chosen = FIGURES[figure]
    with connect(db, "read") as database:
        stored_run(database, run_id)
        areas = dict(
            database.rows(
                "select region, list(area order by level) from store.regions where run_id = ? group by all", run_id
            )
        )
        whole = next(iter(areas.values()))[0]
        cells = database.connection.execute(
            f"""
            select
                {"start_date, " * (chosen.date != "date")}{chosen.date},
                coalesce({chosen.place}, ?) as {chosen.place}, sex, {", ".join(chosen.details)}, {chosen.value}
            from store.{chosen.table} as cells where run_id = ?
            qualify cells.{chosen.place} is not null
                or count(cells.{chosen.place}) over (partition by {chosen.date}) = 0
            order by all
            """,
            [whole, run_id],
        ).df()
    rounded = np.zeros(len(cells), dtype=np.int64)
    for day, part in cells.groupby(chosen.date):
        progress(f"Rounding {str(day)[:10]}")
        rounded[part.index], is_full = controlled_round(part[chosen.value].to_numpy(), *_totals(part, chosen, areas))
        if not is_full:
            progress(
                f"On {str(day)[:10]}, the totals by sex and by birthplace of larger areas may be off by one or more"
            )
    return cells.assign(**{chosen.value: rounded})


def _totals(cells: pd.DataFrame, figure: _Figure, areas: dict[str, list[str]]) -> tuple[list[Groups], list[Groups]]:
    """One family goes down the areas and into each region, and the other down the territory's ages. The rest cross."""

    def levels(column: str) -> list[pd.Series]:
        depth = max(map(len, areas.values()))
        return [
            cells[column].map({region: chain[min(level, len(chain) - 1)] for region, chain in areas.items()}).fillna("")
            for level in range(depth)
        ]

    def chain(keys: list[pd.Series], shortest: int = 1) -> list[Groups]:
        return [cells.groupby(keys[:count]).ngroup().to_numpy() for count in range(shortest, len(keys) + 1)]

    places, sex, (along, birthplace, *_) = levels(figure.place), cells["sex"], (cells[name] for name in figure.details)
    if figure.details[0] == "destination":
        across = levels("destination")
        own = [along, sex]
    else:
        across = [pd.Series(np.digitize(along, OLD_AGES), cells.index), along // AGE_GROUP_YEARS, along]
        own = [sex, *across]
    nested = [*chain([*places, *own]), *chain([*across, sex, birthplace])]
    crossing = [chain([place, other], 2)[0] for place in places for other in (sex, birthplace)]
    return nested, crossing
