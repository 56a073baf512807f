"""Quarters and dates, as users write them."""

import re
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Self

from .errors import InputError


def year_start(year: int) -> date:
    """The day on which a year's opening population stands. `macros.year_start` is the same day in SQL."""
    return date(year, 1, 1)


def date_after(year: int, months: int) -> date:
    """The first day after this many months of the year.

    >>> str(date_after(2012, 12)), str(last_day(2012, 2)), str(last_day(2012, 0))
    ('2013-01-01', '2012-02-29', '2011-12-31')
    """
    start = year_start(year)
    years, month = divmod(start.month - 1 + months, 12)
    return start.replace(year=start.year + years, month=month + 1)


def last_day(year: int, months: int) -> date:
    """The last day of those months. With none, it is the eve of the year."""
    return date_after(year, months) - timedelta(days=1)


@dataclass(frozen=True, order=True)
class Quarter:
    """A calendar quarter.

    >>> quarter = Quarter.parse("2012Q4")
    >>> [str(quarter.date_after(months)) for months in quarter.months]
    ['2012-11-01', '2012-12-01', '2013-01-01']
    """

    year: int
    number: int

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read `2012Q3`, or the Spanish `2012T3`."""
        match = re.fullmatch(r"([12]\d{3})[- ]?[QT]([1-4])", text.strip().upper())
        if not match:
            raise InputError(f"{text!r} is not a quarter. Write the year, Q and 1 to 4, like 2012Q3.")
        return cls(int(match[1]), int(match[2]))

    def __str__(self) -> str:
        return f"{self.year}Q{self.number}"

    @property
    def next(self) -> Self:
        return type(self)(self.year + self.number // 4, self.number % 4 + 1)

    @property
    def months(self) -> range:
        """The numbers of its months in the year."""
        return range(3 * self.number - 2, 3 * self.number + 1)

    @property
    def first_day(self) -> date:
        return self.date_after(self.months[0] - 1)

    @property
    def last_day(self) -> date:
        return last_day(self.year, self.months[-1])

    def date_after(self, months: int) -> date:
        """The first day after this many months of its year."""
        return date_after(self.year, months)

    def as_of(self, given: date | str | None) -> date:
        """The date of knowledge for its estimate: the given one, else its last day."""
        as_of = self.last_day if given is None else parse_date(given)
        if as_of < self.first_day:
            raise InputError(f"The as-of date {as_of} is before {self} begins. Give {self.first_day} or later.")
        return as_of


def parse_date(given: date | str) -> date:
    if isinstance(given, date):
        return given.date() if isinstance(given, datetime) else given
    try:
        return date.fromisoformat(str(given).strip())
    except ValueError:
        raise InputError(f"{given!r} is not a date. Write year-month-day, like 2012-09-30.") from None
