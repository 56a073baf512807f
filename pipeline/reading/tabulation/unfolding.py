"""From a table's rows and columns to a list of figures, each with all of its labels."""

from dataclasses import replace

import numpy as np

from ....warehouse.database import Database
from ....warehouse.literals import literal
from ..formats import limits
from ..formats.table import SPACES, Table
from ..vocabulary.guide import Guide
from ..vocabulary.numbers import are_figures, without_exponent
from ..vocabulary.words import plain
from .header import Header
from .nesting import unmerged, unnested
from .roles import role_of_heading
from .strips import Codes, Labelled, Strip, taken

NUMBER_TYPES = ("INT", "DOUBLE", "FLOAT", "DECIMAL")


def unfold(database: Database, table: Table, header: Header, guide: Guide) -> Labelled:
    columns = _read_body(database, table, header, guide)
    rows = database.columns("select source_row from written order by rowid")["source_row"]
    if not len(rows):
        raise table.refusal("it has a header but no rows.")
    width = max(len(header.values), 1)
    limits.check_cells(table.name, len(rows), width)
    strips = [_strip(database, header.labels[place], f"select rowid, c{place} from written") for place in columns]
    _refuse_overflow(table, header, columns, strips, rows)
    strips = [strip for strip in strips if not strip.is_blank.all()]
    figures = _figures(database, table, header)
    is_blank = figures.is_blank if isinstance(figures, Strip) else np.zeros(len(figures), dtype=bool)
    is_data = np.ones(len(rows), dtype=bool)
    if strips and header.values and not table.has_header:
        strips, is_data = unnested(strips, np.asarray(is_blank.reshape(-1, width).all(axis=1)), guide)
        # A blank among marks is a figure with none, not a merged cell.
        marks = [each for each in strips if (guide.stated_role(each.name) or role_of_heading(each.name)) == "status"]
        others = [strip for strip in strips if all(strip is not mark for mark in marks)]
        strips = [*(unmerged(table, others) if others else []), *marks]

    row, column = np.repeat(np.flatnonzero(is_data), width), np.tile(np.arange(width), int(is_data.sum()))
    strips = [strip.take(row) for strip in _named(strips, "rows")]
    levels = [
        Strip(heading, heading, np.arange(width), level).take(column)
        for heading, level in zip(header.level_headings, header.levels, strict=True)
        if header.values
    ]
    strips = [
        strip.tidied(list(map(without_exponent, guide.relabelled(strip.texts, strip.name))))
        for strip in (*strips, *_named(levels, "columns"))
    ]
    return Labelled(strips, taken(figures, row * width + column), rows[row])


def _read_body(database: Database, table: Table, header: Header, guide: Guide) -> list[int]:
    """Fill the temporary table `written`, and return its columns of labels. Records are counted on the way."""
    texts = [f"c{place}" for place in range(len(table.top[0])) if table.type_of(place) == "VARCHAR"]
    is_filled = (
        f"trim(concat({', '.join(texts)}), {literal(SPACES)}) != ''" if len(texts) == len(table.top[0]) else "true"
    )
    table.copy(
        database,
        f"create or replace temp table body as from {table.body(database, header.rows, True)} where {is_filled}",
    )
    row = "(rowid + 1 - (select min(rowid) from body))::integer"
    if header.values:
        database.execute(
            f"create or replace temp view written as select *, {row} as source_row, {row} - 1 as rowid from body"
        )
        return list(header.labels)
    filters = {plain(name) for name in (*table.where, *guide.options.where)}
    known = {
        place: name
        for place, name in header.labels.items()
        if guide.stated_role(name) or role_of_heading(name) or plain(name) in filters
    }
    if not known:
        raise table.refusal("none of its headings is known. Add --column HEADING=ROLE, or --layout FILE.")
    if left_out := [name for place, name in header.labels.items() if name and place not in known]:
        table.note(f"Columns not loaded: {', '.join(left_out)}.")
    columns = ", ".join(f"c{place}" for place in known)
    database.execute(
        f"""
        create or replace temp table counted as
        select *, row_number() over (order by source_row) - 1 as rowid
        from (select {columns}, count(*) as records, min({row}) as source_row from body group by all);
        create or replace temp view written as from counted
        """
    )
    return list(known)


def _strip(database: Database, heading: str, query: str) -> Strip:
    """From a query of positions and texts, without making a Python string for each."""
    cells = f"({query}) as cells (position, cell)"
    database.execute(
        "create or replace temp table distinct_cells as "
        "select cell, (row_number() over (order by cell) - 1)::integer as code from (select distinct cell from "
        f"{cells})"
    )
    found = database.columns(
        f"select position, code from {cells} inner join distinct_cells on cells.cell is not distinct from "
        "distinct_cells.cell"
    )
    codes = np.empty(len(found["code"]), dtype=np.int32)
    codes[found["position"]] = found["code"]
    texts = database.columns("select coalesce(cell::varchar, '') as text from distinct_cells order by code")["text"]
    return Strip(heading, heading, codes, texts.tolist())


def _figures(database: Database, table: Table, header: Header) -> Strip | np.ndarray:
    columns = [f"c{place}" for place in header.values]
    if all(
        any(name in table.type_of(place) for name in NUMBER_TYPES)
        and "[" not in table.type_of(place)
        and table.type_of(place) != "INTERVAL"
        for place in header.values
    ):
        numbers = ", ".join(f"coalesce({column}::double, 'nan') as {column}" for column in columns or ["records"])
        return np.column_stack(list(database.columns(f"select {numbers} from written order by rowid").values())).ravel()
    cells = ", ".join(f"{column}::varchar" for column in columns)
    return _strip(
        database, "", f"select rowid * {len(columns)} + unnest(range({len(columns)})), unnest([{cells}]) from written"
    )


def _refuse_overflow(table: Table, header: Header, columns: list[int], strips: list[Strip], rows: Codes) -> None:
    """A figure beyond the last heading may be the rest of one that a separator cut in two."""
    last = max([*header.values, *(place for place, heading in header.labels.items() if heading)])
    for place, strip in zip(columns, strips, strict=True):
        if place > last and (stray := strip.where(list(are_figures(strip.texts))) & ~strip.is_blank).any():
            first = int(np.argmax(stray))
            raise table.refusal(
                f"{strip.texts[strip.codes[first]]!r} is in cell {place + 1}, and the header has {last + 1}. Mend the "
                "row, or give the column a heading.",
                rows[first],
            )


def _named(strips: list[Strip], stem: str) -> list[Strip]:
    """A strip with no heading, or with another's, is called by where it is."""
    headings = [strip.heading for strip in strips]
    unnamed = [place for place, heading in enumerate(headings) if not heading or headings.count(heading) > 1]
    names = {place: f"{stem}{number if number > 1 else ''}" for number, place in enumerate(unnamed, start=1)}
    return [replace(strip, name=names.get(place, strip.name)) for place, strip in enumerate(strips)]
