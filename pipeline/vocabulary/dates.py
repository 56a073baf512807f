"""Dates, and the periods that tables are for: years, half-years, quarters and months."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from .words import AmbiguousError, meaning, plain

DateOrder = Literal["day-first", "month-first"]

FIRST_YEAR, LAST_YEAR = 1800, 2200
EXCEL_EPOCH = date(1899, 12, 30)
EXCEL_DAYS = range(61, 110_000)
"""From March 1900, before which Excel's calendar is wrong, to about the year 2200."""

_TIME = r"(?:[t ]\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?(?:z|[+-]\d\d:?\d\d)?)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-/.](\d\d?)[-/.](\d\d?){_TIME}|(\d{{4}})(\d\d)(\d\d)(?:\.0)?")
_YEAR_LAST = re.compile(rf"(\d\d?)[-/.](\d\d?)[-/.](\d{{4}}){_TIME}")
_DAY_THEN_NAME = re.compile(r"(\d\d?)(?:st|nd|rd|th|o)?[-/ ](?:de |of )?([a-z]+)\.?,?[-/ ](?:del? )?(\d{4})")
_NAME_THEN_DAY = re.compile(r"([a-z]+)\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})")
_WHOLE = re.compile(r"(\d{1,6})(?:[.,]0+)?")
_PARTS_OF_A_YEAR = {"m": 1, "t": 3, "q": 3, "s": 6, "h": 6}


@dataclass(frozen=True)
class Period:
    year: int
    months: range = range(1, 13)
    day: int | None = None
    """Given where the label is a date."""


def date_order(labels: Iterable[str], notes: list[str], are_stocks: bool = False) -> DateOrder:
    """Whether 01/02/2012 is in February or in January, by the evidence of all of a file's dates."""
    dates = {label: found for label in labels if (found := _YEAR_LAST.fullmatch(plain(label)))}
    pairs = {label: (int(found[1]), int(found[2])) for label, found in dates.items()}
    day_first = [label for label, (first, second) in pairs.items() if first > 12 >= second]
    month_first = [label for label, (first, second) in pairs.items() if second > 12 >= first]
    doubtful = [label for label, (first, second) in pairs.items() if first != second and max(first, second) <= 12]
    if day_first and month_first:
        raise AmbiguousError(f"it has dates of two forms, {day_first[0]} and {month_first[0]}. Write them all alike.")
    if day_first or month_first or not doubtful:
        return "month-first" if month_first else "day-first"
    orders: tuple[DateOrder, ...] = ("day-first", "month-first")
    for place, order in enumerate(orders):
        if are_stocks and all(pair[place] == 1 and pair[1 - place] % 3 == 1 for pair in pairs.values()):
            notes.append(f"Dates like {doubtful[0]} are read {order}, which makes each the first day of a quarter.")
            return order
    raise AmbiguousError(
        f"the date {doubtful[0]} may have its day or its month first. Add --dates day-first or --dates month-first."
    )


def recognise_dates(labels: Sequence[str], order: DateOrder) -> list[date | None]:
    """Whole numbers are Excel's day numbers, unless they could all be years.

    >>> recognise_dates(["1 de enero de  2022", "31/01/2012", "40909"], "day-first")
    [datetime.date(2022, 1, 1), datetime.date(2012, 1, 31), datetime.date(2012, 1, 1)]
    """
    texts = [plain(label) for label in labels]
    numbers = [int(found[1]) if (found := _WHOLE.fullmatch(text)) else 0 for text in texts]
    are_days = any(number in EXCEL_DAYS and number > 9999 for number in numbers)
    return [
        EXCEL_EPOCH + timedelta(number) if are_days and number in EXCEL_DAYS else _date(text, order)
        for text, number in zip(texts, numbers, strict=True)
    ]


def recognise_periods(labels: Sequence[str], order: DateOrder = "day-first") -> list[Period | None]:
    """
    >>> [(found.year, list(found.months)) for found in recognise_periods(["2024M11", "2026T2", "marzo de 2020"])]
    [(2024, [11]), (2026, [4, 5, 6]), (2020, [3])]
    """
    return [
        _period(plain(label)) or (day and Period(day.year, range(day.month, day.month + 1), day.day))
        for label, day in zip(labels, recognise_dates(labels, order), strict=True)
    ]


def with_century(label: str) -> str:
    """A period that Excel wrote with two digits of its year. From 30 to 69 the century is not assumed.

    >>> with_century("01-ene-22"), with_century("ene-98"), with_century("01/07/45"), with_century("2012-07")
    ('01-ene-2022', 'ene-1998', '01/07/45', '2012-07')
    """
    found = re.fullmatch(r"((?:\d\d?[-/])?[a-z]{3,4}\.?[-/]|\d\d?/\d\d?/)([0-27-9]\d)", label, re.IGNORECASE)
    return f"{found[1]}{20 if found[2] < '30' else 19}{found[2]}" if found else label


def months_of(label: str, heading: str) -> range | None:
    """The months of a label that has no year: a month, or a quarter or half-year like T2, or like 2 under Trimestre."""
    length = 3 if re.search("trimestre|quarter", plain(heading)) else 6 if "semestre" in plain(heading) else 1
    found = re.fullmatch(r"(?:([tqs])[a-z]* ?)?([1-4])", plain(label))
    if found and (found[1] or length > 1):
        length, number = _PARTS_OF_A_YEAR.get(found[1], length), int(found[2])
    else:
        length, number = 1, month_number(label) or 0
    return range((number - 1) * length + 1, number * length + 1) if 1 <= number * length <= 12 else None


def month_number(label: str) -> int | None:
    found = re.fullmatch(r"m?(\d\d?)(?:[.,]0+)?", plain(label))
    number = int(found[1] if found else meaning("months", label) or 0)
    return number if 1 <= number <= 12 else None


def _date(text: str, order: DateOrder) -> date | None:
    if found := _YEAR_FIRST.fullmatch(text):
        year, month, day = (int(part) for part in found.groups() if part)
    elif found := _YEAR_LAST.fullmatch(text):
        first, second, year = map(int, found.groups())
        day, month = (first, second) if order == "day-first" else (second, first)
    elif found := _DAY_THEN_NAME.fullmatch(text):
        day, month, year = int(found[1]), month_number(found[2]) or 0, int(found[3])
    elif found := _NAME_THEN_DAY.fullmatch(text):
        day, month, year = int(found[2]), month_number(found[1]) or 0, int(found[3])
    else:
        return None
    try:
        return date(year, month, day) if FIRST_YEAR <= year <= LAST_YEAR else None
    except ValueError:
        return None


def _period(text: str) -> Period | None:
    if found := re.fullmatch(r"(?:x|ano |year )?(\d[.,]?\d{3})(?:[.,]0+)?", text):
        year, length, number = int(re.sub("[.,]", "", found[1])), 12, 1
    elif found := re.fullmatch(r"(\d{4})[- ]?([mtqsh])(\d\d?)", text):
        year, length, number = int(found[1]), _PARTS_OF_A_YEAR[found[2]], int(found[3])
    elif found := re.fullmatch(r"(\d{4})[-/](\d\d?)", text):
        year, length, number = int(found[1]), 1, int(found[2])
    elif found := re.fullmatch(r"(\d\d?|[a-z]+)\.?[-/ ](?:del? )?(\d{4})", text):
        year, length, number = int(found[2]), 1, month_number(found[1]) or 0
    else:
        return None
    is_valid = FIRST_YEAR <= year <= LAST_YEAR and 1 <= number * length <= 12
    return Period(year, range((number - 1) * length + 1, number * length + 1)) if is_valid else None
