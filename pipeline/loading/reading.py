"""From a file's columns to the typed temporary table `incoming`, refusing any cell that does not fit."""

from difflib import get_close_matches

from ...warehouse.database import Database, literal
from ..errors import InputError
from .cells import Source
from .kinds import Column, Kind
from .tables import Table, column_name

_LIKE_THOUSANDS = r"[1-9]\d{0,2}\.\d{3}"


def read_rows(database: Database, kind: Kind, table: Table) -> None:
    """Fill `incoming` with the table's rows. The view `numbered` shows them with their numbers in the file."""
    regions = database.rows("select region, is_finest from ref.regions")
    codes, finest = [code for code, _ in regions], [code for code, is_finest in regions if is_finest]
    every = [Source(f"c{position}", type_, codes, finest) for position, type_ in enumerate(table.types)]
    absent = Source("null", "VARCHAR", codes, finest)
    positions = _match_columns(kind, table)
    sources = {column: every[positions[column.name]] for column in kind.columns if column.name in positions}

    typed = [f'{column.type.parse(sources.get(column, absent))} as "{column.stored_name}"' for column in kind.columns]
    problems = [
        f'when "{column.stored_name}" is null and {source.is_filled if column.may_be_blank else "true"} '
        f"then [{literal(column.name)}, {source.text}]"
        for column, source in sources.items()
    ]
    table.copy(
        database,
        f"""
        create or replace temp table incoming as
        select {", ".join(typed)}, case {" ".join(problems)} end as problem
        from {{source}}
        where {" or ".join(source.is_filled for source in every)}
        """,
    )
    first_row = database.value("select min(rowid) from incoming")  # Inside a transaction it is not 0.
    if first_row is None:
        raise InputError(f"{table.path} has a header but no rows.")
    database.execute(
        "create or replace temp view numbered as "
        f"select rowid + 1 - {first_row} as source_row, * exclude (problem) from incoming"
    )
    _refuse_bad_cells(database, kind, table, first_row)
    if table.may_group_thousands:
        _refuse_ambiguous_amounts(database, table, sources)


def _match_columns(kind: Kind, table: Table) -> dict[str, int]:
    """The position in the file of each of the kind's columns that it has."""
    names = [column_name(heading) for heading in table.headings]
    wanted = [column.name for column in kind.columns]
    unknown = [name for name in names if name not in wanted]
    missing = [column.name for column in kind.columns if not column.is_optional and column.name not in names]
    if missing:
        listed = ", ".join(f"[{column.name}]" if column.is_optional else column.name for column in kind.columns)
        raise InputError(
            f"{table.path} is missing the column{'s' * (len(missing) > 1)} {', '.join(missing)}. "
            f"It has: {', '.join(table.headings)[:200]}. A {kind.name} table has: {listed}."
        )
    for name in wanted:
        if names.count(name) > 1:
            raise InputError(f"{table.path} has the column {name} twice. Remove or rename one.")
        if name in names and "TIME ZONE" in table.types[names.index(name)]:
            raise InputError(f"{table.path}: {name} holds times with a zone, whose day is ambiguous. Save it as dates.")
    for name in unknown:
        close = get_close_matches(name, [other for other in wanted if other not in names], n=1, cutoff=0.8)
        if close:
            raise InputError(f"{table.path} has a column {name}. If it is {close[0]}, rename it; if not, remove it.")
    if unknown:
        table.notes.append(f"Columns not loaded: {', '.join(name or '(no heading)' for name in unknown)}.")
    return {name: names.index(name) for name in wanted if name in names}


def _refuse_bad_cells(database: Database, kind: Kind, table: Table, first_row: int) -> None:
    found = database.row(
        "select rowid + 1 - ?, problem, count(*) over () from incoming where problem is not null order by 1 limit 1",
        first_row,
    )
    if found:
        row, (name, value), count = found
        expected = next(column.type.expected for column in kind.columns if column.name == name)
        shown = "blank" if value is None else repr(value[:80])
        if value and value.startswith("-") and value[1:2].isdigit():
            shown += ", which is negative"
        raise InputError(f"{table.path}, {table.locate(row)}: {name} is {shown}. It must be {expected}.{others(count)}")


def _refuse_ambiguous_amounts(database: Database, table: Table, sources: dict[Column, Source]) -> None:
    """A column's points are decimal only if one of them cannot be a thousands separator."""
    for column, source in sources.items():
        if column.type.is_amount:
            example = database.value(
                f"select min({source.text}) from {table.relation} where contains({source.column}, '.') "
                f"having bool_and(regexp_full_match({source.text}, ?))",
                _LIKE_THOUSANDS,
            )
            if example:
                raise InputError(
                    f"{table.path}: {column.name} has values like {example}, whose point may be decimal or separate "
                    "thousands. Save the file without thousands separators, or with commas between the columns."
                )


def others(count: int) -> str:
    """The end of a message about the first of `count` bad rows."""
    return f" {count - 1:,} more row(s) have faults." if count > 1 else ""
