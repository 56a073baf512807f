"""Eurostat's TSV, whose first column packs all the keys, and whose other columns are periods."""

import re
from pathlib import Path

from ...warehouse.database import Database
from .delimited import DelimitedTable
from .text import TextFile


def is_eurostat(first_line: str) -> bool:
    return re.match(r'"?\w+(,\w+)*\\(time|TIME_PERIOD|geo)"?\t', first_line) is not None


class EurostatTable(DelimitedTable):
    def __init__(self, text: TextFile, scratch: Path) -> None:
        super().__init__(text, scratch, "\t")
        self._packed = self.top
        self._keys = self.top[0][0].partition("\\")[0].split(",")
        count = len(self._keys)
        rows = [[*(row[0].split(",") + [""] * count)[:count], *row[1:]] for row in self.top[1:]]
        self.top = [[*self._keys, *self.top[0][1:]], *rows]
        self.format, self.has_header, self.decimal, self.has_flags = "Eurostat TSV", True, "point", True

    def body(self, database: Database, header_rows: int, is_ragged: bool = False) -> str:
        unpacked, self.top = self.top, self._packed
        relation = super().body(database, header_rows)
        self.top, count = unpacked, len(self._keys)
        # The last key takes all that is left, so that a row with too many is not read as a good one.
        keys = [f"split_part(c0, ',', {position + 1})" for position in range(count - 1)]
        keys.append(f"array_to_string(string_split(c0, ',')[{count}:], ',')")
        periods = [f"c{position}" for position in range(1, len(self._packed[0]))]
        names = ", ".join(f"c{position}" for position in range(len(unpacked[0])))
        return f"(select {', '.join(keys + periods)} from {relation}) as unpacked ({names})"
