"""The types of cell in a list of records.

Each has SQL that reads the tidy form at speed, and a recogniser that turns a column's other texts into that form.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

import pandas as pd

from ...projector.axes import OPEN_AGE
from ...warehouse.literals import literal
from ..reading.vocabulary.countries import country_code, recognise_countries
from ..reading.vocabulary.dates import FIRST_YEAR, LAST_YEAR, DateOrder, recognise_dates
from ..reading.vocabulary.guide import Guide
from ..reading.vocabulary.members import ABROAD, Member, Retired
from ..reading.vocabulary.numbers import Decimal, Figures
from ..reading.vocabulary.people import recognise_sexes
from ..reading.vocabulary.places import Places

NUMERIC_TYPES = ("TINYINT", "SMALLINT", "INTEGER", "BIGINT", "UTINYINT", "USMALLINT", "UINTEGER", "UBIGINT", "DOUBLE")


@dataclass(frozen=True)
class Source:
    """A file's column."""

    column: str
    type: str
    places: Places

    @property
    def text(self) -> str:
        return self.column if self.type == "VARCHAR" else f"{self.column}::varchar"

    @property
    def trimmed(self) -> str:
        """Null for a blank."""
        return f"nullif(trim({self.text}, ' \t\r\n\u00a0'), '')"


@dataclass(frozen=True)
class Conventions:
    """How a file writes things."""

    guide: Guide
    heading: str
    decimal: Decimal
    dates: DateOrder


Recogniser = Callable[[list[str], Conventions], Sequence[object]]
"""Gives None for a text that it does not know."""


@dataclass(frozen=True)
class CellType:
    parse: Callable[[Source], str]
    """Gives null for what it cannot read."""
    expected: str
    """Completes the sentence "It must be …"."""
    recognise: Recogniser | None = None
    is_wrong: Callable[[Source, str], str] = lambda source, value: "false"
    """Whether a value that was read must still be refused."""
    is_number: bool = False
    is_amount: bool = False
    """Whether 1.234 could be either of its two readings."""


def _numbers(texts: list[str], conventions: Conventions) -> list[float | None]:
    values = Figures(pd.Series(texts, dtype=object)).values(conventions.decimal).tolist()
    return [None if math.isnan(value) else int(value) if value.is_integer() else value for value in values]


def _cast(source: Source, sql_type: str) -> str:
    return f"try_cast({source.column if source.type in NUMERIC_TYPES else source.text} as {sql_type})"


def whole(low: int, high: int, remark: str = "", recognise: Recogniser = _numbers) -> CellType:
    def is_wrong(source: Source, value: str) -> str:
        """The cast rounds a fraction."""
        is_fraction = f"contains({source.text}, '.') or contains({source.text}, '-')"
        is_fraction = f"{source.column} != {value}" if source.type in NUMERIC_TYPES else is_fraction
        return f"{value} not between {low} and {high} or {is_fraction}"

    sql_type, expected = "smallint" if high < 2**15 else "integer", f"a whole number from {low} to {high}{remark}"
    return CellType(
        lambda source: _cast(source, sql_type), expected, recognise, is_wrong, recognise is _numbers, high > 9999
    )


def number(high: float, expected: str) -> CellType:
    def is_wrong(source: Source, value: str) -> str:
        return f"{value} not between 0 and {high}"

    return CellType(
        lambda source: _cast(source, "double"), expected, _numbers, is_wrong, is_number=True, is_amount=high > 1000
    )


def choice(values: Sequence[str], expected: str, recognise: Recogniser | None = None) -> CellType:
    spellings = {value.lower(): value for value in values}
    return CellType(
        lambda source: _among(source, values),
        expected,
        recognise or (lambda texts, _: [spellings.get(text.lower()) for text in texts]),
    )


def _among(source: Source, values: Sequence[str]) -> str:
    return f"try_cast({source.text} as enum({', '.join(map(literal, values))}))"


def _values(members: Sequence[Member | None]) -> list[object]:
    """A retired region is read as its heir, if it has only one."""
    values = [member and member.value for member in members]
    return [
        value.heirs[0][0]
        if isinstance(value, Retired) and len(value.heirs) == 1
        else value
        if isinstance(value, str)
        else None
        for value in values
    ]


def _regions(expected: str, codes: Callable[[Places], Sequence[str]]) -> CellType:
    def recognise(texts: list[str], conventions: Conventions) -> list[object]:
        guide = conventions.guide
        level = guide.options.codes or (None if "finest" not in expected else "provinces")
        return _values(guide.places.recognise(texts, conventions.heading, level))

    advice = "For another territory, load its regions first; for a retired code, add --crosswalk FILE"
    return CellType(
        lambda source: _among(source, codes(source.places)), f"{expected} of ref.regions. {advice}", recognise
    )


def _date(source: Source) -> str:
    return source.column if source.type == "DATE" else f"try_cast({source.text} as date)"


def _is_far_date(source: Source, value: str) -> str:
    return f"{value} not between date '{FIRST_YEAR}-01-01' and date '{LAST_YEAR}-12-31'"


def _dates(texts: list[str], conventions: Conventions) -> list[date | None]:
    return recognise_dates(texts, conventions.dates)


def _identifier(source: Source) -> str:
    """Text. A whole number loses the `.0` that data frames add, so that it is the same id in every file."""
    if "INT" in source.type:
        return source.text
    tidied = f"regexp_replace({source.trimmed}, '^(\\d+)\\.0$', '\\1')"
    ends = " or ".join(f"suffix({source.text}, '{end}')" for end in (".0", " ", "\t", "\u00a0"))
    return f"if({source.text} not between '!' and '~' or {ends}, {tidied}, {source.text})"


def _birthplaces(texts: list[str], conventions: Conventions) -> list[object]:
    return _values(recognise_countries(texts, conventions.guide.home, "native"))


def _is_no_code(source: Source, value: str) -> str:
    """The usual codes are spared the regular expression."""
    return f"{value} not in ('ACR', 'BCR', 'AOM', 'BII', 'BBC') and not regexp_full_match({value}, '[A-Z0-9_]+')"


TEXT = CellType(lambda source: f"nfc_normalize(replace({source.trimmed}, chr(160), ' '))", "filled in")
IDENTIFIER = CellType(
    _identifier,
    "filled in, and not a number that a spreadsheet has rounded",
    is_wrong=lambda source, value: (
        f"contains({value}, '+') and regexp_full_match({value}, '\\d([.,]\\d+)?[eE]\\+\\d+')"
    ),
)
CODE = CellType(
    lambda source: source.text,
    "a code of letters and digits, such as ACR",
    lambda texts, _: [text.upper() for text in texts],
    _is_no_code,
)
DATE = CellType(_date, "a date with a year of four digits, like 2012-09-30 or 30/09/2012", _dates, _is_far_date)
YEAR = whole(FIRST_YEAR, LAST_YEAR)
MONTH = whole(1, 12)
AGE = whole(0, OPEN_AGE, f", with everyone older added into {OPEN_AGE}")
COUNTRY = whole(
    0, 999, " (a country's code, such as 108), or its name", lambda texts, _: list(map(country_code, texts))
)
COUNT = number(1e12, "a number, zero or more")
PROBABILITY = number(1, "a probability from 0 to 1, not per thousand")
YEARS_LIVED = number(50, "a number of years")
SEX = choice(
    "MF",
    "M (men) or F (women), with no rows of totals",
    lambda texts, how: _values(recognise_sexes(texts, how.heading)),
)
BIRTHPLACE = choice(["native", "foreign"], "native or foreign", _birthplaces)
NATIONALITY = choice(["national", "foreign"], "national or foreign")
REGION = _regions("a region", lambda places: list(places.regions))
FINEST_REGION = _regions("one of the finest regions", lambda places: places.finest)
PLACE = _regions("abroad or a region", lambda places: [*places.regions, ABROAD])
FINEST_PLACE = _regions("abroad or one of the finest regions", lambda places: [*places.finest, ABROAD])
