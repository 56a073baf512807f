"""Storing what was read as a load, and saying what it does to the earlier ones."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

import pandas as pd

from ...warehouse import loads
from ...warehouse.database import Database
from ..errors import InputError
from .kinds import Kind
from .overlaps import overlaps

LISTED_GROUPS = 20


@dataclass(frozen=True)
class Load:
    """A file or a data frame that was loaded, or a table that was derived from such loads."""

    load_id: int
    kind: str
    file_name: str
    row_count: int
    derived_count: int
    """How many of the rows are not figures of the file, but derived from them."""
    control_count: int
    """How many figures were kept in `ref.controls` instead."""
    loaded_at: datetime
    is_withdrawn: bool
    notes: tuple[str, ...]
    """What the user should know: what it supersedes, and what was skipped or assumed in reading it."""
    reading: tuple[str, ...] = ()
    """How the file was understood. Given only by the call that loads it, as is `totals`."""
    totals: dict[str, float] = field(default_factory=dict)
    """The file's total for each period; of rates, total fertility; of life tables, life expectancy at birth."""
    counted_count: int = 0
    """How many figures of weeks, months or quarters were kept as counted events."""


def stored_loads(database: Database, load_id: int | None = None) -> list[Load]:
    rows = database.rows(
        """
        select
            load_id, kind, file_name, row_count, derived_count, control_count, loaded_at,
            withdrawn_at is not null, notes, coalesce(figures, 0)
        from ref.loads
        left join (select load_id, count(*) as figures from raw.counted_events group by all) using (load_id)
        where load_id = coalesce(?, load_id) order by load_id
        """,
        load_id,
    )
    return [Load(*row[:-2], notes=tuple(row[-2]), counted_count=row[-1]) for row in rows]


def take_frames(database: Database, kind: Kind, rows: pd.DataFrame, **others: pd.DataFrame) -> None:
    """Fill `incoming` and `numbered` with the rows, and `incoming_NAME` with those of each other raw table."""
    for stored, frame in {kind.name: rows, **others}.items():
        name = "incoming" if stored == kind.name else f"incoming_{stored}"
        columns = "* exclude (load_id)" if stored == kind.name else "* exclude (load_id, kind)"
        database.execute(f"create or replace temp table {name} as select {columns} from raw.{stored} limit 0")
        if len(frame):
            database.connection.register("frame", frame)
            database.execute(f"insert into {name} by name from frame")
            database.connection.unregister("frame")
    database.execute("create or replace temp view numbered as from incoming")


def refuse_repeat(database: Database, name: str, source: loads.Source) -> None:
    earlier = loads.earlier_load(database, source)
    if earlier:
        load_id, file_name, loaded_at = earlier
        raise InputError(
            f"{name} is already loaded: it has the same content as {file_name} "
            f"(load {load_id}, {loaded_at:%Y-%m-%d %H:%M} UTC). Load only new or corrected files."
        )


def consequences(database: Database, load_id: int, source: loads.Source, companions: Sequence[Load]) -> list[str]:
    """What the load does to the earlier ones. Two files of one command may not cover the same ground."""
    notes, superseded = [], loads.superseded_loads(database, load_id)
    is_counted = stored_loads(database, load_id)[0].counted_count > 0
    # A yearly table may come with the quarters of its years.
    rivals = {companion.load_id for companion in companions if is_counted or not companion.counted_count}
    for earlier_id, file_name, count in superseded:
        if earlier_id in rivals:
            raise _same_ground(source, file_name)
        notes.append(f"It supersedes {count:,} period-and-region block(s) of {file_name} (load {earlier_id}).")
    for overlap in overlaps(database, load_id, source.kind) if is_counted else ():
        if overlap.has_same_detail and overlap.load_id in rivals:
            raise _same_ground(source, overlap.file_name)
        if all(overlap.load_id != earlier_id for earlier_id, _, _ in superseded):
            notes.append(overlap.note)
    if source.kind == "variations":
        notes += _record_notes(database, load_id)
    if source.kind == "counts":
        notes += _count_notes(database, load_id)
    if source.kind in ("births", "deaths"):
        notes += _monthly_notes(database, load_id)
    if not source.is_synthetic and database.value("select bool_or(is_synthetic) from staging.loads"):
        notes.append("This warehouse also holds the demo's synthetic data. Keep real data in another one (--db).")
    return notes


def _same_ground(source: loads.Source, other: str) -> InputError:
    return InputError(
        f"{source.file_name} and {other} cover the same periods and regions, so one would supersede the other. If they "
        "are parts of a table, join them in one file; if one is a correction, load it later."
    )


def _record_notes(database: Database, load_id: int) -> list[str]:
    notes = []
    if replaced := loads.replace_records(database, load_id):
        notes.append(f"It supersedes {replaced:,} earlier record(s) with the same record_id.")
    records = """
        select type, route::varchar as route, nationality = national_country as is_national, sum(records) as records
        from (select type, route, nationality, count(*) as records from raw.variations where load_id = ? group by all)
        cross join staging.settings group by all
    """
    return notes + _uncounted(database, records, load_id)


def _count_notes(database: Database, load_id: int) -> list[str]:
    period, as_of = database.rows("select period, as_of from raw.counts where load_id = ? limit 1", load_id)[0]
    records = """
        select type, route, nationality = 'national' as is_national, registered as records
        from raw.counts where load_id = ? and breakdown = 'months'
    """
    scope = f"It stands for the records in the estimate of {period} as of {as_of}."
    return [scope, *_uncounted(database, records, load_id)]


def _uncounted(database: Database, records: str, load_id: int) -> list[str]:
    uncounted = database.rows(
        f"""
        select type || ' ' || route, sum(records) from ({records})
        anti join staging.series_rules using (type, route, is_national) group by all order by 2 desc, 1
        """,
        load_id,
    )
    listed = ", ".join(f"{group} ({count:,})" for group, count in uncounted[:LISTED_GROUPS])
    more = ", and more" * (len(uncounted) > LISTED_GROUPS)
    return [f"Kept, but not counted as migration by ref.series: {listed}{more}."] * bool(uncounted)


def _monthly_notes(database: Database, load_id: int) -> list[str]:
    years = database.values(
        """
        select distinct year from staging.sources as sources
        semi join raw.coverage as yearly
            on (sources.kind, sources.year, sources.region) = (yearly.kind, yearly.year, yearly.region)
            and yearly.month is null and yearly.load_id in (select load_id from staging.loads)
        where span = 'year' and month is not null and load_id = ? order by year
        """,
        load_id,
    )
    return [f"The twelve months of {year} now supersede the yearly figures loaded before." for year in years]
