"""What a label stands for: a set of the smallest things on its axis, so that a total is a label that holds others."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any

ABROAD = "abroad"
NOT_KNOWN = "unknown"


@dataclass(frozen=True)
class Member:
    value: Any
    """What is stored for it, or None where it mixes several such values."""
    atoms: frozenset[Hashable]
    rank: int = 0
    """Orders members with the same atoms, such as a community and its only province."""

    def holds(self, other: "Member") -> bool:
        return self.atoms > other.atoms or (self.atoms == other.atoms and self.rank > other.rank)


@dataclass(frozen=True)
class Retired:
    """The atom of a region that no longer exists, and the regions that took its people, with their shares."""

    code: str
    heirs: tuple[tuple[str, float], ...]


def single(value: Hashable) -> Member:
    return Member(value, frozenset([value]))


def whole(atoms: Iterable[Hashable], value: object = None) -> Member:
    """The total of an axis. It also holds whatever is unknown or outside."""
    return Member(value, frozenset([*atoms, NOT_KNOWN, ABROAD]), rank=1000)


def is_extra(atom: Hashable) -> bool:
    """Whether the parts of a total are complete without this atom."""
    return atom in (NOT_KNOWN, ABROAD) or isinstance(atom, Retired)


UNKNOWN = single(NOT_KNOWN)
OUTSIDE = single(ABROAD)
NOT_SPLIT = whole([])
