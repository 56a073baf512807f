"""Parquet, whose columns have types."""

import re
from pathlib import Path

import duckdb

from ....warehouse.database import Database
from ...errors import InputError
from . import limits
from .delimited import sql_path
from .table import TOP_ROWS, Table


class ParquetTable(Table):
    def __init__(self, path: Path, name: str) -> None:
        self._reader = f"read_parquet({sql_path(path)}, hive_partitioning = false)"
        try:
            with duckdb.connect() as connection:
                described = connection.execute(f"describe from {self._reader}").fetchall()
                limits.check_cells(name, 1, len(described))
                first = f"select coalesce(columns(*)::varchar, '') from {self._reader} limit {TOP_ROWS}"
                rows = connection.execute(first).fetchall()
        except (duckdb.Error, UnicodeError) as error:
            raise InputError(f"{name} is not a whole Parquet file: {str(error).splitlines()[0]}") from None
        # DuckDB adds _1 to a name that differs from an earlier one only in case, as Lx does from lx.
        headings = [re.sub(r"(?i)^(lx)_1$", r"\1", column[0]) for column in described]
        types = [column[1] for column in described]
        super().__init__(name, "Parquet", [headings, *map(list, rows)], has_header=True, types=types)

    def body(self, database: Database, header_rows: int, is_ragged: bool = False) -> str:
        return f"{self._reader} as file ({', '.join(f'c{position}' for position in range(len(self.types)))})"
