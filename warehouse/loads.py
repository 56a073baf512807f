"""Appending and withdrawing loads. A load's rows are never updated or removed; the views choose the latest in force."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from .database import Database, utc_now


@dataclass(frozen=True)
class Source:
    """A file to be loaded, or a table derived from other loads."""

    kind: str
    file_name: str
    checksum: str
    options: str = "{}"
    address: str | None = None
    is_synthetic: bool = False
    notes: Sequence[str] = ()
    derived_from: Sequence[int] | None = None


def earlier_load(database: Database, source: Source) -> tuple[int, str, datetime] | None:
    """The number, file name and time of the load in force that had the same content and options, if any."""
    return database.row(
        "select load_id, file_name, loaded_at from staging.loads where checksum = ? and kind = ? and options = ?",
        *(source.checksum, source.kind, source.options),
    )


def was_ever_loaded(database: Database, kind: str, checksum: str) -> bool:
    return database.value("select count(*) > 0 from raw.loads where kind = ? and checksum = ?", kind, checksum)


def append_load(
    database: Database,
    source: Source,
    rows: str,
    coverage: str | None,
    controls: str | None = None,
    counted: str | None = None,
) -> int:
    """Store these queries' rows as the next load, inside the caller's transaction. Returns its number."""
    database.leave_earlier_rows()
    load_id = database.value("select coalesce(max(load_id), 0) + 1 from raw.loads")
    row_count = database.value(f"insert into raw.{source.kind} by name select {load_id} as load_id, * from ({rows})")
    counts = {
        table: database.value(
            f"insert into raw.{table} by name select ? as load_id, ? as kind, * from ({query})", load_id, source.kind
        )
        for table, query in (("coverage", coverage), ("controls", controls), ("counted_events", counted))
        if query
    }
    may_be_derived = controls or source.derived_from
    derived_count = database.value(f"select count(derivation) from ({rows})") if may_be_derived else 0
    database.execute(
        "insert into raw.loads values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        *(load_id, source.kind, source.file_name, source.checksum, utc_now(), row_count, source.is_synthetic),
        *(derived_count, counts.get("controls", 0), source.address, source.options, list(source.notes)),
        source.derived_from and list(source.derived_from),
    )
    return load_id


def withdraw_load(database: Database, load_id: int, reason: str) -> None:
    database.execute("insert into raw.withdrawals values (?, ?, ?)", load_id, utc_now(), reason)


def replace_records(database: Database, load_id: int) -> int:
    """Note the earlier variations whose `record_id` this load has too. Returns how many of those were in force."""
    if not database.value("select count(*) from staging.loads where kind = 'variations' and load_id < ?", load_id):
        return 0
    return database.value(
        """
        insert into raw.replaced_variations
        select earlier.load_id, earlier.source_row, later.load_id, later.received_date
        from raw.variations as earlier
        inner join raw.variations as later using (record_id)
        where earlier.load_id < $1 and later.load_id = $1 and earlier.load_id in (select load_id from staging.loads)
        """,
        load_id,
    )


def superseded_loads(database: Database, load_id: int) -> list[tuple[int, str, int]]:
    """The earlier loads that this one takes periods and regions from: number, file name, and how many it takes."""
    return database.rows(
        """
        with taken as (
            select arg_max(load_id, place) filter (where load_id < $1) as load_id
            from (select *, if(month is null, precedence, load_id) as place from staging.ranked_coverage)
            where region is not null
            group by kind, date, year, month, flow, region
            having arg_max(load_id, place) = $1
        )
        select load_id, file_name, count(*) from taken inner join raw.loads using (load_id) group by all order by all
        """,
        load_id,
    )
