"""Showing a difference between runs, and a column's lineage."""

import json
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..errors import InputError
from ..outputs.summaries.layout import people, table
from . import console

if TYPE_CHECKING:
    from ..releasing.comparing import Difference
    from ..releasing.tracing import Lineage

PARTS = {
    "Change": "change",
    "Opening": "opening",
    "Births": "births",
    "Deaths": "deaths",
    "Immigration": "immigration",
    "Emigration": "emigration",
    "Moves in": "internal_in",
    "Moves out": "internal_out",
}


def print_difference(found: "Difference", level: int, areas: Sequence[str]) -> None:
    for code in set(areas) - {each.area for each in found.areas}:
        raise InputError(f"The two runs do not both have an area {code} on that date. See ref.regions.")
    (first, second), out = found.run_ids, console.output()
    out.print(f"From run {first} to run {second}", style="bold")
    lines = [f"{name}: {before or 'none'} -> {after or 'none'}" for name, (before, after) in found.facts.items()]
    lines += [f"setting {key}: {' -> '.join(map(json.dumps, values))}" for key, values in found.settings.items()]
    lines += [f"load {load} only in run {first}: {name}" for load, name in found.loads_removed.items()]
    lines += [f"load {load} only in run {second}: {name}" for load, name in found.loads_added.items()]
    for line in lines or ["The same loads, settings and version."]:
        out.print(f"  {line}")
    top = found.areas[0].level
    shown = [each for each in found.areas if (each.area in areas if areas else each.level <= top + level)]
    rows = [
        [
            each.name,
            people(each.first),
            people(each.second),
            *(people(getattr(each, name), "+") for name in PARTS.values()),
        ]
        for each in shown
    ]
    dates = [f"Run {run}, {day}" for run, day in zip(found.run_ids, found.dates, strict=True)]
    out.print()
    out.print(table(["Area", *dates, *PARTS], rows))
    out.print(f"Each part is its effect on the change: more deaths are negative. Flows count from {found.start_date}.")


def print_lineage(found: "Lineage") -> None:
    shown = set()

    def show(name: str, depth: int) -> None:
        is_repeat = name in shown and bool(found.sources[name])
        print(f"{'  ' * depth}{name}{' (as above)' * is_repeat}")
        shown.add(name)
        for source in () if is_repeat else found.sources[name]:
            show(source, depth + 1)

    show(found.column, 0)
    print(f"\nLoaded columns: {', '.join(found.raw_columns) or 'none'}")
