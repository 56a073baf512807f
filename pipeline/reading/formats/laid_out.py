"""A fixed-width or delimited file of records, read in a stream through its layout."""

from itertools import islice
from pathlib import Path

import duckdb

from ....warehouse.database import Database
from ....warehouse.literals import literal
from ...errors import InputError
from .delimited import DelimitedTable, first_lines, sql_path
from .layouts import Layout, LayoutColumn, span
from .table import Table
from .text import TextFile

_CUT_SHORT = "a line of another length"


class LaidOutTable(Table):
    def __init__(self, text: TextFile, layout: Layout, scratch: Path) -> None:
        first_lines(text)
        self._text, self._layout, self._scratch = text, layout, scratch
        self._delimited = DelimitedTable(text, scratch, layout.delimiter) if layout.delimiter else None
        super().__init__(text.name, f"records, by {layout.name}", [list(layout.columns)], has_header=True)
        self.counts_records = True
        self.where = {name: column.keep for name, column in layout.columns.items() if column.keep}
        self.notes = self._delimited.notes if self._delimited else text.notes
        self.notes += [layout.note] * bool(layout.note)

    def body(self, database: Database, header_rows: int, is_ragged: bool = False) -> str:
        layout = self._layout
        if self._delimited:
            if layout.skip_lines + layout.header >= len(self._delimited.top):
                raise InputError(f"{self.name} has no records after the lines that its layout skips.")
            source = self._delimited.body(database, layout.skip_lines + layout.header)
        else:
            source = self._lines()
        columns = [
            f"{self._expression(name, column)} as c{position}"
            for position, (name, column) in enumerate(layout.columns.items())
        ]
        return f"(select {', '.join(columns)} from {source})"

    def locate(self, row: int) -> str:
        if self._delimited:
            return self._delimited.locate(row)
        with self._text.open() as text:
            lines = enumerate(text, start=1)
            filled = (number for number, line in lines if number > self._layout.skip_lines and line.strip(" \t\n\x1a"))
            return f"line {next(islice(filled, row - 1, None), row)}"

    def explain_failure(self) -> None:
        if self._delimited:
            return self._delimited.explain_failure()
        low, high = self._lengths()
        with self._text.open() as text:
            for number, line in enumerate(text, start=1):
                length = len(line.rstrip("\n"))
                if number > self._layout.skip_lines and line.strip(" \t\n\x1a") and not low <= length <= high:
                    raise InputError(
                        f"{self.name}, line {number}: the record has {length} characters, and {self._layout.name} "
                        f"needs {'at least ' * (low < high)}{low}. Mend the line, or check the layout and --encoding."
                    ) from None
        return None

    def _lengths(self) -> tuple[int, int]:
        """Without a stated length, a record must at least reach its last column."""
        if self._layout.record_length:
            return self._layout.record_length, self._layout.record_length
        starts = [found[0] for column in self._layout.columns.values() for at in column.at if (found := span(at))]
        return max(starts), 10**7

    def _lines(self) -> str:
        path = self._scratch / "records.txt"
        self._text.copy_as_utf8(path, self._layout.skip_lines)
        low, high = self._lengths()
        return f"""(
            select if(length(line) between {low} and {high}, line, error({literal(_CUT_SHORT)})) as line
            from read_csv(
                {sql_path(path)}, auto_detect = false, header = false, delim = '\x01', quote = '', escape = '',
                compression = 'none', hive_partitioning = false, columns = {{line: 'VARCHAR'}}
            )
            where line is not null
        )"""

    def _expression(self, name: str, column: LayoutColumn) -> str:
        text = " || ".join(f"trim(coalesce({self._piece(name, at)}, ''))" for at in column.at)
        if column.prefix:
            text = f"if({text} = '', '', {literal(column.prefix)} || {text})"
        date_format = column.date_format or (self._layout.date_format if name.endswith("date") else None)
        branches = " ".join(f"when {literal(old)} then {literal(new)}" for old, new in column.values.items())
        other = text if column.otherwise is None else literal(column.otherwise)
        text = f"case {text} {branches} else {other} end" if branches else other
        if date_format:
            _check_date_format(date_format)
            # A text that does not fit is marked, so that it is not read as a date of some other form.
            misfit = f"{text} || {literal(f' (not {date_format})')}"
            read = f"coalesce(try_strptime({text}, {literal(date_format)})::date::varchar, {misfit})"
            text = f"if({text} = '', '', {read})"
        return text

    def _piece(self, name: str, at: str) -> str:
        first, last = span(at) or (0, 0)
        if self._delimited is None:
            return f"substr(line, {first}, {last - first + 1})"
        header = [cell.strip().casefold() for cell in self._delimited.top[self._layout.skip_lines]]
        if self._layout.header and at.strip().casefold() in header:
            return f"c{header.index(at.strip().casefold())}"
        if not 0 < first == last <= len(header):
            raise InputError(f"{self.name} has no column {at}, where {self._layout.name} puts {name}.")
        return f"c{first - 1}"


def _check_date_format(date_format: str) -> None:
    try:
        with duckdb.connect() as connection:
            connection.execute(f"select try_strptime('', {literal(date_format)})")
    except duckdb.Error:
        date_format = ""
    if "%Y" not in date_format:
        raise InputError("The layout's date_format is not valid. Write it like %Y%m%d, with a year of four digits.")
