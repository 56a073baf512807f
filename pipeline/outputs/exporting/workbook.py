"""An Excel workbook: a sheet for each table, and then their notes. No cell is a formula."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import pandas as pd
from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from ...errors import InputError
from .sheets import Sheet

MOST_ROWS = 1_048_575
EXCEL_EPOCH = pd.Timestamp("1899-12-30")
HEADING = {"bold": True, "font_color": "#ffffff", "bg_color": "#17365d", "text_wrap": True, "valign": "top"}


def write_workbook(sheets: Sequence[Sheet], path: Path) -> None:
    for sheet in sheets:
        if len(sheet.rows) > MOST_ROWS:
            raise InputError(
                f"{sheet.figure} has {len(sheet.rows):,} rows, and a worksheet holds {MOST_ROWS:,}. Use --level, "
                "--ages or --date, or another format."
            )
    try:
        with Workbook(path, {"constant_memory": True}) as book:
            for sheet in sheets:
                _write_table(book, sheet)
            notes = book.add_worksheet(sheets[0].say("export.notes"))
            notes.set_column(0, 0, 120, book.add_format({"text_wrap": True}))
            lines = [sheets[0].source, *dict.fromkeys(note for sheet in sheets for note in sheet.notes)]
            for row, line in enumerate(lines):
                _write_text(notes, row, 0, line)
    except FileCreateError as error:
        raise error.args[0] from None


def _write_table(book: Workbook, sheet: Sheet) -> None:
    page, rows = book.add_worksheet(sheet.title), sheet.labelled()
    heading, writers, columns = book.add_format(HEADING), [], []
    for position, (name, cells) in enumerate(rows.items()):
        is_text = cells.dtype.kind not in "Mfiu"
        style = {"M": sheet.say("export.date_format"), "f": "0.0000" if name == "value" else "#,##0"}
        width = max(cells.str.len().max() + 2, 12) if is_text else 14
        shown = book.add_format({"num_format": "@" if is_text else style.get(cells.dtype.kind, "0")})
        page.set_column(position, position, min(width, 50), shown)
        _write_text(page, 0, position, sheet.heading(str(name)), heading)
        writers.append(partial(_write_text, page) if is_text else page.write_number)
        cells = (cells - EXCEL_EPOCH).dt.days if cells.dtype.kind == "M" else cells
        columns.append(cells.astype(object).where(cells.notna(), None).tolist())
    page.set_row(0, 32)
    page.freeze_panes(1, 0)
    page.autofilter(0, 0, len(rows), len(columns) - 1)
    for row, values in enumerate(zip(*columns, strict=True), 1):
        for position, value in enumerate(values):
            if value is not None:
                writers[position](row, position, value)


def _write_text(page: Worksheet, row: int, column: int, text: str, style: Format | None = None) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take this for its own markup.
        page.write_rich_string(row, column, text[0], text[1], text[2:])
    else:
        page.write_string(row, column, text, style)
