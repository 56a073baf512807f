"""From a table's own members to the ones that its kind stores."""

from collections.abc import Collection
from datetime import date

import numpy as np
import pandas as pd

from ....projector.axes import OPEN_AGE
from ..vocabulary.ages import ALL_AGES, OLDEST, age_group
from ..vocabulary.guide import Guide
from ..vocabulary.members import NOT_SPLIT, UNKNOWN, Member, Retired, single
from .axes import ALL_MONTHS, HOME_VALUES
from .cells import WHOLE, Axis, Cells, Derivation, amount


def follow_crosswalk(cells: Cells, guide: Guide) -> None:
    for role in cells.places:
        retired = {
            code: member.value for code, member in cells.present(role).items() if isinstance(member.value, Retired)
        }
        if not retired:
            continue
        heirs = pd.DataFrame(
            [
                (code, cells.axes[role].code(guide.places.member(heir)), share)
                for code, old in retired.items()
                for heir, share in old.heirs
            ],
            columns=[role, "heir", "share"],
        )
        moved = cells.frame.merge(heirs)
        moved[role], share = moved.pop("heir").astype(np.int32), moved.pop("share")
        moved["derivation"] = moved["derivation"].mask(share < 1, Derivation.SHARED)
        cells.table.note(
            f"Retired regions are mapped by the crosswalk: {', '.join(old.code for old in retired.values())}."
        )
        cells.keep(~np.isin(cells.codes(role), list(retired)))
        cells.append(moved.assign(value=moved["value"] * share))
        cells.add_up()


def ages_from_birth_years(cells: Cells) -> None:
    """For a table with no ages: the age on 1 January for a stock, and the age reached in the year for events."""
    if cells.period == "date" and not all(
        isinstance(each.value, date) and each.value.timetuple().tm_yday == 1 for each in cells.present("date").values()
    ):
        raise cells.table.refusal("it is by year of birth, which gives ages only on 1 January. Load the table by age.")
    years = cells.each(
        cells.period, lambda member: member.value.year - 1 if isinstance(member.value, date) else member.value or 0, int
    )
    born = cells.each("birth_year", lambda member: member.value if isinstance(member.value, int) else 0, int)
    ages, is_known = years - born, (born > 0) & (years > 0)
    if (is_bad := is_known & ((ages < 0) | (ages > OLDEST))).any():
        first = int(np.argmax(is_bad))
        raise cells.refusal(
            first, f"nobody can have {cells.describe(first, [cells.period, 'birth_year'])}. Remove the row."
        )
    cells.axes["age"] = axis = Axis()
    codes = np.array([axis.code(age_group(age, age), str(age)) for age in range(OLDEST + 1)], dtype=np.int32)
    cells.frame["age"] = codes[np.where(is_known, ages, 0)]
    cells.move("age", ~is_known, ALL_AGES)
    cells.move("age", cells.each("birth_year", UNKNOWN.__eq__), UNKNOWN)
    cells.drop_axis("birth_year")


def narrow(cells: Cells, roles: Collection[str]) -> None:
    """Add up the axes that are not in `roles`, and on the others, the members that are stored as one."""
    is_due = False
    for role in cells.others(*roles):
        if len(cells.present(role)) > 1:
            cells.table.note(f"Its figures are added up over {role.rpartition(':')[2].replace('_', ' ')}.")
        cells.drop_axis(role)
        is_due = True
    for role in HOME_VALUES.keys() & cells.axes.keys() | {"birth_order"} & cells.axes.keys():
        is_due |= cells.remap(role, lambda member: NOT_SPLIT if member.value is None else single(member.value))
    if "age" in cells.axes:
        spans = [member.value for member in cells.present("age").values() if member != UNKNOWN]
        top = min((first for first, last in spans if first < OPEN_AGE <= last < OLDEST), default=OPEN_AGE)

        def folded(member: Member) -> Member:
            return age_group(top, OLDEST) if member != UNKNOWN and member.value[0] >= top else member

        is_due |= cells.remap("age", folded)
    if is_due:
        cells.add_up()


def even_out(cells: Cells, optional: Collection[str], block: list[str]) -> None:
    """Within a block, an axis splits every figure or none. A total of zero beside split figures says nothing."""
    for role in [role for role in cells.axes if role in (*optional, "sex", "age")]:
        is_whole = cells.is_whole(role)
        if is_whole.all() or not is_whole.any():
            continue
        cells.keep(~(is_whole & (cells.frame["value"].to_numpy() == 0) & cells.any_in_group(block, ~is_whole)))
        is_whole = cells.is_whole(role)
        is_mixed = cells.any_in_group(block, is_whole) & cells.any_in_group(block, ~is_whole)
        if role in optional and is_mixed.any():
            first = int(np.argmax(is_mixed & is_whole))
            people = amount(cells.frame["value"].to_numpy()[is_mixed & is_whole].sum())
            cells.table.note(
                f"{people} have no {role.replace('_', ' ')}, the first in {cells.where_is(first)}. The other figures "
                "of "
                "their periods and regions are loaded without it too."
            )
            cells.move(role, is_mixed, cells.axes[role].members[cells.codes(role)[first]])
            cells.add_up()


def left_out_of_years(cells: Cells, keeps_months: bool) -> np.ndarray:
    """The weeks, and the parts that would be added up to a year and do not make up all of it."""
    if "week" in cells.axes:
        return ~cells.is_whole("week")
    if "month" not in cells.axes or cells.table.counts_records:
        return np.zeros(len(cells.frame), dtype=bool)
    months = np.array([[month in member.atoms for month in range(1, 13)] for member in cells.axes["month"].members])
    is_whole_year = np.all(
        [cells.any_in_group(["year"], months[cells.codes("month"), month]) for month in range(12)], axis=0
    )
    return is_added_up(cells, keeps_months) & ~is_whole_year


def add_up_years(cells: Cells, keeps_months: bool) -> None:
    """Quarters and half-years, or months where they are not stored, become years."""
    if (is_added := is_added_up(cells, keeps_months)).any():
        cells.move("month", is_added, ALL_MONTHS)
        cells.add_up()


def is_added_up(cells: Cells, keeps_months: bool) -> np.ndarray:
    if "month" not in cells.axes:
        return np.zeros(len(cells.frame), dtype=bool)
    is_part = cells.each("month", lambda member: member.rank < WHOLE and (member.value is None or not keeps_months))
    return cells.any_in_group(["year"], is_part)
