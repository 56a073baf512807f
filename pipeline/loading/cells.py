"""The types of cell: how each is read from a file's column, as SQL that gives null for a value it cannot accept."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

from ...warehouse.database import literal

ABROAD = "abroad"
NUMERIC_TYPES = ("TINYINT", "SMALLINT", "INTEGER", "BIGINT", "UTINYINT", "USMALLINT", "UINTEGER", "UBIGINT", "DOUBLE")
FIRST_YEAR, LAST_YEAR = 1800, 2200


@dataclass(frozen=True)
class Source:
    """A file's column, and what is known that its values may refer to."""

    column: str
    type: str
    regions: Collection[str]
    finest_regions: Collection[str]

    @property
    def text(self) -> str:
        """The trimmed text, or null for a blank."""
        return f"nullif(trim({self.column}::varchar, ' \t\u00a0'), '')"

    @property
    def is_filled(self) -> str:
        return f"{self.text if self.type == 'VARCHAR' else self.column} is not null"

    @property
    def number(self) -> str:
        return f"{self.column}::double" if self.type in NUMERIC_TYPES else f"try_cast({self.text} as double)"


@dataclass(frozen=True)
class CellType:
    parse: Callable[[Source], str]
    expected: str
    """Completes the sentence "It must be …"."""
    is_amount: bool = False


def whole(low: int, high: int, remark: str = "") -> CellType:
    def parse(source: Source) -> str:
        number = source.number
        return f"case when {number} between {low} and {high} and {number} = floor({number}) then {number}::integer end"

    return CellType(parse, f"a whole number from {low} to {high}{remark}", is_amount=high > 9999)


def number(high: float, expected: str) -> CellType:
    def parse(source: Source) -> str:
        return f"case when {source.number} between 0 and {high} then {source.number} end"

    return CellType(parse, f"{expected}, with a decimal point and no thousands separator", is_amount=high > 1000)


def choice(spellings: Mapping[str, str], expected: str) -> CellType:
    branches = " ".join(f"when {literal(spelling)} then {literal(value)}" for spelling, value in spellings.items())
    return CellType(lambda source: f"case lower({source.text}) {branches} end", expected)


def _among(source: Source, codes: Collection[str], or_abroad: bool) -> str:
    abroad = f"when lower({source.text}) = '{ABROAD}' then '{ABROAD}'" if or_abroad else ""
    return f"case when {source.text} in ({', '.join(map(literal, codes))}) then {source.text} {abroad} end"


def _date(source: Source) -> str:
    date = source.column if source.type == "DATE" else f"try_cast({source.text} as date)"
    return f"case when {date} between '{FIRST_YEAR}-01-01' and '{LAST_YEAR}-12-31' then {date} end"


def _identifier(source: Source) -> str:
    """Text. A whole number loses the `.0` that data frames add, so that it is the same id in every file."""
    if "INT" in source.type:
        return f"{source.column}::varchar"
    text = source.text
    return f"case when {text} like '%.0' then regexp_replace({text}, '^(\\d+)\\.0$', '\\1') else {text} end"


def _code(source: Source) -> str:
    return f"case when regexp_full_match({source.text}, '\\w+') then upper({source.text}) end"


_REGION_HELP = "keep a code's leading zeros, and for another territory load its regions first"

TEXT = CellType(lambda source: source.text, "filled in")
IDENTIFIER = CellType(_identifier, "filled in")
CODE = CellType(_code, "a code of letters and digits, such as ACR")
DATE = CellType(_date, "a date written year-month-day, like 2012-09-30")
YEAR = whole(FIRST_YEAR, LAST_YEAR)
MONTH = whole(1, 12)
AGE = whole(0, 100, ", with everyone older added into 100")
COUNTRY = whole(0, 999, " (a country code, such as 108)")
COUNT = number(1e12, "a number, zero or more")
PROBABILITY = number(1, "a probability from 0 to 1, not per thousand")
YEARS_LIVED = number(50, "a number of years")
SEX = choice({"m": "M", "f": "F", "male": "M", "female": "F"}, "M (men) or F (women), with no rows of totals")
BIRTHPLACE = choice({"native": "native", "foreign": "foreign"}, "native or foreign")
NATIONALITY = choice({"national": "national", "foreign": "foreign"}, "national or foreign")
REGION = CellType(lambda source: _among(source, source.regions, False), f"a region of ref.regions: {_REGION_HELP}")
FINEST_REGION = CellType(
    lambda source: _among(source, source.finest_regions, False),
    f"one of the finest regions of ref.regions: {_REGION_HELP}",
)
PLACE = CellType(
    lambda source: _among(source, source.regions, True), f"abroad or a region of ref.regions: {_REGION_HELP}"
)
FINEST_PLACE = CellType(
    lambda source: _among(source, source.finest_regions, True),
    f"abroad or one of the finest regions of ref.regions: {_REGION_HELP}",
)
