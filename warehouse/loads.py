"""Appending loads. A load's rows are never updated or removed; the views choose the latest."""

from dataclasses import dataclass
from datetime import datetime

from .database import Database, utc_now


@dataclass(frozen=True)
class Source:
    """A file to be loaded."""

    kind: str
    file_name: str
    checksum: str
    is_synthetic: bool = False


def earlier_load(database: Database, source: Source) -> tuple[int, str, datetime] | None:
    """The number, file name and time of the load that had the same content, if any."""
    return database.row(
        "select load_id, file_name, loaded_at from raw.loads where checksum = ? and kind = ?",
        source.checksum,
        source.kind,
    )


def append_load(database: Database, source: Source, rows: str, coverage: str | None) -> int:
    """Store the queries `rows` and `coverage` as the next load, inside the caller's transaction. Returns its number."""
    load_id = database.value("select coalesce(max(load_id), 0) + 1 from raw.loads")
    row_count = database.value(f"insert into raw.{source.kind} by name select {load_id} as load_id, * from ({rows})")
    if coverage:
        database.execute(
            f"insert into raw.coverage by name select ? as load_id, ? as kind, * from ({coverage})",
            load_id,
            source.kind,
        )
    database.execute(
        "insert into raw.loads values (?, ?, ?, ?, ?, ?, ?)",
        *(load_id, source.kind, source.file_name, source.checksum, utc_now(), row_count, source.is_synthetic),
    )
    return load_id


def replace_records(database: Database, load_id: int) -> int:
    """Note the earlier variations whose `record_id` this load has too. Returns how many of its records replace one."""
    database.execute(
        """
        insert into raw.replaced_variations
        select earlier.load_id, earlier.source_row, later.load_id, later.received_date
        from raw.variations as earlier
        inner join raw.variations as later using (record_id)
        where earlier.load_id < $1 and later.load_id = $1
        """,
        load_id,
    )
    return database.value("select count(*) from raw.replaced_variations where replaced_by = ?", load_id)


def superseded_loads(database: Database, load_id: int) -> list[tuple[int, str, int]]:
    """The earlier loads that this one takes periods and regions from: number, file name, and how many it takes."""
    return database.rows(
        """
        with taken as (
            select max(load_id) filter (where load_id < $1) as load_id
            from raw.coverage
            where region is not null
            group by kind, date, year, month, flow, region
            having max(load_id) = $1
        )
        select load_id, file_name, count(*) from taken inner join raw.loads using (load_id) group by all order by all
        """,
        load_id,
    )
