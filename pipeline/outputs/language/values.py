"""The numbers, dates and names inside a stored English text, as another language writes them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from . import MISSING, Language

NUMBER = re.compile(r"([-+]?)((?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?(?:e[-+]\d{2,3})?)", re.ASCII)
NOT_FINITE = {"nan": MISSING, "inf": "∞", "-inf": "−∞"}
MOST_ZEROS = 12
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


@dataclass(frozen=True)
class Value:
    text: str
    is_one: bool = True
    """Whether the words that agree with it are singular."""


def _text(say: Language, text: str) -> Value | None:
    return Value(text) if text else None


def _number(say: Language, text: str) -> Value | None:
    """It keeps the digits that it was stored with.

    >>> [_number(Language.named("es"), text).text for text in ("-1,234.50", "+1234567", "2.5e-05", "1e-300")]
    ['−1.234,50', '+1.234.567', '0,000025', '1e-300']
    """
    if not (found := NUMBER.fullmatch(text)):
        return Value(NOT_FINITE[text], False) if text in NOT_FINITE else None
    size = Decimal(found[2].replace(",", ""))
    digits = f"{size:,f}" if abs(size.adjusted()) <= MOST_ZEROS else found[2]
    marks = {ord(","): say("marks.thousands"), ord("."): say("marks.decimal")}
    return Value(found[1].replace("-", "−") + digits.translate(marks), digits == "1")


def _year(say: Language, text: str) -> Value | None:
    return Value(text) if re.fullmatch(r"\d{4}", text) else None


def _date(say: Language, text: str) -> Value | None:
    try:
        day = date.fromisoformat(text) if re.fullmatch(r"\d{4}-\d\d-\d\d", text) else None
    except ValueError:
        return None
    return Value(say.day(day)) if day else None


def _month(say: Language, text: str) -> Value | None:
    """
    >>> [_month(Language.named("es"), text).text for text in ("Aug", "2012-08")]
    ['agosto', 'agosto de 2012']
    """
    if text in MONTHS:
        return Value(say.month(date.min.replace(month=MONTHS.index(text) + 1)))
    if not (found := re.fullmatch(r"(\d{4})-(0[1-9]|1[0-2])", text)):
        return None
    return Value(say("dates.month", first=say.month(date.min.replace(month=int(found[2]))), year=found[1]))


READERS: dict[str, Callable[[Language, str], Value | None]] = {
    "text": _text,
    "number": _number,
    "year": _year,
    "date": _date,
    "month": _month,
}
