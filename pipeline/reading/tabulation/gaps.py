"""Figures that are missing, and people whose age, sex or region is not known or who are outside."""

import numpy as np

from ..vocabulary.ages import ALL_AGES
from ..vocabulary.guide import Guide
from ..vocabulary.members import NOT_SPLIT, OUTSIDE, UNKNOWN
from .cells import WHOLE, Cells, Derivation, amount


def settle_missing(cells: Cells, guide: Guide) -> None:
    """A period with no figures is left out. Any other missing figure needs the user's word."""
    is_missing = cells.frame["value"].isna().to_numpy()
    if not is_missing.any():
        return
    if is_missing.all():
        raise cells.refusal(0, "all of its figures are missing.")
    period = cells.times
    is_extra = np.any(
        [
            cells.each(role, lambda member: member in (UNKNOWN, OUTSIDE))
            for role in cells.others("origin", "destination")
        ],
        axis=0,
    )
    has_figures = cells.any_in_group(period, ~is_missing)
    is_dated = np.all([~cells.each(role, UNKNOWN.__eq__) for role in period], axis=0)
    if (is_void := ~has_figures & is_dated).any():
        cells.table.note(f"It has no figures for {cells.parts_of_years(is_void)}.")
    # An area, or all the finest regions at once, may be missing where another level is given.
    ranks = np.sum([cells.each(role, lambda member: member.rank > 0) for role in cells.places], axis=0)
    is_finest_given = cells.any_in_group(period, ~is_missing & ~is_extra & (ranks == 0))
    has_figures &= np.where(ranks > 0, cells.any_in_group([*period, *cells.places], ~is_missing), is_finest_given)
    cells.keep(~is_missing | (has_figures & ~is_extra))

    is_missing = cells.frame["value"].isna().to_numpy()
    if not is_missing.any():
        return
    if guide.options.missing == "zero":
        cells.table.note(f"{is_missing.sum():,} missing figure(s) are read as zero.")
        cells.frame["value"] = cells.frame["value"].fillna(0)
        return
    is_spoilt = cells.any_in_group(period, is_missing)
    if guide.options.missing == "skip" and not is_spoilt.all():
        cells.table.note(f"Left out for their missing figures: {cells.parts_of_years(is_spoilt)}.")
        cells.keep(~is_spoilt)
        return
    first = int(np.argmax(is_missing))
    skip = "" if is_spoilt.all() else f", or --missing skip to leave out {cells.parts_of_years(is_spoilt)}"
    raise cells.refusal(
        first,
        f"the figure for {cells.describe(first)} is missing, and no total tells it ({is_missing.sum():,} such in all). "
        f"Fill it in, or add --missing zero if nobody is meant{skip}.",
    )


def staying(cells: Cells) -> np.ndarray:
    """Which figures of migration have one finest region, or abroad, at both ends."""
    origin, destination = (
        cells.each(end, lambda member: hash(member.value) if member.rank == 0 and member != UNKNOWN else 0, np.int64)
        for end in ("origin", "destination")
    )
    return (origin == destination) & (origin != 0)


def fill_stayers(cells: Cells) -> None:
    """A matrix of moves may leave its diagonal blank."""
    values = cells.frame["value"]
    has_figures = cells.any_in_group(cells.times, values.notna().to_numpy())
    cells.frame["value"] = values.mask(staying(cells) & values.isna() & has_figures, 0)


def set_aside_stayers(cells: Cells) -> None:
    is_staying = staying(cells)
    people = cells.frame["value"].to_numpy()[is_staying].sum()
    if is_staying.all():
        raise cells.refusal(
            0,
            f"origin and destination are both {cells.axes['origin'].labels[cells.codes('origin')[0]]}, as in every "
            "row. No move is between regions.",
        )
    if people:
        cells.table.note(f"{amount(people)} move(s) within a region are set aside.")
    cells.keep(~is_staying)


def set_aside_outsiders(cells: Cells) -> Cells:
    """Returns the non-residents' figures."""
    is_outside = (
        cells.each("region", OUTSIDE.__eq__) if "region" in cells.axes else np.zeros(len(cells.frame), dtype=bool)
    )
    outside = cells.part(is_outside)
    if is_outside.all():
        raise cells.refusal(0, "all of its figures are for non-residents.")
    if is_outside.any():
        cells.table.note(
            f"{amount(outside.frame['value'].sum())} non-resident(s) are set aside, and kept in ref.controls."
        )
    cells.keep(~is_outside)
    return outside


def settle_unknown(cells: Cells, guide: Guide) -> None:
    """People with something unknown are shared out like those who have it known and agree with them on the rest."""
    for role in list(cells.axes):
        if UNKNOWN not in cells.axes[role].members:
            continue
        is_unknown = cells.each(role, UNKNOWN.__eq__)
        unknown = cells.part(is_unknown & (cells.frame["value"].to_numpy() > 0))
        people = f"{amount(unknown.frame['value'].sum())} of unknown {role.replace('_', ' ')}"
        cells.keep(~is_unknown)
        if unknown.frame.empty:
            continue
        if guide.options.unknown == "aside":
            cells.table.note(f"{people} are set aside.")
            continue
        cells.table.note(f"{people} are shared out in proportion to the known. To leave them out, add --unknown aside.")
        _share_out(cells, unknown, role, guide)
        cells.add_up()
    if cells.frame.empty:
        raise cells.table.refusal("nothing is left once the unknown are set aside.")


def _share_out(cells: Cells, unknown: Cells, role: str, guide: Guide) -> None:
    """Where nobody agrees on all the rest, those of the same period and sex serve, and then those of the period."""
    taken = [role, "birth_year"] if role == "age" and "birth_year" in cells.axes else [role]
    is_donor = (cells.frame["value"].to_numpy() > 0) & ~cells.is_whole(role)
    if role in cells.places:
        ranks = cells.each(role, lambda member: member.rank, int)
        is_donor &= ~cells.each(role, OUTSIDE.__eq__) if role == "region" else True
        is_donor &= ranks == ranks[is_donor].min(initial=WHOLE)
    donors, left = cells.frame[is_donor], unknown.frame
    # A birth year must stay with its age, and one end of a move with the other.
    tied = {"birth_year": ["age"], "origin": ["destination"], "destination": ["origin"]}.get(role, [])
    least = [cells.period, *(other for other in tied if other in cells.axes)]
    for keys in (cells.others(*taken), [*least, *({"sex"} & cells.axes.keys() - {role})], least):
        shares = donors.groupby([*keys, *taken], as_index=False).agg(share=("value", "sum"))
        shares["share"] /= shares.groupby(keys)["share"].transform("sum")
        shared = left.drop(columns=taken).merge(shares, on=keys)
        cells.append(shared.assign(value=shared["value"] * shared.pop("share"), derivation=np.int8(Derivation.SHARED)))
        left = left[
            left.merge(shares[keys].drop_duplicates(), how="left", indicator=True)["_merge"].eq("left_only").to_numpy()
        ]
    if len(left) and role in cells.places:
        raise cells.table.refusal(
            f"its {role} is unknown, and no row shows how to share it out. Add --unknown aside.", left["row"].iloc[0]
        )
    cells.append(left.assign(**{role: np.int32(cells.axes[role].code(ALL_AGES if role == "age" else NOT_SPLIT))}))
