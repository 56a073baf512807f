"""Which way a table's migrants go."""

from dataclasses import replace
from pathlib import PurePath

import numpy as np

from ..formats.table import Table
from ..vocabulary.guide import Guide
from ..vocabulary.members import ABROAD, Member
from ..vocabulary.words import mentions
from .selection import Selection
from .strips import Strip

ENDS = ("origin", "destination")
FLOWS = {"immigration": "arrivals from abroad", "emigration": "departures abroad", "internal": "moves between regions"}


def with_region(table: Table, selection: Selection, guide: Guide) -> Selection:
    """For the other kinds: a table that names no region is the whole territory's."""
    for strip, role in zip(selection.labelled.strips, selection.roles, strict=True):
        if role in ENDS:
            raise table.refusal(
                f'it has a column {strip.name}, as migration does. Add --column "{strip.name}=region", or =sum.'
            )
    if "region" in selection.roles:
        return selection
    _check_whole_territory(table, selection, guide)
    return _with_strip(selection, "region", guide.places.root)


def with_both_ends(table: Table, selection: Selection, guide: Guide) -> Selection:
    """The selection with an origin and a destination, and no `region`."""
    roles, strips = selection.roles, selection.labelled.strips
    regions = [strip for strip, role in zip(strips, roles, strict=True) if role == "region"]
    ends = [end for end in ENDS if end in roles]
    if len(ends) == 2 or (ends and regions):
        if guide.options.flow:
            raise table.refusal("it gives both ends of each move. Leave out --flow.")
        other = "other" if len(ends) == 2 else ENDS[1 - ENDS.index(ends[0])]
        return replace(selection, roles=[other if role == "region" else role for role in roles])
    if len(regions) == 2 and _are_crossed(regions, guide):
        first, second = regions[0].name, regions[1].name
        which = (
            "the outer labels" if second.startswith("rows") else "the rows" if second.startswith("columns") else first
        )
        raise table.refusal(
            f"it has two axes of regions, {first} and {second}, and does not say which is the origin. If {which} are "
            f'the origins, add --column "{first}=origin"; if the destinations, --column "{first}=destination". In '
            "INE's table 24379 as it is first shown they are the destinations, whatever the order in its title."
        )

    if not regions and not ends:
        _check_whole_territory(table, selection, guide)
    return _with_flow(table, selection, guide, regions, ends)


def _with_flow(table: Table, selection: Selection, guide: Guide, regions: list[Strip], ends: list[str]) -> Selection:
    """For a table with regions at one end at most. The flow says what the other is."""
    said = _flows_named(table, selection, guide)
    if "internal" in said:
        flow = guide.options.flow or (None if "abroad" in said else "internal")
    else:
        flow = guide.options.flow or (min(ways) if len(ways := set(said) - {"abroad"}) == 1 else None)
    if flow is None:
        raise table.refusal(
            "it does not say which migration it counts. Add --flow immigration, emigration or internal."
        )
    if not guide.options.flow:
        table.note(f"By its title or name, it counts {FLOWS[flow]}. If not, add --flow.")
    sides = {
        "destination" if name == "immigration" else "origin"
        for name in (flow, *(said if flow == "internal" else ()))
        if name in ("immigration", "emigration")
    }
    if flow != "internal" and ends and ends != [*sides]:
        raise table.refusal(
            f"it counts {FLOWS[flow]} by {ends[0]}, which is abroad. Add --column HEADING=sum for that column."
        )
    if regions and len(sides) != 1:
        name = regions[0].name
        raise table.refusal(
            f'it does not say which end of the moves {name} is. Add --column "{name}=origin" or =destination.'
        )
    selection = replace(selection, roles=[min(sides) if role == "region" else role for role in selection.roles])
    for end in ENDS:
        if flow != "internal" and end not in sides:
            selection = _with_strip(selection, end, ABROAD)
        elif end not in selection.roles:
            selection = _with_strip(selection, end, guide.places.root)
    return selection


def _flows_named(table: Table, selection: Selection, guide: Guide) -> list[str]:
    said = mentions("flows", selection.context)
    if said in ([], ["abroad"]):
        said += mentions("flows", PurePath(table.name).name)
    if "other_level" in said and guide.options.flow in (None, "internal"):
        raise table.refusal("it counts moves between communities or towns. Load those between the finest regions.")
    return [name for name in said if name != "other_level"]


def _are_crossed(strips: list[Strip], guide: Guide) -> bool:
    """Whether they are the two ends of moves, rather than an area and its parts, or a code and its name."""
    pairs = np.unique(np.column_stack([strip.codes for strip in strips]), axis=0)
    first, second = (guide.places.recognise(strip.texts, strip.heading, "provinces") for strip in strips)

    def are_apart(one: Member | None, other: Member | None) -> bool:
        return one is not None and other is not None and one.atoms.isdisjoint(other.atoms)

    return any(are_apart(first[left], second[right]) for left, right in pairs.tolist())


def _check_whole_territory(table: Table, selection: Selection, guide: Guide) -> None:
    places = guide.places
    if named := places.named_in(selection.context):
        raise table.refusal(
            f"it has no column of regions, and its title names {places.regions[named[0]].name}. Add --fill "
            f"region={named[0]}, or --fill region={places.root} if it is for the whole territory."
        )
    table.note(f"It names no region, so it is for the whole territory, {places.root}. If not, add --fill region=CODE.")


def _with_strip(selection: Selection, role: str, text: str) -> Selection:
    labelled = selection.labelled
    strip = Strip("(implied)", role, np.zeros(len(labelled.rows), dtype=np.int32), [text])
    return replace(
        selection, labelled=replace(labelled, strips=[*labelled.strips, strip]), roles=[*selection.roles, role]
    )
