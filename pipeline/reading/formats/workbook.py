"""Excel workbooks, old and new."""

import re
import zipfile
from datetime import date, datetime
from pathlib import Path

import pandas as pd
from python_calamine import CalamineWorkbook

from ...errors import InputError
from ..vocabulary.numbers import unmistakable
from . import limits
from .archives import open_zip
from .table import TOP_ROWS, FrameTable, footer_start
from .text import CHUNK, open_bytes

_REFERENCE = re.compile(rb"""\br\s*=\s*["']([A-Za-z]*)(\d+)["']""")


def read_workbook(path: Path, name: str, sheet: str | None) -> FrameTable:
    """The named sheet, or else the only one that holds a table."""
    limits.check_bytes(name, path.stat().st_size, limits.IN_MEMORY_BYTES)
    if zipfile.is_zipfile(path):
        _check_size(path, name)
    try:
        with open_bytes(path) as file:
            workbook = CalamineWorkbook.from_filelike(file)
        names = [each for each in workbook.sheet_names if sheet is None or each.casefold() == sheet.casefold()]
        sheets = {each: workbook.get_sheet_by_name(each).to_python(skip_empty_area=False) for each in names}
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # A damaged file can make the reader panic, which is not an Exception.
        raise InputError(f"{name} cannot be read as an Excel workbook: {error}. Save it again as xlsx.") from None
    if not sheets:
        raise InputError(f"{name} has no sheet {sheet!r}. Its sheets are: {', '.join(workbook.sheet_names)}.")
    tables = [each for each, rows in sheets.items() if len(rows) > 1 and len(rows[0]) > 1]
    if not tables:
        raise InputError(f"{name} is empty. It needs a header and at least one row.")
    if len(tables) > 1:
        raise InputError(f'{name} has several sheets: {", ".join(tables)}. Choose one, like --part "{tables[0]}".')

    cells = pd.DataFrame(sheets[tables[0]], dtype=object).map(_text)
    tail = cells.tail(TOP_ROWS).to_numpy().tolist()
    footer = tail[footer_start(tail) :]
    cells = cells.iloc[: len(cells) - len(footer)]
    top = cells.head(TOP_ROWS).to_numpy().tolist()
    table = FrameTable(name, f"Excel, sheet {tables[0]}", top, has_typed_numbers=True, rows=cells)
    table.skip_footer(footer)
    return table


def _text(value: object) -> str:
    if isinstance(value, float):
        return unmistakable(value)
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    return str(value)


def _check_size(path: Path, name: str) -> None:
    """The reader fills the whole rectangle of a sheet, so one far cell could take all the memory."""
    with open_zip(path, name) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.check_expansion(name, path.stat().st_size, unpacked, limits.IN_MEMORY_BYTES)
        for member in archive.namelist():
            if not member.lower().endswith(".xml"):
                continue
            rows, columns, end = 0, 0, b""
            with archive.open(member) as file:
                while chunk := file.read(CHUNK):
                    found = _REFERENCE.findall(end + chunk)
                    rows = max([rows, *(int(row[:15]) for row in {row for _, row in found})])
                    columns = max([columns, *map(_column_number, {letters for letters, _ in found})])
                    end = chunk[-40:]
            limits.check_cells(name, rows, columns)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters.upper()[:5])))
