"""A table's figures, each with a member of every axis."""

from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...errors import InputError
from ..formats.table import Table
from ..vocabulary.dates import Period
from ..vocabulary.members import Member
from ..vocabulary.statuses import Status

WHOLE = 1000
"""The rank of an axis's total."""


class Derivation(IntEnum):
    """How a stored figure came from the file's. Where several apply, the last here is kept."""

    NONE = 0
    REMAINDER = 1
    SHARED = 2
    SPLIT = 3
    UNGROUPED = 4


@dataclass
class Axis:
    members: list[Member] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    """How the file first wrote each."""
    _codes: dict[Member, int] = field(default_factory=dict)

    def code(self, member: Member, label: str = "") -> int:
        if member not in self._codes:
            self._codes[member] = len(self.members)
            self.members.append(member)
            self.labels.append(label or str(member.value or "total"))
        return self._codes[member]


@dataclass
class Cells:
    table: Table
    axes: dict[str, Axis]
    frame: pd.DataFrame
    """Members' codes for each axis; `value`, NaN where missing; the file's `row`; `derivation`; and `status`."""

    @property
    def period(self) -> str:
        return "date" if "date" in self.axes else "year"

    @property
    def times(self) -> list[str]:
        """The period's axis, and that of the parts of a year if there is one. `month` also holds quarters."""
        return [self.period, *(role for role in ("month", "week") if role in self.axes)]

    @property
    def places(self) -> list[str]:
        return [role for role in ("origin", "destination", "region") if role in self.axes]

    def codes(self, role: str) -> NDArray[np.integer]:
        return self.frame[role].to_numpy()

    def present(self, role: str) -> dict[int, Member]:
        """The members that have figures, by code."""
        members = self.axes[role].members
        return {int(code): members[code] for code in np.flatnonzero(np.bincount(self.codes(role)))}

    def each(self, role: str, property_: Callable[[Member], object], dtype: type = bool) -> np.ndarray:
        """Something of each figure's member."""
        members = self.axes[role].members
        return np.fromiter(map(property_, members), dtype=dtype, count=len(members))[self.codes(role)]

    def is_whole(self, role: str) -> NDArray[np.bool_]:
        return self.each(role, lambda member: member.rank == WHOLE)

    def groups(self, roles: Iterable[str]) -> NDArray[np.int64]:
        """A number for each figure, the same for those that agree on these axes, counted from 0 in order."""
        key, size = np.zeros(len(self.frame), dtype=np.int64), 1
        for role in roles:
            if size * len(self.axes[role].members) > 1 << 62:
                key, size = pd.factorize(key)[0], len(key)
            key, size = key * len(self.axes[role].members) + self.codes(role), size * len(self.axes[role].members)
        return pd.factorize(key)[0]

    def others(self, *roles: str) -> list[str]:
        return [role for role in self.axes if role not in roles]

    def any_in_group(self, roles: Iterable[str], mask: np.ndarray) -> NDArray[np.bool_]:
        """For each figure, whether one that agrees with it on these axes is in the mask."""
        if not mask.any():
            return mask
        groups = self.groups(roles)
        return (np.bincount(groups, mask) > 0)[groups]

    def keep(self, mask: np.ndarray) -> None:
        if not mask.all():
            self.frame = self.frame[mask].reset_index(drop=True)

    def part(self, mask: np.ndarray) -> "Cells":
        return Cells(self.table, dict(self.axes), self.frame[mask].reset_index(drop=True))

    def quiet(self) -> "Cells":
        """The same figures, for steps whose notes have been given already."""
        table = copy(self.table)
        table.notes = []
        return Cells(table, dict(self.axes), self.frame.copy())

    def mark(self, statuses: np.ndarray) -> None:
        """Where a figure has a mark already, the less final one counts."""
        own = self.frame["status"].to_numpy()
        marked = np.where(statuses == Status.UNMARKED, own, np.maximum(own, statuses))
        self.frame["status"] = np.where(own == Status.UNMARKED, statuses, marked).astype(np.int8)

    def append(self, rows: pd.DataFrame) -> None:
        self.frame = pd.concat([self.frame, rows], ignore_index=True)

    def move(self, role: str, mask: np.ndarray, member: Member) -> None:
        self.frame[role] = np.where(mask, self.axes[role].code(member), self.codes(role)).astype(np.int32)

    def remap(self, role: str, change: Callable[[Member], Member]) -> bool:
        """Replace each member. Returns whether two became one, so that `add_up` is due."""
        before = self.present(role)
        codes = np.zeros(len(self.axes[role].members), dtype=np.int32)
        for code, member in before.items():
            codes[code] = self.axes[role].code(change(member))
        self.frame[role] = codes[self.codes(role)]
        return len(set(codes[list(before)])) < len(before)

    def drop_axis(self, role: str) -> None:
        del self.axes[role]
        self.frame = self.frame.drop(columns=role)

    def add_up(self) -> None:
        """Make one figure of those that agree on every axis."""
        groups = self.groups(self.axes)
        if len(groups) and groups.max() + 1 < len(groups):
            grouped = self.frame.groupby(groups, sort=False)
            added = grouped.first().assign(
                value=np.bincount(groups, self.frame["value"]),
                derivation=grouped["derivation"].max(),
                status=grouped["status"].max(),
            )
            self.frame = added.reset_index(drop=True)

    def describe(self, position: int, roles: Iterable[str] | None = None) -> str:
        return ", ".join(self._named(role, self.codes(role)[position]) for role in roles or self.axes)

    def _named(self, role: str, code: int) -> str:
        """A label like 2020M03 gives two axes, so theirs may be that of another year or month."""
        member, label = self.axes[role].members[code], self.axes[role].labels[code]
        if role == "month" and len(member.atoms) == 3:
            return f"quarter {next(number for number in range(1, 5) if 3 * number in member.atoms)}"
        is_number = role in ("year", "month", "week") and isinstance(member.value, int)
        return f"{role.partition(':')[2] or role} {member.value if is_number else label}"

    def where_is(self, position: int) -> str:
        return self.table.locate(int(self.frame["row"].iloc[position]))

    def refusal(self, position: int, message: str) -> InputError:
        return self.table.refusal(message, int(self.frame["row"].iloc[position]))

    def periods(self, mask: np.ndarray) -> str:
        """The periods of these figures, in a few words."""
        members = self.axes[self.period].members
        return _in_words(str(members[code].value or "all years") for code in np.unique(self.codes(self.period)[mask]))

    def dated(self) -> tuple[list[Period], NDArray[np.int64]]:
        """For events: the distinct weeks, months, quarters and years, and each figure's place among them."""
        groups, periods = self.groups(self.times), []
        for first in np.unique(groups, return_index=True)[1]:
            members = {role: self.axes[role].members[self.codes(role)[first]] for role in self.times}
            months, weeks = (
                [atom for atom in members[role].atoms if isinstance(atom, int)] if role in members else []
                for role in ("month", "week")
            )
            months = range(min(months, default=1), max(months, default=12) + 1)
            periods.append(Period(members["year"].value, months, week=weeks[0] if len(weeks) == 1 else None))
        return periods, groups

    def parts_of_years(self, mask: np.ndarray) -> str:
        """Like `periods`, but naming the weeks, months or quarters where there are any."""
        if len(self.times) == 1:
            return self.periods(mask)
        return _in_words(map(str, self.part(mask).dated()[0]))


def _in_words(periods: Iterable[str]) -> str:
    names = sorted(set(periods))
    return ", ".join(names) if len(names) <= 4 else f"{len(names)} periods from {names[0]} to {names[-1]}"


def amount(value: float) -> str:
    """
    >>> amount(1234.0), amount(0.256)
    ('1,234', '0.26')
    """
    return f"{value:,.2f}".rstrip("0").rstrip(".")
