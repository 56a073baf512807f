"""The files that the benchmarks work on, each made once."""

import os
import shutil
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import duckdb
from comparisons import simulate_register
from reference import SHARED
from spain_today import up_to_2025, with_months
from store import Store
from timing import PADRON, measure


@dataclass
class Bench:
    scratch: Path
    kept: Path
    repeats: int

    @cached_property
    def spain(self):
        """A warehouse of Spain's tables."""
        measure(PADRON, "load", SHARED / "data/spain", "--db", self.scratch / "spain.duckdb")
        return self.scratch / "spain.duckdb"

    @cached_property
    def with_register(self):
        """The same with 9.7 million records."""
        path = self.copy(self.spain, "with_register")
        measure(PADRON, "load", "variations", self.register("register"), "--db", path)
        return path

    @cached_property
    def public(self):
        """Spain's tables to 2025, and its monthly births and deaths."""
        return with_months(up_to_2025(Store(self.copy(self.spain, "public")))).path

    def register(self, name, *options):
        file = self.kept / name / "variations.parquet"
        if not file.with_name("truth.csv").exists():
            simulate_register(file.parent, *options)
        return file

    def yearly_registers(self, scale):
        return [
            self.register(f"register_{scale}_{year}", "--scale", scale, "--first", year, "--last", year, "--seed", year)
            for year in range(2006, 2013)
        ]

    def copy(self, warehouse, name):
        """On disk, or else the first commit to it would be timed with the writing of the copy."""
        path = Path(shutil.copy(warehouse, self.scratch / f"{name}.duckdb"))
        with path.open("r+b") as file:
            os.fsync(file.fileno())
        return path


def value(path, query):
    with duckdb.connect(path, read_only=True) as connection:
        return connection.execute(query).fetchall()[0][0]


def stored_rows(path):
    """Of the latest run."""
    tables = value(
        path,
        "select list(table_name) from duckdb_columns() where (schema_name, column_name) = ('store', 'run_id')",
    )
    rows = " union all ".join(f"select run_id from store.{name}" for name in tables)
    return value(path, f"select count(*) from ({rows}) where run_id = (select max(run_id) from store.runs)")
