"""The steps from a table as it is written to the rows, control totals and counted events of one kind."""

from dataclasses import dataclass, field
from typing import cast

import numpy as np
import pandas as pd

from ....projector.ungrouping import Pattern
from ....warehouse.database import Database
from ..formats.table import Table
from ..vocabulary.guide import Guide
from ..vocabulary.members import Retired
from ..vocabulary.words import AmbiguousError, mentions, plain
from . import counted, gaps, narrowing, rows, single_ages, statuses, subsets, totals, units
from .axes import HOME_VALUES, AxisBuilder
from .cells import Cells
from .eurostat import unpacked
from .figures import read_figures
from .flows import with_both_ends, with_region
from .header import HeaderSearch
from .life_tables import life_table_rows
from .rates import keep_finest_rates
from .repeats import drop_other_axes, refuse_duplicates
from .roles import TIDY, tidy_name
from .selection import Selection, select
from .unfolding import unfold

REQUIRED = {
    "population": ("date", "region", "sex", "age"),
    "births": ("year", "region", "age"),
    "deaths": ("year", "region", "sex", "age"),
    "life_table": ("year", "region", "sex", "age", "measure"),
    "migration": ("year", "origin", "destination", "sex", "age"),
}
"""The axes of each kind that is a statistical table."""
OPTIONAL = {
    "population": ("birthplace",),
    "births": ("month", "sex", "birthplace", "birth_order"),
    "deaths": ("month", "birth_year"),
    "life_table": (),
    "migration": ("birth_year", "birthplace", "nationality"),
}
STORED_NAMES = {
    "population": {"value": "population"},
    "births": {"value": "births", "age": "mother_age", "birthplace": "mother_birthplace"},
    "deaths": {"value": "deaths"},
    "migration": {"value": "migrants"},
}


@dataclass(frozen=True)
class Tabulated:
    rows: pd.DataFrame
    """In the columns of the kind's raw table."""
    controls: pd.DataFrame
    """In the columns of `raw.controls`."""
    totals: dict[str, float]
    description: list[str]
    counted: pd.DataFrame = field(default_factory=pd.DataFrame)
    """In the columns of `raw.counted_events`."""


def tabulate(database: Database, kind: str, table: Table, guide: Guide) -> Tabulated:
    try:
        cells, selection, description = _read(database, kind, table, guide)
        if kind == "life_table":
            return _life_tables(cells, selection, guide, description)
        unit = units.unit_of_counts(cells, kind, selection.context, guide)
        if unit.is_rate:
            return _fertility_rates(cells, unit, description, guide)
        return _counts(cells, kind, unit, selection, guide, description)
    except AmbiguousError as error:
        raise table.refusal(str(error)) from None


def _read(database: Database, kind: str, table: Table, guide: Guide) -> tuple[Cells, Selection, list[str]]:
    """The table's cells, with their figures as they are written."""
    table.counts_records = guide.options.unit == "records" or (table.counts_records and not _has_counts(table, kind))
    header = HeaderSearch(table, kind, guide).find(table.counts_records)
    table.has_own_headings = all(tidy_name(heading) in TIDY for heading in header.labels.values() if heading) and any(
        header.labels.values()
    )
    labelled = unpacked(table, unfold(database, table, header, guide))
    selection = select(table, labelled, f"{header.title}\n{table.footer}", guide)
    if "period" not in selection.roles:
        example = "date=2012-01-01" if kind == "population" else "year=2012"
        raise table.refusal(
            "it has no column of years or dates. Name it with --column HEADING=period, or add one like --fill "
            f"{example}."
        )
    subsets.refuse_subset_columns(table, selection, guide)
    selection = (with_both_ends if kind == "migration" else with_region)(table, selection, guide)
    builder = AxisBuilder(table, kind, selection, guide)
    cells = builder.build()
    cells.frame["place"] = np.arange(len(cells.frame))
    statuses.read_statuses(cells, selection)
    units.refuse_another_subject(cells, kind, selection.context, guide)
    drop_other_axes(cells)
    read_figures(cells, selection.labelled.figures, guide, is_additive=kind != "life_table")
    if table.counts_records:
        cells.add_up()
    statuses.keep_most_final(cells)
    refuse_duplicates(cells, guide)
    statuses.note_statuses(cells, ~counted.is_counted(cells))
    for role in cells.axes.keys() & {*HOME_VALUES, "birth_order", "sex"} if kind != "life_table" else ():
        subsets.refuse_subset_labels(cells, role in (*REQUIRED[kind], *OPTIONAL[kind]), role, guide)
    title = " | ".join(" ".join(line.split()) for line in selection.context.splitlines() if line.strip())
    figures = (
        "Each row is one person" if table.counts_records else f"The figures are in {len(header.values):,} column(s)"
    )
    return (
        cells,
        selection,
        [*([f"Title and shared labels: {title[:400]}"] if title else []), *builder.description, figures],
    )


def _has_counts(table: Table, kind: str) -> bool:
    """Whether a layout names a column of figures."""
    return bool({STORED_NAMES.get(kind, {}).get("value"), "value", "qx", "mx", "lx"} & set(table.top[0]))


def _counts(
    cells: Cells, kind: str, unit: units.Unit, selection: Selection, guide: Guide, description: list[str]
) -> Tabulated:
    if kind == "population" and "projection" in mentions("remarks", selection.context):
        _keep_base_of_projection(cells, selection, guide)
    is_age_reached = selection.is_age_reached and kind != "population"
    if "birth_year" in cells.axes and "age" not in cells.axes:
        narrowing.ages_from_birth_years(cells)
        is_age_reached = kind != "population"
    if kind == "migration":
        gaps.fill_stayers(cells)
    printed = _printed_totals(cells)
    totals.report(cells, totals.reconcile(cells, guide), guide)
    for role in cells.places:
        subsets.check_bare_total(cells, role, selection.context, guide)
    if cells.is_whole(cells.period).all():
        raise cells.refusal(0, "it has figures only for all periods together.")
    cells.keep(~cells.is_whole(cells.period))
    counted.check_weeks(cells)
    gaps.settle_missing(cells, guide)
    cells.frame["value"] *= unit.factor
    is_counted, is_yearly = _uses(cells, kind)
    sums = {
        period: printed.get(period, total / unit.factor) * unit.factor
        for period, total in rows.period_totals(cells.part(is_counted | is_yearly)).items()
    }
    stored = controls = events = pd.DataFrame()
    if is_counted.any():
        parts = cells.part(is_counted).quiet() if is_yearly.all() else cells.part(is_counted)
        events = counted.counted_frame(parts, kind, is_age_reached, guide)
        cells.table.note(counted.summary(parts))
    if is_yearly.any():
        are_counted = bool(is_counted[is_yearly].all())
        table = cells.table
        cells.keep(is_yearly)
        years = cells.quiet() if are_counted and not is_yearly.all() else cells
        outside = _settle_years(years, kind, guide)
        years.table = table
        stored, controls = _yearly_frames(years, outside, kind, are_counted, is_age_reached)
    return Tabulated(stored, controls, sums, description, events)


def _uses(cells: Cells, kind: str) -> tuple[np.ndarray, np.ndarray]:
    """Which figures are counted events, and which go into the kind's own table or the control totals. Many do both."""
    keeps_months = "month" in OPTIONAL[kind]
    is_counted, is_yearly = counted.is_counted(cells), ~narrowing.left_out_of_years(cells, keeps_months)
    is_lost = ~is_counted & ~is_yearly
    if is_lost.all():
        raise cells.refusal(
            0, f"it has only a part of {cells.periods(is_lost)}, and such figures are stored by whole years."
        )
    if is_lost.any():
        cells.table.note(f"It has only a part of {cells.periods(is_lost)}, which is left out.")
    if (is_added := is_counted & is_yearly & narrowing.is_added_up(cells, keeps_months)).any():
        cells.table.note(f"Its figures of {cells.periods(is_added)} are also added up to years.")
    return is_counted, is_yearly


def _settle_years(cells: Cells, kind: str, guide: Guide) -> Cells:
    """Leave the periods, regions and people that the kind's own table holds. Returns the non-residents."""
    narrowing.follow_crosswalk(cells, guide)
    narrowing.add_up_years(cells, "month" in OPTIONAL[kind])
    narrowing.narrow(cells, (*REQUIRED[kind], *OPTIONAL[kind]))
    if kind == "migration":
        gaps.set_aside_stayers(cells)
    outside = gaps.set_aside_outsiders(cells)
    for role in outside.others(outside.period, "region", "sex"):
        outside.drop_axis(role)
    gaps.settle_unknown(cells, guide)
    narrowing.even_out(cells, OPTIONAL[kind], [cells.period, *cells.places])
    if "age" in cells.axes:
        single_ages.refuse_overlaps(cells)
    return outside


def _yearly_frames(
    cells: Cells, outside: Cells, kind: str, are_counted: bool, is_age_reached: bool
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows of the kind's own table, and the control totals."""
    is_coarse = single_ages.too_coarse(cells, kind, are_counted)
    controls = pd.concat([rows.control_frame(part, "count") for part in (cells.part(is_coarse), outside)])
    if is_coarse.all():
        return pd.DataFrame(), controls
    cells.keep(~is_coarse)
    single_ages.refuse_hidden_open_age(cells)
    single_ages.ungroup_ages(cells, cast("Pattern", kind))
    if is_age_reached:
        single_ages.complete_reached_ages(cells, "birth_year" in OPTIONAL[kind])
    stored = rows.stored_frame(cells).drop(columns="last_age").rename(columns={"first_age": "age"})
    return stored.rename(columns=STORED_NAMES[kind]), controls


def _printed_totals(cells: Cells) -> dict[str, float]:
    """The file's own figure for all of each period, where it has one."""
    roles = [role for role in cells.others(cells.period) if len(cells.present(role)) > 1]
    is_total = np.all([cells.frame["value"].notna(), *(cells.is_whole(role) for role in roles)], axis=0)
    return rows.period_totals(cells.part(is_total)) if is_total.any() else {}


def _keep_base_of_projection(cells: Cells, selection: Selection, guide: Guide) -> None:
    names = [
        plain(strip.name)
        for strip, role in zip(selection.labelled.strips, selection.roles, strict=True)
        if role == "period"
    ]
    dates = [member.value for member in cells.present("date").values() if member.value]
    if len(dates) > 1 and not any(plain(name) in names for name in guide.options.where):
        cells.table.note(
            f"It is a projection, so only its opening stock, of {min(dates)}, is loaded. For other dates, add --where."
        )
        cells.keep(cells.each("date", lambda member: member.value == min(dates)))


def _refuse_retired(cells: Cells) -> None:
    if (is_retired := cells.each("region", lambda member: isinstance(member.value, Retired))).any():
        first = int(np.argmax(is_retired))
        raise cells.refusal(
            first,
            f"{cells.describe(first, ['region'])} is retired, and rates cannot be added up by a crosswalk. Load the "
            "counts.",
        )


def _fertility_rates(cells: Cells, unit: units.Unit, description: list[str], guide: Guide) -> Tabulated:
    _refuse_retired(cells)
    keep_finest_rates(cells, REQUIRED["births"])
    gaps.settle_missing(cells, guide)
    single_ages.refuse_overlaps(cells)
    subsets.refuse_subset_of_ages(cells, guide)
    cells.frame["value"] *= unit.factor
    is_wide = cells.each(
        "age", lambda member: isinstance(member.value, tuple) and not single_ages.is_narrow(member, True)
    )
    if (is_bad := is_wide | (cells.frame["value"] > 1).to_numpy()).any():
        first = int(np.argmax(is_bad))
        fault = "is for too wide a group of ages" if is_wide[first] else "is over 1 per woman. Check it, and --unit"
        raise cells.refusal(first, f"the rate for {cells.describe(first)} {fault}.")
    territory = cells.part(cells.is_whole("region") | (len(cells.present("region")) == 1))
    years = territory.frame["year"].groupby(territory.groups(["year", "region"])).first()
    sums = {
        str(cells.axes["year"].members[year].value): tfr
        for year, tfr in zip(years, units.total_fertility(territory), strict=True)
    }
    cells.table.note(
        "Its rates are kept in ref.controls. They give births for the years and regions whose women are loaded."
    )
    return Tabulated(
        pd.DataFrame(),
        rows.control_frame(cells, "rate"),
        dict(sorted(sums.items())),
        [*description, "The totals are total fertility"],
    )


def _life_tables(cells: Cells, selection: Selection, guide: Guide, description: list[str]) -> Tabulated:
    _refuse_retired(cells)
    keep_finest_rates(cells, REQUIRED["life_table"])
    tables, controls = life_table_rows(cells, selection.context, guide)
    both = controls[controls["sex"].isna() & (controls["region"] == guide.places.root)].sort_values("year")
    sums = dict(zip(both["year"].astype(str), both["value"], strict=True))
    return Tabulated(tables, controls, sums, [*description, *["The totals are life expectancy at birth"] * bool(sums)])
