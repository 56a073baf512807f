"""The JSON of INE's Tempus3 service: a list of series, each with its labels and its figures by date."""

import json
import re
from collections import Counter
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError
from ..vocabulary.words import meaning, says
from . import limits
from .table import FrameTable, labelled_table
from .text import TextFile

MADRID_AHEAD = pd.Timedelta(hours=3)
"""A date is midnight in Madrid, which is one or two hours before midnight in UTC."""
STATUSES = {1: "Definitivo", 2: "Provisional", 3: "Avance"}
"""By `FK_TipoDato`, which stands for the name in a reply that is asked for without `tip=A`."""
MONTH_KEYS, QUARTER_KEYS = range(1, 13), range(19, 23)
"""Of `FK_Periodo`."""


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
    if (statuses := _statuses(points).mask(np.isnan(values), "")).ne("").any():
        columns, names = [*columns, pd.Categorical(statuses)], [*names, "TipoDato"]
    table = labelled_table(file.name, "Tempus3 JSON", names, columns, values)
    # Running totals and changes are not loaded, so their units do not count.
    computed = [label for label in pd.unique(labels.to_numpy().ravel()) if says("computed", label)]
    base = compress(series, ~labels.isin(computed).any(axis="columns"))
    units = {(_named(each, "Unidad").strip(), _named(each, "Escala").strip()) for each in base}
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


def _names(points: pd.DataFrame, field: str) -> pd.Series:
    """Like `_named`, for every point."""
    names = pd.Series("", index=points.index, dtype=object)
    for column in (name for name in (field, f"T3_{field}") if name in points):
        found = points[column].map(lambda each: each.get("Nombre") if isinstance(each, dict) else each)
        names = names.mask(found.notna(), found.astype(str))
    return names


def _statuses(points: pd.DataFrame) -> pd.Series:
    names = _names(points, "TipoDato")
    if "FK_TipoDato" not in points:
        return names
    keys = points["FK_TipoDato"].astype("Int64")
    return names.mask(names.eq("") & keys.notna(), keys.map(STATUSES).fillna(keys.astype(str)))


def _periods(points: pd.DataFrame) -> pd.Series:
    """A week, month, quarter or half-year where the file names one, and otherwise the date or the year."""
    parts = _names(points, "Periodo")
    # A week's year is not always that of its date.
    years = points["Anyo"].astype(str) if "Anyo" in points else None
    if "Fecha" not in points:
        if years is None:
            return points["NombrePeriodo"].astype(str)
        named = years.mask(parts.str.fullmatch(r"(SM|[MTSW])\d\d?").astype(bool), years + parts)
        if "NombrePeriodo" not in points:
            return named
        return named.mask(points["NombrePeriodo"].astype(str).str.match(r"\d{4}[A-Z]"), points["NombrePeriodo"])
    if pd.api.types.is_numeric_dtype(points["Fecha"]):
        instants = pd.to_datetime(points["Fecha"], unit="ms")
    else:
        instants = pd.to_datetime(points["Fecha"], utc=True, format="ISO8601")
    dates = (instants + MADRID_AHEAD).dt.strftime("%Y-%m-%d").fillna("")
    if "FK_Periodo" in points:
        parts = parts.mask(points["FK_Periodo"].isin(MONTH_KEYS), "M" + dates.str[5:7])
        quarters = dates.str[5:].map({"01-01": "T1", "04-01": "T2", "07-01": "T3", "10-01": "T4"})
        parts = parts.mask(points["FK_Periodo"].isin(QUARTER_KEYS) & quarters.notna(), quarters)
    if years is not None and (is_week := parts.str.fullmatch(r"(SM|W)\d\d?").astype(bool)).any():
        dates = dates.mask(is_week, years + parts)
    return dates.mask(parts.str.fullmatch(r"[MTS]\d\d?").astype(bool), dates.str[:4] + parts)
