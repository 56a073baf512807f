"""The kinds of table that can be loaded: their columns, what a row must obey, and what a load covers."""

from dataclasses import dataclass
from difflib import get_close_matches

from ...projector.axes import OPEN_AGE
from ..errors import InputError
from ..reading.vocabulary.members import ABROAD
from . import cells
from .cells import CellType


@dataclass(frozen=True)
class Column:
    name: str
    type: CellType
    is_optional: bool = False
    """The file may lack it."""
    may_be_blank: bool = False
    is_key: bool = True

    @property
    def stored_name(self) -> str:
        return "person_years" if self.name == "Lx" else self.name


@dataclass(frozen=True)
class Rule:
    """A fault that a row can have, as SQL, and its message, in which `{column}` is that row's value."""

    fault: str
    message: str


@dataclass(frozen=True)
class Kind:
    name: str
    columns: tuple[Column, ...]
    rules: tuple[Rule, ...] = ()
    block: tuple[str, ...] = ()
    """The columns of one period and region. Within it, an optional key is given in every row or in none."""
    is_dense: bool = False
    """Whether a block needs a row for every sex and age."""
    coverage: str | None = None
    """What the rows of `incoming` cover, in the columns of `raw.coverage`."""
    stored: str = "from numbered"
    """The rows to store, from `numbered`, which is `incoming` with its row numbers."""

    @property
    def is_statistical(self) -> bool:
        """Whether it is a table of figures by labels, which may come in any shape, rather than a list of records."""
        return bool(self.coverage and self.block)

    @property
    def key(self) -> list[str]:
        return [column.stored_name for column in self.columns if column.is_key]


def _optional_key(name: str, cell_type: CellType) -> Column:
    return Column(name, cell_type, is_optional=True, may_be_blank=True)


def _value(name: str, cell_type: CellType, is_optional: bool = False, may_be_blank: bool = False) -> Column:
    return Column(name, cell_type, is_optional, may_be_blank or is_optional, is_key=False)


_YEAR, _MONTH = Column("year", cells.YEAR), _optional_key("month", cells.MONTH)
_REGION, _SEX, _AGE = Column("region", cells.REGION), Column("sex", cells.SEX), Column("age", cells.AGE)
_BIRTH_YEAR, _BIRTHPLACE = _optional_key("birth_year", cells.YEAR), _optional_key("birthplace", cells.BIRTHPLACE)

BORN_IN_TIME = Rule(
    f"birth_year > year - age or age < {OPEN_AGE} and birth_year < year - age - 1",
    "someone aged {age} in {year} cannot be born in {birth_year}. Correct the age or the birth year.",
)

LIFE_TABLE_RULES = (
    Rule("qx > 1", "qx is {qx} at age {age}. It must be a probability from 0 to 1."),
    Rule("ax > 50", "ax is {ax} at age {age}. It must be a number of years."),
    Rule(
        f"age = {OPEN_AGE} and qx != 1", f"qx is {{qx}} at age {OPEN_AGE}, which is {OPEN_AGE} and over. It must be 1."
    ),
    Rule(f"age < {OPEN_AGE} and ax > 1", "ax is {ax} at age {age}. It is a part of one year, from 0 to 1."),
    Rule("ax = 0 and qx = 1", "ax is 0 where everyone dies. Give the years that they live, or leave it blank."),
)

# A monthly file covers all its months of a year for every region that it has in that year: an absent row is zero.
_EVENTS_COVERAGE = """
    select year, month, region
    from (select distinct year, region, month is null as is_yearly from incoming)
    inner join (select distinct year, month, month is null as is_yearly from incoming) using (year, is_yearly)
"""

REGIONS_WITH_AREAS = """
    with recursive placed as (
        select *, [region] as areas from numbered where parent is null
        union all
        select numbered.*, placed.areas || [numbered.region]
        from numbered inner join placed on numbered.parent = placed.region
    )
    select *, region not in (select parent from numbered where parent is not null) as is_finest from placed
"""

MAX_WEIGHT = 1_000_000
ROUTE = """
    case
        when origin is null then 'no_origin'
        when destination is null then 'no_destination'
        when origin = 'abroad' then 'from_abroad'
        when destination = 'abroad' then 'to_abroad'
        when origin = destination then 'within_region'
        else 'between_regions'
    end
"""
_RECORDS_WITH_ROUTES = f"""
    select
        *, {ROUTE} as route,
        case when previous_date is not null then ('0x' || left(md5(record_id), 7))::integer end as id_hash
    from numbered
"""

_BREAKDOWNS = {
    "faults": "type, registered",
    "months": "type, route, nationality, month, receipt_month, registered, undated, last_receipt",
    "windows": "series, month",
    "ages": "series, nationality, sex, origin, destination, age, registered",
    "deliveries": "region, receipt_month, registered",
    "countries": "series, nationality, sex, origin, destination, birth_year, nationality_country, registered",
}
"""The columns that each row of counts must fill."""
_COUNTED = {
    "series": cells.TEXT,
    "type": cells.TEXT,
    "route": cells.TEXT,
    "nationality": cells.NATIONALITY,
    "birthplace": cells.BIRTHPLACE,
    "month": cells.DATE,
    "receipt_month": cells.DATE,
    "sex": cells.SEX,
    "region": cells.FINEST_REGION,
    "origin": cells.FINEST_PLACE,
    "destination": cells.FINEST_PLACE,
    "age": cells.AGE,
    "birth_year": cells.whole(1700, 2400),
    **dict.fromkeys(("nationality_country", "birth_country", "other_country"), cells.COUNTRY),
}
_PEOPLE, _AS_WRITTEN = cells.whole(0, 2**31 - 1), "Load the whole result of one query of padron compile, unchanged."
_COUNTS = Kind(
    "counts",
    (
        Column("breakdown", cells.choice(list(_BREAKDOWNS), f"one of {', '.join(_BREAKDOWNS)}")),
        *(Column(name, cell_type, may_be_blank=True) for name, cell_type in _COUNTED.items()),
        *(_value(name, _PEOPLE, may_be_blank=True) for name in ("registered", "undated")),
        _value("last_receipt", cells.DATE, may_be_blank=True),
        *(_value("period", cells.TEXT), _value("as_of", cells.DATE), _value("settings_hash", cells.TEXT)),
        _value("row_count", _PEOPLE),
    ),
    rules=(
        Rule(
            "breakdown = 'faults' and registered > 0",
            "{registered:,} record(s) of the cluster's table have the fault {type}. Correct them, and count again.",
        ),
        Rule(
            "(period, as_of, settings_hash) != (select min((period, as_of, settings_hash)) from incoming)",
            f"its period, as_of or settings_hash is not that of the other rows. {_AS_WRITTEN}",
        ),
        Rule(
            "source_row = 1 and row_count != (select count(*) from incoming)",
            f"the query gave {{row_count:,}} rows, and the file has more or fewer. {_AS_WRITTEN}",
        ),
        *(
            Rule(
                f"breakdown = '{name}' and ({needed.replace(',', ' is null or')} is null)",
                f"a row of {name} needs {needed}. {_AS_WRITTEN}",
            )
            for name, needed in _BREAKDOWNS.items()
        ),
    ),
    coverage="select max(as_of) as date from incoming",
)

_KINDS = (
    Kind(
        "regions",
        (Column("region", cells.TEXT), _value("name", cells.TEXT), _value("parent", cells.TEXT, may_be_blank=True)),
        rules=(
            Rule(f"lower(region) = '{ABROAD}'", "{region} stands for what lies outside. Use another code."),
            Rule(
                "parent not in (select region from incoming)",
                "the parent {parent} of {region} is not a region of this file. Give the whole hierarchy in one file.",
            ),
        ),
        stored=REGIONS_WITH_AREAS,
    ),
    Kind(
        "population",
        (Column("date", cells.DATE), _REGION, _SEX, _AGE, _BIRTHPLACE, _value("population", cells.COUNT)),
        block=("date", "region"),
        is_dense=True,
        coverage="select distinct date, region from incoming",
    ),
    Kind(
        "births",
        (
            *(_YEAR, _MONTH, _REGION, Column("mother_age", cells.whole(5, 75)), _optional_key("sex", cells.SEX)),
            _optional_key("mother_birthplace", cells.BIRTHPLACE),
            _optional_key("birth_order", cells.whole(1, 30)),
            _value("births", cells.COUNT),
        ),
        rules=(Rule("mother_age not between 5 and 75", "the mother's age is {mother_age}. It must be from 5 to 75."),),
        block=("year", "region"),
        coverage=_EVENTS_COVERAGE,
    ),
    Kind(
        "deaths",
        (_YEAR, _MONTH, _REGION, _SEX, _AGE, _BIRTH_YEAR, _value("deaths", cells.COUNT)),
        rules=(BORN_IN_TIME,),
        block=("year", "region"),
        coverage=_EVENTS_COVERAGE,
    ),
    Kind(
        "life_table",
        (
            *(_YEAR, _REGION, _SEX, _AGE),
            _value("qx", cells.PROBABILITY),
            _value("ax", cells.YEARS_LIVED, is_optional=True),
        ),
        rules=LIFE_TABLE_RULES,
        block=("year", "region"),
        is_dense=True,
        coverage="select distinct year, region from incoming",
    ),
    Kind(
        "migration",
        (
            *(_YEAR, Column("origin", cells.PLACE), Column("destination", cells.PLACE)),
            *(_SEX, _AGE, _BIRTH_YEAR, _BIRTHPLACE, _optional_key("nationality", cells.NATIONALITY)),
            _value("migrants", cells.COUNT),
        ),
        rules=(BORN_IN_TIME,),
        block=("year", "origin", "destination"),
        coverage="""
            select distinct
                year,
                case 'abroad'
                    when origin then 'immigration' when destination then 'emigration' else 'internal'
                end as flow,
                if(origin = 'abroad', destination, origin) as region
            from incoming
        """,
    ),
    Kind(
        "variations",
        (
            Column("record_id", cells.IDENTIFIER),
            _value("type", cells.CODE),
            _value("event_date", cells.DATE),
            _value("received_date", cells.DATE),
            _value("previous_date", cells.DATE, is_optional=True),
            _value("sex", cells.SEX),
            _value("birth_date", cells.DATE),
            _value("nationality", cells.COUNTRY),
            _value("birth_country", cells.COUNTRY, is_optional=True),
            _value("origin", cells.FINEST_PLACE, may_be_blank=True),
            _value("destination", cells.FINEST_PLACE, may_be_blank=True),
            _value("other_country", cells.COUNTRY, is_optional=True),
            _value("weight", cells.whole(1, MAX_WEIGHT), is_optional=True),
        ),
        rules=(
            Rule(
                "received_date < event_date",
                "record {record_id} has received_date {received_date}, before its event_date {event_date}. "
                "Correct one of them.",
            ),
            Rule(
                "previous_date > event_date",
                "record {record_id} has previous_date {previous_date}, after its event_date {event_date}. "
                "Correct one of them.",
            ),
            Rule(
                "birth_date > least(event_date, previous_date)",
                "record {record_id} has birth_date {birth_date}, after its event_date or previous_date. Correct it.",
            ),
            Rule(
                "coalesce(origin, 'abroad') = 'abroad' and coalesce(destination, 'abroad') = 'abroad'",
                "record {record_id} has no region as its origin or its destination. Give the one that registered it.",
            ),
        ),
        coverage="select max(received_date) as date from incoming",
        stored=_RECORDS_WITH_ROUTES,
    ),
    _COUNTS,
    Kind(
        "model_life_table",
        (
            *(Column("family", cells.TEXT), _SEX, Column("level", cells.number(150, "a level of life expectancy"))),
            Column("age", cells.whole(0, 150)),
            _value("mx", cells.number(100, "a rate per person"), is_optional=True),
            _value("lx", cells.COUNT, is_optional=True),
            _value("Lx", cells.COUNT, is_optional=True),
        ),
        rules=(Rule("mx is null and (lx is null or person_years is null)", "it needs mx, or both lx and Lx."),),
    ),
)

KINDS = {kind.name: kind for kind in _KINDS}
"""In the order in which a folder is loaded: the hierarchy comes first, since the rest refer to it."""


def kind_named(name: str) -> Kind:
    if name not in KINDS:
        close = get_close_matches(name, KINDS, n=1)
        guess = f" Did you mean {close[0]}?" if close else ""
        raise InputError(f"{name!r} is not a kind of table.{guess} The kinds are: {', '.join(KINDS)}.")
    return KINDS[name]
