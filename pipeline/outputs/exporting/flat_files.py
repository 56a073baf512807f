"""CSV and Parquet."""

from pathlib import Path

import duckdb
import pandas as pd

from ....warehouse.literals import literal
from ..spreadsheet_text import as_text
from .sheets import Sheet


def write_csv(sheet: Sheet, path: Path) -> None:
    _guarded(sheet.rows).to_csv(path, index=False, lineterminator="\n")


def write_spanish_csv(sheet: Sheet, path: Path) -> None:
    """As Excel opens it with Spain's regional settings."""
    _guarded(sheet.labelled()).rename(columns=sheet.heading).to_csv(
        path,
        index=False,
        sep=";",
        decimal=",",
        date_format="%d/%m/%Y",
        encoding="utf-8-sig",
        lineterminator="\r\n",
    )


def write_parquet(sheet: Sheet, path: Path) -> None:
    dates = [f"{name}::date as {name}" for name in sheet.rows.select_dtypes("datetime")]
    columns = f"* replace ({', '.join(dates)})" if dates else "*"
    with duckdb.connect() as connection:
        connection.register("figures", sheet.rows)
        connection.execute(
            f"copy (select {columns} from figures) to {literal(str(path))} "
            f"(format parquet, kv_metadata {{title: {literal(sheet.title)}, notes: {literal(' '.join(sheet.notes))}}})"
        )


def _guarded(rows: pd.DataFrame) -> pd.DataFrame:
    guarded = rows.copy()
    for name in rows.select_dtypes(exclude=["number", "datetime"]).columns:
        guarded[name] = rows[name].map({text: as_text(text) for text in rows[name].unique()})
    return guarded
