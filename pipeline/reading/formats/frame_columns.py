"""A column of any pandas dtype as one of the four that the readers take: whole numbers, floats, dates or text."""

import hashlib
import json
import math
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype, is_datetime64_any_dtype, is_integer_dtype

from ..vocabulary.numbers import unmistakable
from .table import SPACES

NUMBERS = ("integer", "floating", "mixed-integer-float", "decimal")
EXACT_WHOLE = 2**53
"""Below it, a float holds every whole number."""
MOST_CATEGORIES = 10_000
"""DuckDB scans a categorical much faster than strings, but is slow to take in one with many categories."""


@dataclass(frozen=True)
class TypedColumn:
    values: pd.Series
    sql_type: str
    digest: str


def typed_column(column: pd.Series) -> TypedColumn:
    if is_datetime64_any_dtype(column.dtype):
        days = pd.DatetimeIndex(column).tz_localize(None).to_numpy().astype("datetime64[D]")
        return TypedColumn(pd.Series(days.astype("datetime64[s]")), "DATE", _digest(b"dates", days.view(np.int64)))
    if infer_dtype(column) in NUMBERS:
        numbers = column.to_numpy(dtype=float, na_value=np.nan)
        is_missing = np.isnan(numbers)
        numbers = np.where(is_missing, 0, numbers)
        # One NaN turns a column of codes or ages into floats.
        if np.all(np.abs(numbers) < EXACT_WHOLE) and np.all(numbers == np.rint(numbers)):
            whole = numbers.astype(np.int64)
            values = pd.Series(pd.arrays.IntegerArray(whole, is_missing))
            return TypedColumn(values, "BIGINT", _digest(b"whole", whole, is_missing))
        # Long identifiers keep all their digits as text.
        if not is_integer_dtype(column.dtype) and infer_dtype(column) != "integer":
            values = pd.Series(np.where(is_missing, np.nan, numbers))
            return TypedColumn(values, "DOUBLE", _digest(b"floats", numbers, is_missing))
    if isinstance(column.dtype, pd.CategoricalDtype) and _holds_values(column.dtype.categories):
        return typed_column(pd.Series(column.to_numpy()))
    return _text_column(column)


def label_text(value: Any) -> str:  # noqa: ANN401
    """A cell or a label, as the vocabulary reads it.

    >>> [label_text(each) for each in (28.0, pd.NA, pd.Period("2020Q2"), pd.Period("2020-01-08", "W"))]
    ['28', '', '2020Q2', '2020-W02']
    >>> [label_text(pd.Interval(*each)) for each in ((0, 5, "left"), (4, 9, "right"), (85, math.inf, "left"))]
    ['0-4', '5-9', '85+']
    """
    if pd.isna(value) is True:
        return ""
    if isinstance(value, float | np.floating):
        return unmistakable(float(value))
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, pd.Period):
        return _period_text(value)
    if isinstance(value, pd.Interval) and isinstance(value.left, int | float | np.number):
        return _ages_text(value)
    return str(value)


def _holds_values(categories: pd.Index) -> bool:
    return infer_dtype(categories) in NUMBERS or is_datetime64_any_dtype(categories.dtype)


def _text_column(column: pd.Series) -> TypedColumn:
    """Only the distinct values are converted."""
    try:
        codes, distinct = pd.factorize(column)
    except TypeError:  # Lists and dictionaries have no hash.
        codes, distinct = pd.factorize(column.map(str, na_action="ignore"))
    texts = np.asarray(distinct, dtype=object)
    if infer_dtype(texts) != "string":
        places, texts = pd.factorize(np.array([label_text(value) for value in texts], dtype=object))
        codes = np.append(places, -1)[codes]
    is_blank = (pd.Series(texts, dtype=object).str.strip(SPACES) == "").to_numpy()
    codes, texts = np.append(np.where(is_blank, -1, np.cumsum(~is_blank) - 1), -1)[codes], texts[~is_blank]
    if 0 < len(texts) <= MOST_CATEGORIES:
        values = pd.Series(pd.Categorical.from_codes(codes, pd.Index(texts, dtype=object)))
    else:
        values = pd.Series(np.append(texts, np.array([None]))[codes], dtype=object)
    written = json.dumps(texts.tolist(), ensure_ascii=False).encode()
    return TypedColumn(values, "VARCHAR", _digest(written, codes.astype(np.int64)))


def _period_text(period: pd.Period) -> str:
    """A fiscal 2020Q1 is not the calendar's, so any such period is given by its days, and refused as a label."""
    if period.freqstr == "W-SUN":
        return period.start_time.strftime("%G-W%V")
    if period.freqstr in ("Y-DEC", "Q-DEC", "M", "D"):
        return str(period)
    return f"{period.start_time:%Y-%m-%d} to {period.end_time:%Y-%m-%d}"


def _ages_text(interval: pd.Interval) -> str:
    """The whole numbers in a bin of `pd.cut`."""
    left, right = max(interval.left, -1), interval.right
    first = max(math.ceil(left) if interval.closed_left else math.floor(left) + 1, 0)
    if math.isinf(right):
        return f"{first}+"
    last = math.floor(right) if interval.closed_right else math.ceil(right) - 1
    return str(first) if first == last else f"{first}-{last}"


def _digest(start: bytes, *arrays: np.ndarray) -> str:
    digest = hashlib.sha256(start)
    for array in arrays:
        digest.update(np.ascontiguousarray(array).data)
    return digest.hexdigest()
