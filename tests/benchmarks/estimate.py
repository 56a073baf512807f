"""Time `padron estimate` against a floor, each as a whole process on its own copy of a warehouse.

    python tests/benchmarks/estimate.py WAREHOUSE [QUARTER]

The floor starts Python, makes one grouping pass over the register's records, and writes as many rows as the estimate
stores. The two take turns, and the ratio is that of their median times.
"""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path

import duckdb
from timing import PADRON, measure, print_ratio

FLOOR = """
import sys, duckdb
with duckdb.connect(sys.argv[1]) as connection:
    connection.execute('''
        select type, date_trunc('month', event_date), date_trunc('month', received_date), count(*)
        from raw.variations group by all
    ''').fetchall()
    connection.execute('''
        create or replace table floor_rows as
        select 1 as run_id, date '2012-10-01' as date, (i // 202 % 52)::varchar as region,
            if(i // 101 % 2 = 0, 'M', 'F') as sex, (i % 101)::integer as age, sqrt(i) as value
        from range(?) as numbers (i)
    ''', [int(sys.argv[2])])
"""


def sizes(path):
    """The records in the register, and the rows of the latest run."""
    with duckdb.connect(path, read_only=True) as connection:
        tables = connection.execute(
            "select table_name from duckdb_columns() where (schema_name, column_name) = ('store', 'run_id')"
        ).fetchall()
        rows = " union all ".join(f"select run_id from store.{name}" for (name,) in tables)
        stored = f"select count(*) from ({rows}) where run_id = (select max(run_id) from store.runs)"
        return connection.execute(f"select (select count(*) from raw.variations), ({stored})").fetchone()


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("warehouse", type=Path)
    parser.add_argument("quarter", nargs="?", default="2012Q3")
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        ours, floors = (shutil.copy(arguments.warehouse, Path(folder) / name) for name in ("a.duckdb", "b.duckdb"))
        estimate = (PADRON, "estimate", arguments.quarter, "--db", ours)
        measure(*estimate)  # Warms the disk cache, and shows how many rows the floor must write.
        records, rows = sizes(ours)
        floor = (sys.executable, "-c", FLOOR, floors, rows)
        measure(*floor)
        trials = [(measure(*floor), measure(*estimate)) for _ in range(arguments.repeats)]

    print(f"{records:,} records, {rows:,} rows stored, {os.cpu_count()} cores, median of {arguments.repeats}")
    print_ratio(("floor", "estimate"), trials)


if __name__ == "__main__":
    main()
