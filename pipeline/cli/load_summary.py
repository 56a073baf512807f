"""Showing loads."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..outputs.summaries.layout import people, table
from . import console

if TYPE_CHECKING:
    from ..loading.storing import Load

HEADINGS = ["Load", "Kind", "File", "Rows", "Derived", "Controls"]


def print_loads(loads: Sequence["Load"], dry_run: bool) -> None:
    output = console.output()
    if not loads:
        output.print("Everything is loaded already.")
        return
    if not dry_run:
        headings = _headings(loads)
        rows = [[*_cells(load)[: len(headings)], *_latest_total(load)] for load in loads]
        output.print(table([*headings, "Latest", "Its total"], rows, left=(1, 2, len(headings))))
        _print_notes(loads)
        return
    for load in loads:
        output.print(f"{load.file_name}, as {load.kind}", style="bold")
        counts = f"It gives {load.row_count:,} row(s), {load.derived_count:,} of them derived"
        counts += f", and {load.control_count:,} control total(s)"
        if load.counted_count:
            counted = f"It gives {load.counted_count:,} counted figure(s)"
            has_others = load.row_count or load.control_count
            counts = counts.replace("It gives", f"{counted}; and") if has_others else counted
        for line in (*load.reading, counts, *(f"Note: {note}" for note in load.notes)):
            output.print(f"  {line}")
        if load.totals:
            output.print(
                table(["Period", "Total"], [[period, _figure(total)] for period, total in load.totals.items()])
            )
    output.print("This was a dry run. Nothing was loaded.")


def print_history(loads: Sequence["Load"], with_notes: bool = False) -> None:
    headings = _headings(loads)
    width = len(headings)
    rows = [
        [*_cells(load)[:width], f"{load.loaded_at:%Y-%m-%d %H:%M}", "withdrawn" if load.is_withdrawn else "in force"]
        for load in loads
    ]
    history = table([*headings, "Loaded (UTC)", "State"], rows, left=(1, 2, width, width + 1))
    console.output().print(history if rows else "There are no loads yet.")
    if with_notes:
        _print_notes(loads)


def _headings(loads: Sequence["Load"]) -> list[str]:
    return [*HEADINGS, *["Counted"] * any(load.counted_count for load in loads)]


def _cells(load: "Load") -> list[str]:
    counts = (load.row_count, load.derived_count, load.control_count, load.counted_count)
    return [str(load.load_id), load.kind, load.file_name, *(f"{count:,}" for count in counts)]


def _latest_total(load: "Load") -> list[str]:
    return [(period := max(load.totals)), _figure(load.totals[period])] if load.totals else ["", ""]


def _figure(total: float) -> str:
    return people(total) if total >= 1000 else f"{total:.6f}".rstrip("0").rstrip(".")


def _print_notes(loads: Sequence["Load"]) -> None:
    for load in loads:
        for note in load.notes:
            console.tell(load.file_name, note, "yellow")
