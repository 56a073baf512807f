"""Time the cookbook on a snapshot of forty quarters, against the same queries with no joins on flat tables.

The data is the demo's synthetic Spain. Its four quarters of 2012 are estimated, and copied to the nine years before
with each figure changed a little, so that no year compresses into another.
"""

import re
import statistics
from functools import partial

import duckdb
from cookbook import QUERIES
from padron import pipeline
from timing import Measure, Result, timed

TRIALS, YEARS = 31, 10
SOURCE = re.compile(r"^from star\.\w+(\njoin [^\n]+)*", re.MULTILINE)


def forty_quarters(db):
    runs = [pipeline.demo(db=db), *(pipeline.estimate(f"2012Q{number}", db=db) for number in (1, 2, 4))]
    for run in [*sorted(runs, key=lambda run: run.period), pipeline.project("ine-2013", db=db)]:
        pipeline.publish(run.run_id, db=db)
    with duckdb.connect(db) as connection:
        tables = connection.sql(
            "select table_name, list((column_name, data_type)) from duckdb_columns() where schema_name = 'store' "
            "group by all having bool_or(column_name = 'run_id') and table_name not in ('assumptions', 'pair_rates') "
            "and table_name not like 'detailed%'"
        ).fetchall()
        for table, columns in tables:
            changes = ", ".join(f"{_earlier(*column)} as {column[0]}" for column in columns)
            connection.execute(
                f"insert into store.{table} by name select {changes} "
                f"from store.{table}, range(1, {YEARS}) as copies (back) where run_id <= 4"
            )


def _earlier(name, sql_type):
    by_name = {
        "run_id": "run_id + 10 * back",
        "vintage": "vintage + 10 * back",
        "period": "(2012 - back) || period[5:]",
    }
    by_name |= {"year": "year - back", "birth_year": "birth_year - back"}
    by_type = {"DATE": f"{name} - to_years(back::integer)", "DOUBLE": f"{name} * (1 - back / 317)"}
    return by_name.get(name) or by_type.get(sql_type, name)


def flatten(snapshot, path):
    """A table for each query's fact with its dimensions joined in, sorted as the fact is. Returns their queries."""
    sources = list(dict.fromkeys(SOURCE.search(query)[0] for query in QUERIES.values()))
    with duckdb.connect() as connection:
        connection.execute(f"attach '{snapshot}' as snapshot (read_only); use snapshot")
        connection.execute(f"attach '{path}' as flat (storage_version 'v1.4.0')")
        for number, source in enumerate(sources):
            connection.execute(f"create table flat.main.flat_{number} as {source} order by all")
    return [SOURCE.sub(lambda found: f"from flat_{sources.index(found[0])}", query) for query in QUERIES.values()]


def _rows(connection, query):
    return connection.execute(query).fetchall()


def cookbook(bench):
    warehouse, flat_file = bench.scratch / "demo.duckdb", bench.scratch / "flat.duckdb"
    forty_quarters(warehouse)
    snapshot = pipeline.snapshot(bench.scratch / "snapshots", db=warehouse).duckdb
    flat_queries, medians = flatten(snapshot, flat_file), []
    with duckdb.connect(snapshot, read_only=True) as star, duckdb.connect(flat_file, read_only=True) as flat:
        for query, flat_query in zip(QUERIES.values(), flat_queries, strict=True):
            sides = [partial(_rows, flat, flat_query), partial(_rows, star, query)]
            assert len(sides[0]()) == len(sides[1]()) > 0
            trials = [[timed(side).seconds for side in sides] for _ in range(TRIALS)]
            medians.append([statistics.median(times) for times in zip(*trials, strict=True)])
    floor, own = map(sum, zip(*medians, strict=True))
    yield Result("The cookbook's queries, on a snapshot of forty quarters", "flat tables", floor, Measure(own))
