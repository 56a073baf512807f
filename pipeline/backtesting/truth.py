"""A file of true monthly moves, as a simulation gives, to score against in place of the register."""

from pathlib import Path

from ...warehouse.database import Database
from ..loading import cells
from ..loading.kinds import Column, Kind, Rule
from ..projection.files import read_incoming


def read_truth(database: Database, path: Path, table: str) -> None:
    """Replace the rows of a table of `flow, series, month, moves`. A month that the file lacks is unknown."""
    known = database.values("select series from all_series order by all")
    columns = (
        Column("month", cells.DATE),
        Column("series", cells.choice(known, f"one of {', '.join(known)}")),
        Column("moves", cells.COUNT, is_key=False),
    )
    first_day = Rule("day(month) != 1", "month is {month}. Give the month's first day, like 2012-09-01.")
    read_incoming(database, Kind("truth", columns, (first_day,)), path)
    database.execute(f"delete from {table}")
    database.execute(
        f"insert into {table} select flow, series, month, moves from all_series inner join incoming using (series)"
    )
