"""The SQL, in DuckDB's dialect, that does on a cluster's table what `padron load variations` does on a file."""

from collections.abc import Collection, Sequence

from .....warehouse.literals import literal
from ....errors import InputError
from ....loading.kinds import KINDS, MAX_WEIGHT, ROUTE
from ....reading.vocabulary.dates import FIRST_YEAR, LAST_YEAR
from ....reading.vocabulary.members import ABROAD

KIND = KINDS["variations"]
COUNTRIES = ("nationality", "birth_country", "other_country")
DATES = [column.name for column in KIND.columns if column.name.endswith("date")]
CAST = (*DATES, *COUNTRIES, "weight")

RECORDS = f"""
    select digested.*, {ROUTE} as route, hex_to_number as id_hash
    from (select typed.*, left(md5(record_id), 7) as digits from typed) as digested
"""


def typed(without: Collection[str]) -> str:
    """From the table `source`."""
    optional = [column.name for column in KIND.columns if column.is_optional]
    for name in set(without) - set(optional):
        raise InputError(f"--without {name}: the table may lack only {', '.join(optional)}.")

    def read(name: str) -> str:
        value = "null" if name in without else name
        if name in CAST:
            return f"cast({value} as {'date' if name in DATES else 'integer'})"
        text = f"nullif(trim(cast({value} as varchar)), '')"
        return f"upper({text})" if name == "type" else text

    def is_misread(name: str) -> str:
        """Databases round a fraction, guess a date's order, or give null for what they cannot read, each in its way."""
        text = f"trim(cast({name} as varchar))"
        same = (
            f"left({text}, 10) = cast({read(name)} as varchar)"
            if name in DATES
            else f"cast({name} as double) = {read(name)}"
        )
        return f"{text} != '' and not coalesce({same}, false)"

    forms = {
        name: "a date like 2012-09-30" if name in DATES else "a whole number" for name in CAST if name not in without
    }
    misread = " ".join(f"when {is_misread(name)} then '{name} is not {form}'" for name, form in forms.items())
    columns = ", ".join(f"{read(column.name)} as {column.name}" for column in KIND.columns)
    return f"select {columns}, case {misread} end as misread from source"


def faults(regions: Sequence[str]) -> str:
    """A row of counts for each fault that `load` would refuse, and always one for repeated ids."""
    places = ", ".join(map(literal, [ABROAD, *regions]))
    tests = {
        **{f"{column.name} is blank": f"{column.name} is null" for column in KIND.columns if not column.may_be_blank},
        "sex is not M or F": "sex not in ('M', 'F')",
        f"weight is not from 1 to {MAX_WEIGHT}": f"weight not between 1 and {MAX_WEIGHT}",
        **{f"{name} is not a code from 0 to 999": f"{name} not between 0 and 999" for name in COUNTRIES},
        **{f"{name} is out of range": f"year({name}) not between {FIRST_YEAR} and {LAST_YEAR}" for name in DATES},
        **{f"{end} is not abroad or a finest region": f"{end} not in ({places})" for end in ("origin", "destination")},
        **{rule.fault: rule.fault for rule in KIND.rules},
    }
    first = " ".join(f"when {test} then {literal(name)}" for name, test in tests.items())
    return f"""
        select 'faults' as breakdown, fault as type, count(*) as registered
        from (select coalesce(misread, case {first} end) as fault from typed) as tested
        where fault is not null group by fault
        union all by name
        select
            'faults' as breakdown, 'record_id is repeated' as type,
            count(record_id) - count(distinct record_id) as registered
        from typed
    """
