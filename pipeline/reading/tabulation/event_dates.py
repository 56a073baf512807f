"""Which periods a table of events means by a column of dates."""

from datetime import timedelta
from itertools import pairwise

from ..formats.table import Table
from ..vocabulary.dates import Period, span_named
from ..vocabulary.words import mentions
from .strips import Strip

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
REMEDY = "Write years, or periods like 2012W07, 2012M07, 2012T3 or 2012S2."


def periods_of_dates(table: Table, strip: Strip, periods: list[Period | None]) -> list[Period | None]:
    """Each date stands for its week, month, quarter or year: by the heading, or else by how the dates are spaced."""
    days = sorted({period.start for period in periods if period and period.day})
    if not days:
        return periods
    span = span_named(strip.heading)
    are_first = all(day.day == 1 for day in days)
    are_last = all((day + timedelta(1)).day == 1 for day in days)
    are_monthly = are_first or are_last or (len(days) > 1 and len({day.day for day in days}) == 1)
    are_weekly = any((later - day).days == 7 for day, later in pairwise(days))
    months = {day.month for day in days}
    if span == "week" or (are_weekly and len({day.weekday() for day in days}) == 1):
        span = "week"
        _check_weeks(table, strip, {WEEKDAYS[day.weekday()] for day in days})
    elif span == "month" and len({(day.year, day.month) for day in days}) == len(days):
        pass
    elif span == "quarter" and ((are_first and months <= {1, 4, 7, 10}) or (are_last and months <= {3, 6, 9, 12})):
        table.note(f"Its dates are each quarter's {'first' if are_first else 'last'} day, and are read as quarters.")
    elif (are_first and months == {1}) or (are_last and months == {12}):
        span = "year"
        if "Tempus" not in table.format:
            table.note("Its dates are each year's first or last day, and are read as those years.")
    elif are_monthly and not months <= {1, 4, 7, 10, 12} and not (len(months) > 1 and months <= {3, 6, 9, 12}):
        span = "month"
    else:
        raise table.refusal(
            f"{strip.name} has dates like {strip.texts[-1]}, and it is not clear what periods they stand for. {REMEDY}"
        )
    return [_holding(period, span) if period and period.day else period for period in periods]


def _holding(day: Period, span: str) -> Period:
    if span == "week":
        year, week, _ = day.start.isocalendar()
        return Period(year, week=week)
    length = {"month": 1, "quarter": 3, "year": 12}[span]
    first = (day.months[0] - 1) // length * length + 1
    return Period(day.year, range(first, first + length))


def _check_weeks(table: Table, strip: Strip, weekdays: set[str]) -> None:
    """An ISO week runs from Monday to Sunday. A Sunday may also start a week of another calendar."""
    said = mentions("week_days", strip.heading)
    if weekdays == {"Monday"} and "last" not in said:
        table.note("Its dates are Mondays, and are read as the first days of ISO weeks.")
    elif weekdays == {"Sunday"} and said == ["last"]:
        table.note("Its dates are Sundays, and are read as the last days of ISO weeks.")
    elif weekdays == {"Sunday"} and not said:
        raise table.refusal(
            f"{strip.name} has Sundays like {strip.texts[-1]}, which may start weeks or end them. If they end them, "
            "head the column week_ending. Weeks that start on Sunday are not read."
        )
    else:
        raise table.refusal(
            f"{strip.name} has dates like {strip.texts[-1]}, which are not the Mondays that start ISO weeks or the "
            "Sundays that end them. Other weeks are not read: add the figures up to months."
        )
