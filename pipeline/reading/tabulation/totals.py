"""Checking each total against its parts, and keeping only one of the two.

A total also tells what its missing parts are: zero if it leaves nothing for them, and the remainder if there is one.
"""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..vocabulary.ages import OLDEST, age_group
from ..vocabulary.countries import country_group
from ..vocabulary.guide import Guide
from ..vocabulary.members import OUTSIDE, Member, Retired, is_extra, single
from .axes import HOME_VALUES
from .cells import WHOLE, Cells, Derivation, amount
from .subsets import is_bare_total

LARGEST_MISMATCH = 0.01
"""Of a total. Beyond it, and beyond rounding, a table is refused."""
EXACT_SHARE = 0.95
"""A table whose totals agree exactly this often is not rounded, so a small remainder is real."""


@dataclass
class Audit:
    checked: int = 0
    mismatches: int = 0
    remainders: int = 0
    zeros: int = 0
    largest_rounding: float = 0.0
    worst_share: float = 0.0
    hint: str = ""
    worst: tuple[int, str] = (0, "")
    """The row and the description of the mismatch that is the largest share of its total."""


def reconcile(cells: Cells, guide: Guide) -> Audit:
    """Leave figures that do not overlap, except for an area beside regions that do not make up all of it in a year.

    `is_redundant` is left in the frame, and marks the figures of such an area that its regions do make up.
    """
    audit = Audit()
    cells.frame["is_redundant"] = False
    is_void = ~cells.any_in_group(cells.times, cells.frame["value"].notna().to_numpy()) & (len(cells.times) > 1)
    cells.frame["void_period"] = np.where(is_void, cells.groups(cells.times), -1) if is_void.any() else -1
    for role in cells.places:
        _check_areas(cells, role, audit)
    # Sex comes last, so that the larger totals fill what they can of each sex first.
    for role in sorted(cells.others(*cells.places), key=lambda role: role == "sex"):
        for parents in _levels(cells.present(role)):
            _reduce(cells, role, parents, guide, audit)
    _check_subtotals(cells, audit)
    del cells.frame["void_period"]
    drop_redundant_areas(cells, [cells.period])
    return audit


def drop_redundant_areas(cells: Cells, times: list[str]) -> None:
    """An area goes from each period in which its regions make up all of its figures."""
    is_redundant = cells.frame["is_redundant"].to_numpy()
    if is_redundant.any():
        cells.keep(cells.any_in_group([*times, *cells.places], ~is_redundant))


def report(cells: Cells, audit: Audit, guide: Guide) -> None:
    table, (row, worst) = cells.table, audit.worst
    if audit.mismatches:
        count = f"{audit.mismatches:,} of {audit.checked:,} total(s) do not match their parts"
        if audit.worst_share > LARGEST_MISMATCH and not guide.options.mismatch:
            raise table.refusal(
                f"{worst}. In all, {count}.{audit.hint} Correct the file, or add --mismatch parts to load the parts.",
                row,
            )
        table.note(f"{count}, which are what is loaded. The worst is in {table.locate(row)}: {worst}.")
    elif audit.checked:
        rounding = f", with differences of up to {amount(audit.largest_rounding)} that rounding explains"
        table.note(f"{audit.checked:,} total(s) match their parts{rounding * (audit.largest_rounding >= 0.01)}.")
    if audit.zeros:
        table.note(f"{audit.zeros:,} missing figure(s) are zero, since their totals leave nothing for them.")
    if audit.remainders:
        table.note(f"{audit.remainders:,} figure(s) that it does not give are what their totals leave.")


def _levels(members: dict[int, Member]) -> list[list[int]]:
    """The members that hold others, the smallest first. None holds another of its own level."""
    depths: dict[int, int] = {}
    for code, member in sorted(members.items(), key=lambda item: (len(item[1].atoms), item[1].rank)):
        is_group = len(member.atoms) > 1 or member.rank
        depths[code] = (
            1 + max((depth for other, depth in depths.items() if member.holds(members[other])), default=-1)
            if is_group
            else 0
        )
    return [
        [code for code in depths if depths[code] == level] for level in range(1, max(depths.values(), default=0) + 1)
    ]


def _uncovered(parent: Member, parts: list[Member]) -> frozenset[Hashable]:
    covered = {heir for part in parts if isinstance(part.value, Retired) for heir, _ in part.value.heirs}
    return frozenset(
        atom for atom in parent.atoms.difference(covered, *(part.atoms for part in parts)) if not is_extra(atom)
    )


class _Comparison:
    """Totals beside the sums of their parts. `pairs` has the position in the frame of each `part` and its `total`."""

    def __init__(self, cells: Cells, pairs: pd.DataFrame) -> None:
        self.cells, self.parts = cells, pairs["part"].to_numpy()
        self.totals, self.owners = np.unique(pairs["total"].to_numpy(), return_inverse=True)
        values = cells.frame["value"].to_numpy()
        self.is_missing = np.isnan(values[self.parts])
        self.total, self.sum = values[self.totals], self.over_parts(np.nan_to_num(values[self.parts]))
        self.missing = self.over_parts(self.is_missing)
        self.left = self.total - self.sum
        halves, own = _half_units(values[self.parts]), _half_units(self.total)
        self.noise = 1e-9 * self.total + 1e-9
        # Rounding errors add up like independent ones, and never to more than their sum.
        self.slack = (
            np.minimum(self.over_parts(halves) + own, 4 * np.sqrt(self.over_parts(halves**2) + own**2)) + self.noise
        )

    def over_parts(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.owners, values, len(self.totals))

    def settle(self, audit: Audit, is_partial: np.ndarray) -> np.ndarray:
        """Check the totals, and fill the missing parts that they tell. Returns which have nothing left to explain."""
        is_full = ~np.isnan(self.total) & (self.missing == 0) & ~is_partial
        informative = np.abs(self.left[is_full & (self.total > 0)]) <= self.noise[is_full & (self.total > 0)]
        is_exact = informative.sum() >= EXACT_SHARE * len(informative)
        is_spent = (self.left <= (self.noise if is_exact else self.slack)) & (self.missing > 0)
        has_remainder = (self.left > 0) & ~is_spent & (self.missing == 1) & ~is_partial
        is_wrong = (self.left < -self.slack) | (is_full & (self.left > self.slack))
        self._record(audit, is_full | is_wrong, is_wrong)

        filled = self.is_missing & (is_spent | has_remainder)[self.owners]
        # A week or month with no figures at all is not yet counted, though the year's total so far leaves it nothing.
        voids = self.cells.frame["void_period"].to_numpy()[self.parts]
        filled &= (voids < 0) | np.isin(voids, voids[filled & has_remainder[self.owners]])
        frame, parts, owners = self.cells.frame, self.parts[filled], self.owners[filled]
        statuses = frame["status"].to_numpy()
        frame.loc[parts, "status"] = np.maximum(statuses[parts], statuses[self.totals[owners]])
        frame.loc[parts, "value"] = np.where(has_remainder, self.left, 0)[owners]
        frame.loc[parts[has_remainder[owners]], "derivation"] = Derivation.REMAINDER
        remainders = len(np.unique(parts[has_remainder[owners]]))
        audit.remainders, audit.zeros = audit.remainders + remainders, audit.zeros + len(np.unique(parts)) - remainders
        return is_full | is_spent | has_remainder

    def _record(self, audit: Audit, is_checked: np.ndarray, is_wrong: np.ndarray) -> None:
        audit.checked += int(is_checked.sum())
        audit.mismatches += int(is_wrong.sum())
        audit.largest_rounding = float(np.abs(self.left[is_checked & ~is_wrong]).max(initial=audit.largest_rounding))
        shares = np.where(is_wrong, np.abs(self.left) / np.maximum(self.total, 1e-9), 0)
        if shares.max(initial=0) > audit.worst_share:
            worst = int(np.argmax(shares))
            position, audit.worst_share = int(self.totals[worst]), shares[worst]
            audit.worst = (
                int(self.cells.frame["row"].iloc[position]),
                f"the total for {self.cells.describe(position)} is {amount(self.total[worst])}, and its parts add up "
                f"to {amount(self.sum[worst])}",
            )


def _half_units(values: np.ndarray) -> np.ndarray:
    """The most that rounding can have changed each figure, by its last digit."""
    halves = np.full(len(values), 5e-7)
    for decimals in range(5, -1, -1):
        halves[np.abs(np.round(values, decimals) - values) < 1e-9] = 0.5 * 10.0**-decimals
    return halves


def _pairs(cells: Cells, role: str, parts_of: dict[int, list[int]]) -> pd.DataFrame:
    links = pd.DataFrame(
        [(parent, part) for parent, parts in parts_of.items() for part in parts], columns=["parent", "code"]
    )
    figures = pd.DataFrame(
        {"group": cells.groups(cells.others(role)), "code": cells.codes(role), "part": np.arange(len(cells.frame))}
    )
    totals = figures[figures["code"].isin(list(parts_of))].set_axis(["group", "parent", "total"], axis="columns")
    return figures.merge(links).merge(totals)


def _check_areas(cells: Cells, role: str, audit: Audit) -> None:
    """An area is compared with its finest regions, or else its largest parts. It is marked, and stays for now."""
    members, parts_of, partial = cells.present(role), {}, []
    for code in (code for level in _levels(members) for code in level):
        inside = {other: member for other, member in members.items() if members[code].holds(member)}
        parts = {other: member for other, member in inside.items() if member.rank == 0}
        if _uncovered(members[code], list(parts.values())):
            areas = [member for member in inside.values() if member.rank]
            parts = {other: member for other, member in inside.items() if not any(area.holds(member) for area in areas)}
        parts_of[code] = list(parts)
        partial += [code] * bool(_uncovered(members[code], list(parts.values())))
    if not parts_of:
        return
    found = _Comparison(cells, _pairs(cells, role, parts_of))
    codes = cells.codes(role)[found.totals]
    for code in [code for code in partial if is_bare_total(cells.axes[role].labels[code])]:
        # A "Total" that equals the regions of the file is their subtotal, not the territory.
        is_known = (codes == code) & (found.total > 0) & (found.missing == 0)
        if is_known.any() and (np.abs(found.left) <= found.slack)[is_known].mean() > 0.5:
            partial.remove(code)
    is_partial = np.isin(codes, partial)
    is_settled = found.settle(audit, is_partial) | np.isnan(found.total)
    cells.frame.loc[found.totals[is_settled & ~is_partial], "is_redundant"] = True
    values = cells.frame["value"].to_numpy()
    outside = found.over_parts(np.nan_to_num(values[found.parts]) * cells.each(role, OUTSIDE.__eq__)[found.parts])
    cells.frame.loc[found.totals, "value"] = np.maximum(found.total - outside, 0)
    # An area's zero needs no rows of its regions.
    cells.frame.loc[np.isin(cells.codes(role), list(parts_of.keys() - partial)) & (values == 0), "is_redundant"] = True


def _reduce(cells: Cells, role: str, parents: list[int], guide: Guide, audit: Audit) -> None:
    axis = cells.axes[role]
    members = dict(enumerate(axis.members))
    parts_of = {code: [other for other, member in members.items() if members[code].holds(member)] for code in parents}
    rests, bounds, is_short = {}, [], False
    for code, parts in parts_of.items():
        atoms = _uncovered(members[code], [members[part] for part in parts])
        if atoms and any(
            atoms & other.atoms and not other.holds(members[code])
            for other in members.values()
            if other != members[code]
        ):
            bounds.append(code)
        elif atoms and (rest := _rest(role, members[code], atoms, guide)):
            rests[code] = axis.code(rest, f"the rest of {axis.labels[code]}")
        else:
            is_short = is_short or bool(atoms)
    found = _Comparison(cells, _pairs(cells, role, parts_of))
    codes = cells.codes(role)[found.totals]
    has_rest = np.isin(codes, list(rests))
    worst = audit.worst
    is_settled = found.settle(audit, has_rest | np.isin(codes, bounds))
    if audit.worst != worst and is_short:
        audit.hint = f" If it has only some of the labels of {role}, load their totals alone: --where HEADING=Total."

    # A total whose parts are all missing or zero stands in their place.
    stands = ~is_settled & (found.total > 0) & (found.sum == 0) & (found.missing > 0)
    is_rest = has_rest & (found.missing == 0) & (found.left > (found.slack if role == "age" else found.noise))
    rows = cells.frame.iloc[found.totals[is_rest]].assign(
        value=found.left[is_rest], derivation=np.int8(Derivation.REMAINDER)
    )
    rows[role] = rows[role].map(rests).astype(np.int32)
    audit.remainders += len(rows)
    audit.checked += int((has_rest & ~is_rest & (found.missing == 0) & (found.left >= -found.slack)).sum())
    is_kept = np.ones(len(cells.frame), dtype=bool)
    is_kept[found.totals[~stands]] = is_kept[found.parts[stands[found.owners]]] = False
    cells.keep(is_kept)
    cells.append(rows)


def _rest(role: str, parent: Member, atoms: frozenset[Hashable], guide: Guide) -> Member | None:
    """The member for what a total holds beyond its parts, where that is one thing."""
    if role in HOME_VALUES:
        rest = country_group(atoms, guide.home, HOME_VALUES[role])
        return rest if rest.value else Member(None, atoms)
    if role == "sex":
        return single(next(iter(atoms))) if len(atoms) == 1 else None
    if role != "age":
        return None
    ages = sorted(age for age in atoms if isinstance(age, int))
    is_run = ages[-1] - ages[0] + 1 == len(ages)
    return age_group(ages[0], ages[-1]) if is_run and (parent.rank < WHOLE or ages[-1] == OLDEST) else None


def _check_subtotals(cells: Cells, audit: Audit) -> None:
    """A row that is the total of several axes at once, as at the foot of a list, has no parts along any one."""
    wholes = {role: mask for role in cells.axes if (mask := cells.is_whole(role)).any() and not mask.all()}
    if len(wholes) < 2:
        return
    shapes = np.sum([mask.astype(np.int64) << place for place, mask in enumerate(wholes.values())], axis=0)
    is_kept = np.ones(len(shapes), dtype=bool)
    for shape in np.unique(shapes).tolist():
        roles = [role for place, role in enumerate(wholes) if shape >> place & 1]
        own = [role for role in roles if role not in cells.places]
        for added in (own, roles) if own else ():
            is_part = ~np.any([wholes[role] for role in added], axis=0)
            for role in set(added) - set(own):
                is_finest = cells.each(role, lambda member: member.rank == 0)
                is_part &= is_finest if is_finest.any() else True
            groups = pd.DataFrame({"group": cells.groups(cells.others(*added))}).reset_index()
            totals = groups[(shapes == shape) & is_kept].rename(columns={"index": "total"})
            found = _Comparison(cells, groups[is_part].rename(columns={"index": "part"}).merge(totals))
            found.settle(audit, np.zeros(len(found.totals), dtype=bool))
            is_kept[found.totals] = False
    cells.keep(is_kept)
