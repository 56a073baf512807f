"""`padron diff`: what differs between two runs, and what that does to the population."""

import json
from dataclasses import dataclass
from datetime import date

from ...sql import query
from ...warehouse.database import Database
from ..errors import InputError
from ..periods import parse_date
from ..running.history import stored_run
from ..session import PathLike, connect
from ..settings.presets import leaves

FACTS = ("kind", "method", "scenario", "period", "as_of", "opening_run", "product_version")
SIGNS = {
    "opening": 1,
    "births": 1,
    "deaths": -1,
    "immigration": 1,
    "emigration": -1,
    "internal_in": 1,
    "internal_out": -1,
}


@dataclass(frozen=True)
class AreaChange:
    """An area's population in each run. The fields from `opening` on are the parts of the change, and add up to it."""

    area: str
    name: str
    level: int
    first: float
    second: float
    change: float
    opening: float
    births: float
    deaths: float
    immigration: float
    emigration: float
    internal_in: float
    internal_out: float


@dataclass(frozen=True)
class Difference:
    """From a first run to a second."""

    run_ids: tuple[int, int]
    dates: tuple[date, date]
    """Of the stock that is compared in each."""
    start_date: date
    """Flows count from here; any difference before it is in `opening`."""
    facts: dict[str, tuple[object, object]]
    """Those that differ, of kind, method, scenario, period, as_of, opening_run and product_version."""
    settings: dict[str, tuple[object, object]]
    """Those that both have, and that differ."""
    loads_removed: dict[int, str]
    """The file of each load that only the first saw, like the next for the second."""
    loads_added: dict[int, str]
    areas: tuple[AreaChange, ...]
    """Every area that both have, from the largest level down."""


def diff(first: int, second: int, *, date: date | str | None = None, db: PathLike | None = None) -> Difference:
    """Compare two runs' stocks on `date`; by default on the latest that they share, or else on each one's last."""
    with connect(db, "read") as database:
        return difference(database, first, second, None if date is None else parse_date(date))


def difference(database: Database, first: int, second: int, day: date | None = None) -> Difference:
    runs = (stored_run(database, first).run_id, stored_run(database, second).run_id)
    ends, has_regions = _ends(database, runs, day)
    start = database.value(*query("diff/start_date", first_run=runs[0], second_run=runs[1]))
    accounts = [
        {
            row[0]: row
            for row in database.rows(
                *query("diff/accounts", run_id=run, start_date=start, end_date=end, has_regions=has_regions)
            )
        }
        for run, end in zip(runs, ends, strict=True)
    ]
    areas = tuple(_change(accounts[0][area], row) for area, row in accounts[1].items() if area in accounts[0])
    if not areas:
        raise InputError(f"Runs {first} and {second} have no area in common on {ends[1]}.")
    facts, settings = (
        [read(database.value("select runs from store.runs as runs where run_id = ?", run)) for run in runs]
        for read in (lambda row: {name: row[name] for name in FACTS}, lambda row: leaves(json.loads(row["settings"])))
    )
    seen = [
        dict(database.rows("select load_id, file_name from results.loads where run_id = ? order by all", run))
        for run in runs
    ]
    removed, added = (
        {load: name for load, name in own.items() if load not in other} for own, other in (seen, seen[::-1])
    )
    return Difference(runs, ends, start, _differing(*facts), _differing(*settings), removed, added, areas)


def _ends(database: Database, runs: tuple[int, int], day: date | None) -> tuple[tuple[date, date], bool]:
    """The date of each run's stock, and whether both have it by region."""
    stocks = "select end_date, count(region) > 0 from store.components where run_id = ? group by all"
    first, second = (dict(database.rows(stocks, run)) for run in runs)
    shared = first.keys() & second.keys()
    if day and day not in shared:
        common = f"They share {min(shared)} to {max(shared)}" if shared else "They share no date"
        raise InputError(f"Runs {runs[0]} and {runs[1]} do not both have a stock on {day}. {common}.")
    day = day or max(shared, key=lambda each: (first[each] and second[each], each), default=None)
    ends = (
        day or max(first, key=lambda each: (first[each], each)),
        day or max(second, key=lambda each: (second[each], each)),
    )
    return ends, first[ends[0]] and second[ends[1]]


def _change(first: tuple, second: tuple) -> AreaChange:
    parts = (
        sign * (later - earlier) + 0.0
        for sign, earlier, later in zip(SIGNS.values(), first[4:], second[4:], strict=True)
    )
    return AreaChange(second[0], second[1], second[2], first[3], second[3], second[3] - first[3], *parts)


def _differing(first: dict[str, object], second: dict[str, object]) -> dict[str, tuple[object, object]]:
    return {key: (value, second[key]) for key, value in first.items() if key in second and value != second[key]}
