"""From a list of records to the typed temporary table `incoming`, refusing any cell that does not fit.

A tidy file is read in one pass. Of any other, each column's distinct texts are recognised, and the rows never leave
DuckDB.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...warehouse.database import Database
from ...warehouse.literals import literal
from ..reading.formats.table import Table
from ..reading.vocabulary.dates import date_order
from ..reading.vocabulary.guide import Guide
from ..reading.vocabulary.numbers import Decimal, Figures
from ..reading.vocabulary.words import AmbiguousError
from . import cells
from .cells import Conventions, Source
from .columns import column_name, find_columns
from .kinds import Column, Kind

PROBED_ROWS = 2000

Sources = dict[Column, Source]


def read_records(database: Database, kind: Kind, table: Table, guide: Guide, id_prefix: str | None = None) -> list[str]:
    """Fill `incoming`, which the view `numbered` shows with each row's number. Returns how each column was read.

    With `id_prefix`, records that have no id get it and their number.
    """
    constants = {name: str(value) for name, value in guide.options.fill.items()}
    constants |= {"received_date": str(guide.options.received)} if guide.options.received else {}
    for name in constants.keys() - {column.name for column in kind.columns}:
        raise table.refusal(f"an option gives {name!r}, which is not a column of {kind.name}.")
    is_numbered = id_prefix is not None and "record_id" not in table.top[0]
    found = find_columns(kind, table, guide, [*constants, *["record_id"] * is_numbered])
    every = [Source(f"c{place}", table.type_of(place), guide.places) for place in range(len(found.headings))]
    by_name = {name: every[place] for name, place in found.positions.items()}
    by_name |= {name: Source(literal(value), "VARCHAR", guide.places) for name, value in constants.items()}
    if is_numbered:
        table.note("Its records have no ids, so a later file cannot correct them. To replace it, withdraw this load.")
        by_name["record_id"] = Source(f"({literal(f'{id_prefix}-')} || source_row)", "VARCHAR", guide.places)
    sources = {column: by_name[column.name] for column in kind.columns if column.name in by_name}
    headings = {
        column: found.headings[found.positions[column.name]] if column.name in found.positions else column.name
        for column in sources
    }
    relation = table.body(database, found.header_rows)

    # These may look tidy and mean something else: M under Sexo, 1.234, a code that the user has redefined.
    forced = [
        column
        for column, source in sources.items()
        if guide.options.labels
        or guide.options.codes
        or column_name(headings[column]) != column.name
        or (column.type.is_amount and source.type == "VARCHAR")
    ]
    is_tidy = (
        not forced
        and not is_numbered
        and not _unread(database, table, sources, f"(from {relation} limit {PROBED_ROWS})")
    )
    if is_tidy:
        _fill(database, table, kind, sources, relation)
    if not is_tidy or database.value("select count(problem) from incoming"):
        is_filled = " or ".join(f"{source.trimmed} is not null" for source in every)
        table.copy(database, f"create or replace temp table body as from {relation} where {is_filled}")
        database.execute(
            "create or replace temp view written as select *, rowid + 1 - (select min(rowid) from body) as source_row "
            "from body"
        )
        try:
            _recognise_and_fill(database, table, kind, sources, headings, forced, guide)
        except AmbiguousError as error:
            raise table.refusal(str(error)) from None

    first_row = database.value("select min(rowid) from incoming")  # Inside a transaction it is not 0.
    if first_row is None:
        raise table.refusal("it has a header but no rows.")
    database.execute(
        "create or replace temp view numbered as "
        f"select rowid + 1 - {first_row} as source_row, * exclude (problem) from incoming"
    )
    return [f"{column.name} is {constants.get(column.name) or f'the column {headings[column]}'}" for column in sources]


def others(count: int) -> str:
    """The end of a message about the first of `count` bad rows."""
    return f" {count - 1:,} more row(s) have faults." if count > 1 else ""


def _is_unread(column: Column, source: Source, value: str) -> str:
    is_missing = f"{value} is null" + f" and {source.column} is not null" * column.may_be_blank
    return f"({is_missing} or {column.type.is_wrong(source, value)})"


def _unread(database: Database, table: Table, sources: Sources, relation: str) -> list[Column]:
    """The columns with a cell that is not in the tidy form."""
    tests = [
        f"bool_or({_is_unread(column, source, f'({column.type.parse(source)})')})" for column, source in sources.items()
    ]
    table.copy(database, f"create or replace temp table unread as select [{', '.join(tests)}] from {relation}")
    return [column for column, is_unread in zip(sources, database.value("from unread"), strict=True) if is_unread]


def _fill(database: Database, table: Table, kind: Kind, sources: Sources, relation: str) -> None:
    """`problem` is the position among `sources` of a row's first cell that was not read."""
    absent = Source("null::varchar", "VARCHAR", next(iter(sources.values())).places)
    typed = [
        f"{column.type.parse(sources.get(column, absent))} as t{place}" for place, column in enumerate(kind.columns)
    ]
    names = [f't{place} as "{column.stored_name}"' for place, column in enumerate(kind.columns)]
    problems = [
        f"when {_is_unread(column, source, f't{kind.columns.index(column)}')} then {place}"
        for place, (column, source) in enumerate(sources.items())
    ]
    table.copy(
        database,
        f"""
        create or replace temp table incoming as
        select {", ".join(names)}, (case {" ".join(problems)} end)::tinyint as problem
        from (select *, {", ".join(typed)} from {relation})
        """,
    )


def _recognise_and_fill(
    database: Database,
    table: Table,
    kind: Kind,
    sources: Sources,
    headings: dict[Column, str],
    forced: list[Column],
    guide: Guide,
) -> None:
    untidy = {*forced, *_unread(database, table, sources, "written")}
    written = {
        column: database.values(
            f"select distinct {source.trimmed} as text from written where text is not null order by 1"
        )
        for column, source in sources.items()
        if column in untidy and column.type.recognise
    }
    texts = {column: guide.relabelled(found, headings[column]) for column, found in written.items()}
    dates = [text for column in texts if column.type == cells.DATE for text in texts[column]]
    figures = [text for column in texts if column.type.is_number for text in texts[column]]
    amounts = [text for column in texts if column.type.is_amount for text in texts[column]]
    # Typed numbers were written out here, with a point, so 1.234 is not in doubt.
    are_typed = all(sources[column].type != "VARCHAR" for column in texts if column.type.is_number)
    decimal = (guide.options.decimal or "point") if are_typed else _decimal(table, figures, amounts, guide)
    order = guide.options.dates or date_order(dates, table.notes)

    tidied, joins, selected = dict(sources), [], []
    for place, (column, source) in enumerate(sources.items()):
        value = source.trimmed
        if column.type.recognise and column in texts:
            found = column.type.recognise(texts[column], Conventions(guide, headings[column], decimal, order))
            # What is not recognised must not pass for tidy; a blank, by --label, is no value.
            tidy = [
                None if not text else "?" if each is None else str(each)
                for text, each in zip(texts[column], found, strict=True)
            ]
            database.connection.register(
                f"words{place}",
                {"written": np.array(written[column], dtype=object), "tidy": np.array(tidy, dtype=object)},
            )
            joins.append(f"left join words{place} on {source.trimmed} = words{place}.written::varchar")
            value = f"words{place}.tidy::varchar"
        selected.append(f"{value if column in untidy else source.column} as r{place}")
        tidied[column] = replace(source, column=f"r{place}", type="VARCHAR" if column in untidy else source.type)
    _fill(
        database,
        table,
        kind,
        tidied,
        f"(select {', '.join(selected)} from written {' '.join(joins)} order by source_row)",
    )

    bad = database.row(
        "select rowid + 1 - (select min(rowid) from incoming), problem, count(*) over () from incoming "
        "where problem is not null order by 1 limit 1"
    )
    if bad:
        row, place, count = bad
        column, source = list(sources.items())[place]
        value = database.value(f"select {source.trimmed} from written where source_row = ?", row)
        shown = (
            "blank"
            if value is None
            else repr(value[:80]) + ", which is negative" * (value[0] == "-" and value[1:2].isdigit())
        )
        raise table.refusal(f"{column.name} is {shown}. It must be {column.type.expected}.{others(count)}", row)


def _decimal(table: Table, texts: list[str], amounts: list[str], guide: Guide) -> Decimal:
    """Where only small quantities like rates are in doubt, their mark is decimal."""
    if stated := guide.options.decimal or table.decimal:
        return stated
    figures = Figures(pd.Series(texts, dtype=object))
    if certain := figures.certain_decimal():
        return certain
    doubtful = Figures(pd.Series(amounts, dtype=object))
    if not doubtful.example("either"):
        return "point" if "." in (figures.example("either") or "") else "comma"
    likely = doubtful.likely_decimal(table.has_typed_numbers)
    if likely is None and not (table.is_comma_separated and "." in (doubtful.example("either") or "")):
        raise doubtful.doubt()
    decimal = likely[0] if likely else "point"
    table.note(f"Figures like {doubtful.example('either')} are read with a decimal {decimal}. If not, add --decimal.")
    return decimal
