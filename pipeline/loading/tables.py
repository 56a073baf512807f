"""A CSV or Parquet file as a table that SQL can read."""

import csv
import glob
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import duckdb

from ...warehouse.database import Database, literal
from ..errors import InputError
from .text import FALLBACK_ENCODING, TextFile, open_bytes

DELIMITERS = ",;\t|"
HEADER_SEARCH_LINES = 30
OTHER_FORMATS = {b"PK\x03\x04": "a zip archive or an Excel workbook", b"\xd0\xcf\x11\xe0": "an Excel workbook"}


def column_name(heading: str) -> str:
    """A heading as a column name. Only `Lx` keeps its capital, which tells it from `lx`.

    >>> column_name(" Mother Age "), column_name("Lx")
    ('mother_age', 'Lx')
    """
    name = re.sub(r"[\s-]+", "_", heading.strip().strip('"').strip())
    return name if name == "Lx" else name.lower()


@dataclass
class Table:
    """A file's columns. In `relation` they are called c0, c1 and so on."""

    path: Path
    headings: list[str]
    types: list[str]
    relation: str
    notes: list[str] = field(default_factory=list)
    may_group_thousands: bool = False
    """Whether the file may come from a locale in which 1.234 is over a thousand."""

    def locate(self, row: int) -> str:
        """Where the user finds the row with this number, counted from 1 over the rows that hold something."""
        return f"row {row}"

    def copy(self, database: Database, statement: str) -> None:
        """Run a statement that reads the whole file, with `{source}` standing for it."""
        try:
            database.execute(statement.replace("{source}", self.relation))
        except duckdb.OutOfMemoryException:
            raise
        except duckdb.Error as error:
            raise InputError(f"{self.path} cannot be read: {str(error).splitlines()[0]}") from None


class CsvTable(Table):
    def __init__(self, path: Path, expected: Collection[str], scratch: Path) -> None:
        self.path = path
        self._text = TextFile.detect(path)
        self._header_line, self._delimiter, headings = self._find_header(expected)
        super().__init__(path, headings, ["VARCHAR"] * len(headings), "", may_group_thousands=self._delimiter != ",")
        if self._text.encoding == FALLBACK_ENCODING:
            self.notes.append("It is not UTF-8, and was read as Windows-1252.")
        if self._header_line > 1:
            self.notes.append(f"The header is on line {self._header_line}; the lines above it were skipped.")
        clean = scratch / "clean.csv"
        self._text.copy_as_utf8(clean)
        columns = ", ".join(f"c{position}: 'VARCHAR'" for position in range(len(headings)))
        self.relation = (
            f"read_csv({_sql_path(clean)}, auto_detect = false, header = false, skip = {self._header_line}, "
            f"delim = {literal(self._delimiter)}, quote = '\"', escape = '\"', columns = {{{columns}}})"
        )

    def locate(self, row: int) -> str:
        filled = (line for line, cells in self._records() if any(cell.strip() for cell in cells))
        return f"line {next(islice(filled, row - 1, None), row + self._header_line)}"

    def copy(self, database: Database, statement: str) -> None:
        try:
            super().copy(database, statement)
        except InputError:
            for line, cells in self._records():
                if len(cells) != len(self.headings) and "".join(cells).strip():
                    raise InputError(
                        f"{self.path}, line {line}: {self._delimiter.join(cells)[:80]!r} has {len(cells)} cell(s), "
                        f"and the header has {len(self.headings)}. Mend or remove the line."
                    ) from None
            raise

    def _records(self) -> Iterator[tuple[int, list[str]]]:
        """For error messages only: the rows under the header, with their line numbers."""
        with self._text.open() as text:
            reader = csv.reader(islice(text, self._header_line, None), delimiter=self._delimiter)
            try:
                for cells in reader:
                    yield self._header_line + reader.line_num, cells
            except csv.Error:
                raise InputError(f"{self.path} has a quotation mark that is never closed. Mend it.") from None

    def _find_header(self, expected: Collection[str]) -> tuple[int, str, list[str]]:
        """The first line and the delimiter that give the most of the expected columns."""
        with self._text.open() as text:
            lines = [text.readline(1 << 16).rstrip("\n") for _ in range(HEADER_SEARCH_LINES)]
        candidates = [
            (number, delimiter, next(csv.reader([line], delimiter=delimiter)))
            for number, line in enumerate(lines, start=1)
            for delimiter in DELIMITERS
            if line.strip()
        ]
        if not candidates:
            raise InputError(f"{self.path} is empty. It needs a header and at least one row.")
        return max(
            candidates,
            key=lambda header: (sum(column_name(cell) in expected for cell in header[2]), -header[0], len(header[2])),
        )


def open_table(database: Database, path: Path, expected: Collection[str], scratch: Path) -> Table:
    """The file as Parquet or as delimited text, by its content. `scratch` is a folder for a cleaned copy."""
    with open_bytes(path) as file:
        magic = file.read(4)
    if magic in OTHER_FORMATS:
        raise InputError(f"{path} is {OTHER_FORMATS[magic]}. Save the table as CSV or Parquet.")
    return _parquet_table(database, path) if magic == b"PAR1" else CsvTable(path, expected, scratch)


def _parquet_table(database: Database, path: Path) -> Table:
    reader = f"read_parquet({_sql_path(path)}, hive_partitioning = false)"
    try:
        described = database.rows(f"select column_name, column_type from (describe from {reader})")
    except duckdb.Error as error:
        raise InputError(f"{path} is not a whole Parquet file: {str(error).splitlines()[0]}") from None
    # DuckDB adds _1 to a name that differs from an earlier one only in case, as Lx does from lx.
    headings = [re.sub(r"(?i)^(lx)_1$", r"\1", name) for name, _ in described]
    aliases = ", ".join(f"c{position}" for position in range(len(headings)))
    return Table(path, headings, [column_type for _, column_type in described], f"{reader} as file ({aliases})")


def _sql_path(path: Path) -> str:
    return literal(glob.escape(str(path.absolute())))
