"""`padron load variations` on a CSV of random records, against DuckDB's own `read_csv` into a table of a file."""

import sys

import duckdb
from padron.pipeline.session import connect
from timing import PADRON, Result, measure

FLOOR = """
import sys, duckdb
with duckdb.connect(sys.argv[1]) as connection:
    connection.execute("create table records as from read_csv('" + sys.argv[2] + "')")
"""
RECORDS = """
    with draws as (
        select i, hash(i) % 100 as sort, date '2006-01-01' + (i * 2500 // $records)::integer as event_date,
            lpad((1 + hash(i, 1) % 52)::varchar, 2, '0') as here, lpad((1 + hash(i, 2) % 52)::varchar, 2, '0') as there
        from range($records) as numbers (i)
    )
    select
        i as record_id,
        case when sort < 70 then 'ACR' when sort < 80 then 'BCR' when sort < 90 then 'BII' else 'BBC' end as type,
        event_date,
        event_date + (hash(i, 3) % 120)::integer as received_date,
        if(sort >= 80, event_date - (hash(i, 4) % 700)::integer, null) as previous_date,
        if(hash(i, 5) % 2 = 0, 'M', 'F') as sex,
        event_date - 700 - (hash(i, 6) % 25000)::integer as birth_date,
        if(sort < 30, 108, 101 + hash(i, 7) % 40) as nationality,
        if(sort < 25, 108, 101 + hash(i, 7) % 40) as birth_country,
        if(sort between 40 and 69, 'abroad', here) as origin,
        case when sort < 70 then there when sort < 80 then 'abroad' end as destination,
        if(sort between 40 and 79, 101 + hash(i, 8) % 40, null) as other_country
    from draws
"""


def from_csv(bench):
    records, empty, floors = (bench.scratch / file for file in ("records.csv", "empty.duckdb", "records.duckdb"))
    duckdb.execute(f"copy ({RECORDS.replace('$records', '10000000')}) to '{records}'")
    with connect(empty, "create"):
        pass
    trials = []
    for _ in range(3):
        floors.unlink(missing_ok=True)
        floor = measure(sys.executable, "-c", FLOOR, floors, records)
        trials.append((floor, measure(PADRON, "load", "variations", records, "--db", bench.copy(empty, "own"))))
    yield Result.of("padron load, 10 million records in CSV", "DuckDB's read_csv into a file", trials)
