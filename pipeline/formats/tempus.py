"""The JSON of INE's Tempus3 service: a list of series, each with its labels and its figures by date."""

import json
import re
from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..vocabulary.words import meaning
from . import limits
from .table import FrameTable, labelled_table
from .text import TextFile

MADRID_AHEAD = pd.Timedelta(hours=3)
"""A date is midnight in Madrid, which is one or two hours before midnight in UTC."""


def read_tempus(file: TextFile) -> FrameTable:
    limits.check_bytes(file.name, file.path.stat().st_size, limits.IN_MEMORY_BYTES)
    try:
        content = json.loads(file.read())
    except (ValueError, RecursionError) as error:
        raise InputError(f"{file.name} is not whole JSON: {error}. Download it again.") from None
    if isinstance(content, dict) and "status" in content:
        raise InputError(f"{file.name} is INE's refusal, not a table: {str(content['status'])[:200]}")
    try:
        return _table(file, [content] if isinstance(content, dict) else content)
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError) as error:
        raise InputError(
            f"{file.name} is not the JSON of an INE table: a list of series, each with MetaData or Nombre, and Data "
            f"with Valor and Fecha or Anyo ({type(error).__name__}: {str(error)[:80]}). Download it with tip=AM."
        ) from None


def _table(file: TextFile, series: list[dict[str, Any]]) -> FrameTable:
    points = pd.DataFrame([point for each in series for point in each["Data"]])
    if points.empty:
        raise InputError(f"{file.name} has no figures.")
    limits.check_cells(file.name, len(points), 1)
    headings: dict[str, str] = {}
    labels = pd.DataFrame([_labels(each, headings) for each in series]).fillna("")
    owners = np.repeat(np.arange(len(series)), [len(each["Data"]) for each in series])
    columns = [pd.Categorical(labels[key]).take(owners) for key in labels]
    values = np.array(pd.to_numeric(points["Valor"]), dtype=float)
    if "Secreto" in points:
        values[points["Secreto"].eq(True)] = np.nan
    names = [headings[str(key)] for key in labels]
    if "Fecha" in points or "Anyo" in points or "NombrePeriodo" in points:
        columns, names = [*columns, pd.Categorical(_periods(points))], [*names, "Periodo"]
    table = labelled_table(file.name, "Tempus3 JSON", names, columns, values)
    units = {(_named(each, "Unidad").strip(), _named(each, "Escala").strip()) for each in series}
    if len({scale for _, scale in units}) > 1:
        raise InputError(f"{file.name} has series in different scales. Download each scale on its own.")
    table.title, table.notes = " ".join(sorted({word for pair in units for word in pair})), file.notes
    return table


def _named(entry: dict[str, Any], field: str) -> str:
    """The service gives a name as `T3_Unidad`, or as `Unidad` with its `Nombre`."""
    found = entry.get(f"T3_{field}") or entry.get(field) or ""
    return str(found.get("Nombre", "") if isinstance(found, dict) else found)


def _labels(series: dict[str, Any], headings: dict[str, str]) -> dict[str, str]:
    """By column. Variables differ between series (Provincias, Total Nacional), so those of one meaning share one."""
    entries = series.get("MetaData") or [{"Nombre": part} for part in re.split(r"\.\s+", series["Nombre"].strip(" ."))]
    labels, seen = {}, Counter[str]()
    for entry in entries:
        variable, label, code = _named(entry, "Variable"), str(entry["Nombre"]), str(entry.get("Codigo") or "")
        role = meaning("headings", variable)
        key = variable if role in (None, "other") else role
        seen[key] += 1
        column = f"{key} {seen[key]}"
        headings.setdefault(column, "territory" if role == "region" else variable)
        labels[column] = f"{code} {label}" if role == "region" and code.isdigit() else label
    return labels


def _periods(points: pd.DataFrame) -> pd.Series:
    """A month, quarter or half-year where the file names one, and otherwise the date or the year."""
    if "Fecha" not in points:
        return points["Anyo" if "Anyo" in points else "NombrePeriodo"].astype(str)
    if pd.api.types.is_numeric_dtype(points["Fecha"]):
        instants = pd.to_datetime(points["Fecha"], unit="ms")
    else:
        instants = pd.to_datetime(points["Fecha"], utc=True, format="ISO8601")
    dates = (instants + MADRID_AHEAD).dt.strftime("%Y-%m-%d").fillna("")
    parts = points["T3_Periodo"].astype(str) if "T3_Periodo" in points else pd.Series("", index=points.index)
    if "FK_Periodo" in points:
        parts = parts.mask(points["FK_Periodo"].isin(range(1, 13)), "M" + dates.str[5:7])
    return dates.mask(parts.str.fullmatch(r"[MTS]\d\d?").astype(bool), dates.str[:4] + parts)
