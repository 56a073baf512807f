"""Finding the header of a list of records, and each of a kind's columns in it."""

import re
from dataclasses import dataclass
from difflib import get_close_matches

from ..reading.formats.table import Table
from ..reading.vocabulary.guide import Guide
from ..reading.vocabulary.words import bare, patterns
from .kinds import Kind

SEARCHED_ROWS = 60


@dataclass(frozen=True)
class Columns:
    header_rows: int
    headings: list[str]
    positions: dict[str, int]
    """Of each of the kind's columns that the file has."""


def column_name(heading: str) -> str:
    """A heading as a column name. Only `Lx` keeps its capital, which tells it from `lx`.

    >>> column_name(" Mother Age "), column_name("Lx")
    ('mother_age', 'Lx')
    """
    return "Lx" if heading.strip(' "') == "Lx" else re.sub(" ", "_", bare(heading))


def find_columns(kind: Kind, table: Table, guide: Guide, supplied: list[str]) -> Columns:
    """`supplied` are the columns that come from elsewhere than the file."""
    wanted = [column.name for column in kind.columns]
    candidates = table.top[: 1 if table.has_header else SEARCHED_ROWS]
    named = [_names(row, wanted, guide) for row in candidates]
    number = max(range(len(named)), key=lambda row: (len(set(named[row]) & set(wanted)), -row))
    headings, names = [heading.strip() for heading in candidates[number]], named[number]
    if number:
        table.note(f"The header is on line {number + 1}; the lines above it were skipped.")

    missing = [
        column.name for column in kind.columns if not column.is_optional and column.name not in (*names, *supplied)
    ]
    if missing:
        listed = ", ".join(f"[{column.name}]" if column.is_optional else column.name for column in kind.columns)
        remedy = (
            "Add --received DATE"
            if missing == ["received_date"]
            else f"Rename a heading, or add --column HEADING={missing[0]}"
        )
        raise table.refusal(
            f"it is missing the column{'s' * (len(missing) > 1)} {', '.join(missing)}. It has: "
            f"{', '.join(filter(None, headings))[:200]}. A {kind.name} table has: {listed}. {remedy}"
            f"{'; for records with no header, add --layout FILE' * (kind.name == 'variations')}."
        )
    for name in wanted:
        if names.count(name) + supplied.count(name) > 1:
            raise table.refusal(
                f"it has the column {name} twice, counting any that an option gives. Remove or rename one."
            )
        if name in names and "TIME ZONE" in table.type_of(names.index(name)):
            raise table.refusal(f"{name} holds times with a zone, whose day is ambiguous. Save it as dates.")
    unknown = [name for name in names if name not in (*wanted, "ignore")]
    for name in unknown:
        close = get_close_matches(
            name, [other for other in wanted if other not in (*names, *supplied)], n=1, cutoff=0.8
        )
        if close:
            raise table.refusal(f"it has a column {name}. If it is {close[0]}, rename it; if not, remove it.")
    if any(unknown):
        table.note(f"Columns not loaded: {', '.join(filter(None, unknown))}.")
    return Columns(number + 1, headings, {name: names.index(name) for name in wanted if name in names})


def _names(headings: list[str], wanted: list[str], guide: Guide) -> list[str]:
    """By the user's word, else by the column's own name, else by another word for it."""
    names = [guide.stated_role(heading) or column_name(heading) for heading in headings]
    others = {name: pattern for name, pattern in patterns("fields").items() if name in wanted and name not in names}
    return [
        name
        if name in wanted
        else next((other for other, pattern in others.items() if pattern.fullmatch(bare(name))), name)
        for name in names
    ]
