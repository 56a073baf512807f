"""CSV, TSV and the like, which DuckDB reads in a stream."""

import csv
import glob
import os
import re
import shutil
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from ....warehouse.database import Database
from ....warehouse.literals import literal
from ...errors import InputError
from . import limits
from .table import TOP_ROWS, Table, footer_start, padded
from .text import TextFile

DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
"""In order of preference: a comma may also be in a name or a number."""
LONGEST_LINE = 2 * 10**6
TAIL_BYTES = 1 << 16


def sql_path(path: Path) -> str:
    return literal(glob.escape(str(path.absolute())))


def first_lines(text: TextFile) -> list[str]:
    with text.open() as file:
        lines = list(islice(iter(lambda: file.readline(LONGEST_LINE), ""), TOP_ROWS))
    if not "".join(lines).strip():
        raise InputError(f"{text.name} is empty. It needs a header and at least one row.")
    if any(len(line) == LONGEST_LINE for line in lines):
        raise InputError(f"{text.name} has a line of over {LONGEST_LINE:,} characters, which is the limit.")
    return lines


class DelimitedTable(Table):
    def __init__(self, text: TextFile, scratch: Path, delimiter: str | None = None) -> None:
        self._text, self._scratch = text, scratch
        lines = first_lines(text)
        self.delimiter = delimiter or _delimiter(lines)
        self._header_lines = 0
        self._is_ragged = False
        found = list(islice(self._rows(), TOP_ROWS))
        self._line_of_row = [0, *(line for line, _ in found)]
        top = padded([cells for _, cells in found])
        self._widths = [len(cells) for _, cells in found]
        self._width = len(top[0])
        limits.check_cells(text.name, 1, self._width)
        description = f"text with {DELIMITERS.get(self.delimiter, repr(self.delimiter))}"
        super().__init__(text.name, description, top, is_comma_separated=self.delimiter == ",", notes=text.notes)

    def body(self, database: Database, header_rows: int, is_ragged: bool = False) -> str:
        self._header_lines, self._is_ragged = self._line_of_row[header_rows], is_ragged
        width = len(self.top[0])
        self._width = width if is_ragged else self._usual_width(header_rows)
        path, skip = self._text.path, self._header_lines
        # DuckDB's own skipping is trusted only with one plain line.
        if not self._text.is_plain or skip > 1:
            path, skip = self._scratch / "body.csv", 0
            self._text.copy_as_utf8(path, self._header_lines)
        path = self._without_footer(path)
        columns = ", ".join(f"c{position}: 'VARCHAR'" for position in range(self._width))
        blanks = "".join(f", null::varchar as c{position}" for position in range(self._width, width))
        padding = ", null_padding = true, parallel = false" * is_ragged
        return (
            f"(select *{blanks} from read_csv({sql_path(path)}, auto_detect = false, header = false, skip = {skip}, "
            f"delim = {literal(self.delimiter)}, quote = '\"', escape = '\"', compression = 'none', "
            f"hive_partitioning = false, columns = {{{columns}}}{padding}))"
        )

    def locate(self, row: int) -> str:
        filled = (line for line, cells in self._rows() if "".join(cells).strip())
        return f"line {next(islice(filled, row - 1, None), row + self._header_lines)}"

    def explain_failure(self) -> None:
        for line, cells in self._rows(strict=True):
            is_misfit = len(cells) > self._width or (len(cells) < self._width and not self._is_ragged)
            if is_misfit and "".join(cells).strip():
                raise InputError(
                    f"{self.name}, line {line}: {self.delimiter.join(cells)[:80]!r} has {len(cells)} cell(s), "
                    f"and the header has {self._width}. Mend or remove the line."
                ) from None

    def _usual_width(self, header_rows: int) -> int:
        """The header's, unless the rows agree on another and differ from it only by separators at the end."""
        width = self._widths[header_rows - 1] if header_rows else len(self.top[0])
        named = len(re.sub(r" +$", "", "".join("x" if cell.strip() else " " for cell in self.top[header_rows - 1])))
        usual = Counter(filter(None, self._widths[header_rows:])).most_common(1)
        is_padding = usual and usual[0][0] >= named and not any("".join(row[named:]).strip() for row in self.top)
        return usual[0][0] if is_padding else width

    def _without_footer(self, path: Path) -> Path:
        size = path.stat().st_size
        with path.open("rb") as file:
            file.seek(max(size - TAIL_BYTES, 0))
            lines = file.read().splitlines(keepends=True)[size > TAIL_BYTES :][-TOP_ROWS:]
        rows = [_cells(line.decode(errors="replace"), self.delimiter) for line in lines]
        start = footer_start(rows)
        if not self.skip_footer(rows[start:]):
            return path
        if path == self._text.path:
            path = Path(shutil.copyfile(path, self._scratch / "body.csv"))
        os.truncate(path, size - sum(map(len, lines[start:])))
        return path

    def _rows(self, strict: bool = False) -> Iterator[tuple[int, list[str]]]:
        """The rows under the header, with their line numbers: for the first few, and for error messages."""
        with self._text.open() as text:
            reader = csv.reader(islice(text, self._header_lines, None), delimiter=self.delimiter, strict=strict)
            line = self._header_lines
            try:
                for cells in reader:
                    line = self._header_lines + reader.line_num
                    yield line, cells
            except csv.Error:
                raise InputError(
                    f"{self._text.name}, line {line + 1}: a quotation mark is not closed where its cell ends. Mend it."
                ) from None


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line.rstrip("\r\n")], delimiter=delimiter))
    except csv.Error:
        return [line]


def _delimiter(lines: list[str]) -> str:
    """The one that splits the most lines into the same number of cells, unless Excel's first line names it."""
    if found := re.fullmatch(r'"?sep=([\t;|,])"?\s*', lines[0], re.IGNORECASE):
        return found[1]

    def regular_lines(delimiter: str) -> int:
        widths = Counter(len(cells) for line in lines if len(cells := _cells(line, delimiter)) > 1)
        return max(widths.values(), default=0)

    counts = {delimiter: regular_lines(delimiter) for delimiter in DELIMITERS}
    best = max(counts.values())
    return next(delimiter for delimiter, count in counts.items() if count >= 0.8 * best) if best else ","
