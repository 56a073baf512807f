"""Figures that cannot be added up: rates, and the functions of a life table."""

from collections.abc import Collection

import numpy as np

from ..vocabulary.members import OUTSIDE, UNKNOWN
from .cells import Cells


def keep_finest_rates(cells: Cells, roles: Collection[str]) -> None:
    """Keep the narrowest ages, and only the total of each axis that is not in `roles`."""
    for role in cells.others(*roles):
        is_whole = cells.is_whole(role)
        if is_whole.any():
            if not is_whole.all():
                cells.table.note(f"Of {role.rpartition(':')[2].replace('_', ' ')}, only the total is loaded.")
            cells.keep(is_whole)
        elif role not in ("birth_order", "sex"):
            raise cells.refusal(
                0, f"it has rates by {role.rpartition(':')[2]}, which cannot be added up. Load those of the total."
            )
        cells.drop_axis(role)
    cells.add_up()
    if "age" not in cells.axes:
        raise cells.table.refusal("it has no ages, and rates for all ages together are of no use to the model.")
    is_odd = np.any([cells.each(role, lambda member: member in (UNKNOWN, OUTSIDE)) for role in cells.axes], axis=0)
    is_odd |= cells.is_whole("age") | cells.is_whole("year")
    if is_odd.all():
        raise cells.table.refusal("it has no rates for a known year, region and age.")
    if is_odd.any():
        cells.table.note(
            f"{is_odd.sum():,} rate(s) for all ages or years, or for the unknown or non-residents, are left out."
        )
    cells.keep(~is_odd)
    ages = cells.present("age")
    for code, member in sorted(ages.items(), key=lambda item: len(item[1].atoms)):
        if parts := [other for other in ages if member.holds(ages[other])]:
            is_part, is_group = np.isin(cells.codes("age"), parts), cells.codes("age") == code
            has_parts = cells.any_in_group(cells.others("age"), is_part & cells.frame["value"].notna().to_numpy())
            has_group = cells.any_in_group(cells.others("age"), is_group)
            cells.keep(~(is_group & has_parts) & ~(is_part & has_group & ~has_parts))
