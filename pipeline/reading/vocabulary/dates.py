"""Dates, and the periods that tables are for: years, half-years, quarters, months and ISO weeks."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from .words import AmbiguousError, meaning, mentions, plain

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
_MONTHS_IN = {"month": 1, "quarter": 3, "half": 6}
_WEEK = r"(?:sm|w|wk|sem\.?|semana|week) ?(\d\d?)"

WEEKS = range(1, 54)
UNKNOWN_WEEK = 99
"""Eurostat's number for the events of a year whose week is not known."""


@dataclass(frozen=True)
class Period:
    year: int
    months: range = range(1, 13)
    day: int | None = None
    """Given where the label is a date."""
    week: int | None = None
    """Given for an ISO week. `year` is then the ISO year, whose first week may start in December."""

    @property
    def span(self) -> str:
        return "week" if self.week else {1: "month", 3: "quarter", 6: "half", 12: "year"}[len(self.months)]

    @property
    def start(self) -> date:
        if self.week:
            return date.fromisocalendar(self.year, 1, 1) + timedelta(weeks=self.week - 1)
        return date(self.year, self.months[0], self.day or 1)

    @property
    def end(self) -> date:
        """The day after it."""
        if self.week:
            return self.start + timedelta(weeks=1)
        return date(self.year + self.months[-1] // 12, self.months[-1] % 12 + 1, 1)

    @property
    def exists(self) -> bool:
        """Only some years have a week 53."""
        return not self.week or self.start.isocalendar().year == self.year

    def __str__(self) -> str:
        number = self.week or self.months[-1] // len(self.months)
        part = {"week": f"-W{number:02}", "month": f"-{number:02}", "quarter": f"-Q{number}", "half": f"-S{number}"}
        return f"{self.year}{part.get(self.span, '')}"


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


def recognise_periods(labels: Sequence[str], order: DateOrder = "day-first", heading: str = "") -> list[Period | None]:
    """The heading says whether 2020-03 is a week, a month or a quarter.

    >>> [str(found) for found in recognise_periods(["2020SM01", "2020-03"], heading="Semana")]
    ['2020-W01', '2020-W03']
    >>> [(found.year, list(found.months)) for found in recognise_periods(["2024M11", "2026T2", "marzo de 2020"])]
    [(2024, [11]), (2026, [4, 5, 6]), (2020, [3])]
    """
    span = span_named(heading)
    return [
        _period(plain(label), span) or (day and Period(day.year, range(day.month, day.month + 1), day.day))
        for label, day in zip(labels, recognise_dates(labels, order), strict=True)
    ]


def span_named(heading: str) -> str | None:
    """`week`, `month`, `quarter` or `half`, if the heading names one."""
    return next(iter(mentions("spans", heading)), None)


def with_century(label: str) -> str:
    """A period that Excel wrote with two digits of its year. From 30 to 69 the century is not assumed.

    >>> with_century("01-ene-22"), with_century("ene-98"), with_century("01/07/45"), with_century("2012-07")
    ('01-ene-2022', 'ene-1998', '01/07/45', '2012-07')
    """
    found = re.fullmatch(r"((?:\d\d?[-/])?[a-z]{3,4}\.?[-/]|\d\d?/\d\d?/)([0-27-9]\d)", label, re.IGNORECASE)
    return f"{found[1]}{20 if found[2] < '30' else 19}{found[2]}" if found else label


def months_of(label: str, heading: str) -> range | None:
    """The months of a label that has no year: a month, or a quarter or half-year like T2, or like 2 under Trimestre."""
    length = _MONTHS_IN.get(span_named(heading) or "", 1)
    found = re.fullmatch(r"(?:([tqs])(?!m|emana)[a-z]* ?)?0?([1-4])(?:[.,]0+)?", _number_last(plain(label)))
    if found and (found[1] or length > 1):
        length, number = _PARTS_OF_A_YEAR.get(found[1], length), int(found[2])
    elif length > 1:
        return None
    else:
        number = month_number(label) or 0
    return range((number - 1) * length + 1, number * length + 1) if 1 <= number * length <= 12 else None


def week_number(label: str, may_be_bare: bool = True) -> int | None:
    """Of a label that has no year, like W07 or Semana 7."""
    found = re.fullmatch(_WEEK + (r"|s?(\d\d?)(?:[.,]0+)?" if may_be_bare else ""), plain(label))
    number = int(found[1] or found[2]) if found else 0
    return number if number in WEEKS or number == UNKNOWN_WEEK else None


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


def _number_last(text: str) -> str:
    """
    >>> _number_last("1t"), _number_last("3er trimestre 2020"), _number_last("2020 2t")
    ('t1', 't3 2020', '2020 t2')
    """
    return re.sub(r"\b([1-4])(?:er|o|st|nd|rd|th)?\.? ?([tq])(?:rim\.?|rimestre|uarter)?(?![a-z])", r"\2\1", text)


def _week(text: str, span: str | None) -> Period | None:
    text = re.sub(rf"^({_WEEK})[-/ ,]+(?:del? |of )?(\d{{4}})$", r"\3\1", text)
    bare_number = r"|s?(\d\d?)" if span == "week" else ""
    found = re.fullmatch(rf"(\d{{4}})[-_/ ]?(?:{_WEEK}{bare_number})", text)
    week = found and week_number(found[2] or found[3])
    return Period(int(found[1]), week=week) if found and week and FIRST_YEAR <= int(found[1]) <= LAST_YEAR else None


def _period(text: str, span: str | None = None) -> Period | None:
    if week := _week(text, span):
        return week
    text = re.sub(r"^([tq][1-4])[-/ ]?(?:del? |of )?(\d{4})$", r"\2\1", _number_last(text))
    if found := re.fullmatch(r"(?:x|ano |year )?(\d[.,]?\d{3})(?:[.,]0+)?", text):
        year, length, number = int(re.sub("[.,]", "", found[1])), 12, 1
    elif found := re.fullmatch(r"(\d{4})[-_/ ]?([mtqsh])(\d\d?)", text):
        year, length, number = int(found[1]), _PARTS_OF_A_YEAR[found[2]], int(found[3])
    elif span in ("quarter", "half") and (found := re.fullmatch(r"(\d{4})[-/](\d)|(\d)[-/](\d{4})", text)):
        year, length, number = int(found[1] or found[4]), _MONTHS_IN[span], int(found[2] or found[3])
    elif span not in (None, "month"):
        return None
    elif found := re.fullmatch(r"(\d{4})[-/](\d\d?)" + r"|(\d{4})(\d\d)" * (span == "month"), text):
        year, length, number = int(found[1] or found[3]), 1, int(found[2] or found[4])
    elif found := re.fullmatch(r"(\d\d?|[a-z]+)\.?[-/ ](?:del? )?(\d{4})", text):
        year, length, number = int(found[2]), 1, month_number(found[1]) or 0
    else:
        return None
    is_valid = FIRST_YEAR <= year <= LAST_YEAR and 1 <= number * length <= 12
    return Period(year, range((number - 1) * length + 1, number * length + 1)) if is_valid else None
