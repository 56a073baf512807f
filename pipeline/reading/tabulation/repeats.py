"""Axes of no known meaning, and figures that are given twice."""

import numpy as np

from ..vocabulary.guide import Guide
from .cells import WHOLE, Cells


def drop_other_axes(cells: Cells) -> None:
    """One that tells no two figures apart is a comment. Of one that does, only the total is loaded."""
    others = [role for role in cells.axes if role.startswith("other:")]
    if not others:
        return
    comments = []
    for role in others:
        name, is_total = role.removeprefix("other:"), cells.is_whole(role)
        if is_total.any() and not is_total.all() and _repeated(cells, cells.others(*others)).any():
            has_total = cells.any_in_group(cells.others(role), is_total)
            if has_total.all() or not _repeated(cells.part(~has_total), cells.others(role)).any():
                cells.table.note(f"Of {name}, only the total is loaded.")
                cells.keep(is_total | ~has_total)
                continue
        comments.append(name)
    is_repeat = _repeated(cells, cells.others(*others))
    if is_repeat.any() and not cells.table.counts_records and not _repeated(cells, list(cells.axes)).any():
        second = int(np.argmax(is_repeat))
        groups = cells.groups(cells.others(*others))
        first = int(np.argmax(groups == groups[second]))
        role = next(role for role in others if cells.codes(role)[first] != cells.codes(role)[second])
        name, labels = (
            role.removeprefix("other:"),
            [cells.axes[role].labels[code] for code in cells.codes(role)[[first, second]]],
        )
        raise cells.refusal(
            second,
            f'it is not known what {name} holds ({labels[0]!r}, {labels[1]!r}). Say so with --column "{name}=ROLE", '
            f'add them up with --column "{name}=sum", or choose with --where "{name}={labels[0]}".',
        )
    if comments:
        cells.table.note(f"Columns not loaded: {', '.join(comments)}.")
    for role in others:
        cells.drop_axis(role)


def refuse_duplicates(cells: Cells, guide: Guide) -> None:
    """A community and its only province may have one name, and then the same figures twice."""
    is_repeat = _repeated(cells, list(cells.axes))
    if not is_repeat.any():
        return
    groups, values = cells.groups(cells.axes), cells.frame["value"].to_numpy()
    firsts = np.unique(groups, return_index=True)[1][groups]
    is_twin = np.zeros(len(groups), dtype=bool)
    for role in cells.places:
        is_twin |= cells.each(role, lambda member: member.rank < WHOLE and guide.places.has_twin(member))
    is_twin &= np.isclose(values, values[firsts], equal_nan=True)
    if (is_repeat & ~is_twin).any():
        second = int(np.argmax(is_repeat & ~is_twin))
        raise cells.refusal(
            second,
            f"a duplicate of {cells.where_is(int(firsts[second]))} ({cells.describe(second)}). Add them up or remove "
            "one.",
        )
    cells.table.note(
        f"{is_repeat.sum():,} figure(s) of a community with one province are given twice, and loaded once."
    )
    cells.keep(~is_repeat)


def _repeated(cells: Cells, roles: list[str]) -> np.ndarray:
    """Groups are numbered in order, so a figure is a repeat unless its number is a new highest."""
    groups = cells.groups(roles)
    return np.diff(np.maximum.accumulate(groups), prepend=-1) == 0
