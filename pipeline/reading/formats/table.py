"""A file as rows of cells that SQL can read."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import duckdb
import numpy as np
import pandas as pd

from ....warehouse.database import Database
from ...errors import InputError
from ..vocabulary.numbers import Decimal
from ..vocabulary.words import patterns

TOP_ROWS = 200
"""How many rows are searched for the header, and from the end for a footer."""
SPACES = " \t\r\n\u00a0"


@dataclass
class Table(ABC):
    name: str
    """The file, for messages."""
    format: str
    top: list[list[str]]
    """The first rows as text, all equally long."""
    has_header: bool = False
    """Whether the format makes `top[0]` the header. Otherwise it must be found."""
    level_headings: list[str] = field(default_factory=lambda: [""])
    """Where it `has_header`, what each row of the header holds, if the format says. A cross-table may have several."""
    title: str = ""
    """What the format says of the table outside its cells."""
    footer: str = ""
    """What its footer says of the units. It is known once the body has been read."""
    decimal: Decimal | None = None
    """The decimal mark, where the format fixes it."""
    has_typed_numbers: bool = False
    is_comma_separated: bool = False
    has_own_headings: bool = False
    """Whether its columns are named as in the tidy forms."""
    has_flags: bool = False
    """Whether letters may follow a figure, as Eurostat's do."""
    counts_records: bool = False
    """Whether each row is one event."""
    where: dict[str, list[str]] = field(default_factory=dict)
    """By heading, the labels of the only rows that count."""
    types: list[str] = field(default_factory=list)
    """The columns' SQL types, where they are not all text."""
    notes: list[str] = field(default_factory=list)

    def type_of(self, position: int) -> str:
        return self.types[position] if self.types else "VARCHAR"

    @abstractmethod
    def body(self, database: Database, header_rows: int, is_ragged: bool = False) -> str:
        """A relation of the rows between the header and any footer, in order, with columns c0, c1 and so on."""

    def locate(self, row: int) -> str:
        """Where the user finds this row of the body, counted from 1 over the rows that hold something."""
        return f"row {row}"

    def copy(self, database: Database, statement: str) -> None:
        """Run a statement that reads the whole body."""
        try:
            database.execute(statement)
        except duckdb.OutOfMemoryException:
            raise
        except duckdb.Error as error:
            self.explain_failure()
            raise InputError(f"{self.name} cannot be read: {str(error).splitlines()[0]}") from None

    def explain_failure(self) -> None:  # noqa: B027
        """Raise an error that names the line at fault, if it can be found."""

    def refusal(self, message: str, row: int | None = None) -> InputError:
        return InputError(f"{self.name}{f', {self.locate(int(row))}' if row else ''}: {message}")

    def skip_footer(self, rows: Sequence[Sequence[str]]) -> bool:
        """Say so, if the rows hold anything. A line on the units counts as part of the title."""
        lines = [" ".join(" ".join(row).split()) for row in rows if "".join(row).strip()]
        if lines:
            self.note(f"A footer of {len(lines)} line(s) was skipped, from {lines[0][:60]!r}.")
            self.footer = "\n".join(line for line in lines if patterns("remarks")["units"].search(line.lower()))
        return bool(lines)

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)


@dataclass(kw_only=True)
class FrameTable(Table):
    """A table that its reader holds in memory. If it `has_header`, that is not in `rows`."""

    rows: pd.DataFrame
    place: Callable[[int], str] = "row {}".format
    """Where the row of `rows` with this number, from 1, is in the file."""
    _first: int = 0

    def body(self, database: Database, header_rows: int, is_ragged: bool = False) -> str:
        self._first = 0 if self.has_header else header_rows
        rows = self.rows.iloc[self._first :].set_axis([f"c{n}" for n in range(self.rows.shape[1])], axis="columns")
        database.connection.register("table_in_memory", rows)
        columns = ", ".join(f"{name}::{self.type_of(n)} as {name}" for n, name in enumerate(rows.columns))
        return f"(select {columns} from table_in_memory)"

    def locate(self, row: int) -> str:
        texts = self.rows.iloc[self._first :].astype(object).fillna("").astype(str)
        is_filled = (texts.apply(lambda column: column.str.strip(SPACES)) != "").any(axis="columns")
        return self.place(self._first + int(np.flatnonzero(is_filled)[row - 1]) + 1)


def labelled_table(
    name: str, format_name: str, headings: list[str], labels: Sequence[object], values: np.ndarray
) -> FrameTable:
    """A long table of a format that labels its figures itself."""
    rows = pd.DataFrame(dict(enumerate([*labels, values])))
    return FrameTable(
        name,
        format_name,
        [[*headings, "value"], *rows.head(TOP_ROWS).astype(object).fillna("").astype(str).to_numpy().tolist()],
        has_header=True,
        decimal="point",
        types=["VARCHAR"] * len(labels) + ["DOUBLE"],
        rows=rows,
        place="figure {}".format,
    )


def padded(rows: list[list[str]]) -> list[list[str]]:
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def footer_start(rows: Sequence[Sequence[str]]) -> int:
    """How many of a table's last rows come before its notes and source."""
    filled = [[cell.strip() for cell in row if cell.strip()] for row in rows]
    full = max(2.0, 0.6 * max(map(len, filled), default=0))
    start, is_prose = len(rows), True
    for position in range(len(rows) - 1, 0, -1):
        cells = filled[position]
        if cells and patterns("remarks")["footer"].fullmatch(" ".join(cells[0].lower().split())):
            start = position
        elif len(cells) >= full and any(_is_figure(cell) for cell in cells):
            break
        elif len(cells) > 1 or (cells and _is_figure(cells[0])):
            is_prose = False
        elif is_prose and cells and (not filled[position - 1] or _is_short_line(rows[position], rows)):
            start = position
    return start


def _is_figure(cell: str) -> bool:
    return cell[0].isdigit() and cell[-1].isdigit()


def _is_short_line(row: Sequence[str], rows: Sequence[Sequence[str]]) -> bool:
    """A sentence or a rule with no separator, in a file whose rows have them. A row that was cut short is neither."""
    is_prose = len(row[0].split()) > 3 or ":" in row[0] or not any(map(str.isalnum, row[0]))
    return len(row) == 1 < max(map(len, rows)) and is_prose and not row[0].strip()[0].isdigit()
