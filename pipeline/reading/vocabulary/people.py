"""Sexes and birth orders."""

import re
from collections.abc import Sequence

from .members import UNKNOWN, Member, single, whole
from .words import AmbiguousError, bare, meaning, says

BOTH_SEXES = whole("MF")
HIGHEST_ORDER = 30
ALL_ORDERS = whole(range(1, HIGHEST_ORDER + 1))


def recognise_sexes(labels: Sequence[str], heading: str = "") -> list[Member | None]:
    """M is a man beside F, and a woman (mujer) beside H or V.

    >>> [sex.value for sex in recognise_sexes(["H", "M", "Ambos sexos"])]
    ['M', 'F', None]
    """
    words = {bare(label) for label in labels}
    is_spanish, is_english = bool(words & {"h", "v"}), bool(words & {"f", "w"})
    is_told = is_spanish != is_english or (not is_spanish and bool({"sex", "gender"} & set(bare(heading).split())))
    if "m" in words and not is_told:
        raise AmbiguousError("the sex M may be male or mujer. Add --label M=men or --label M=women.")

    def sex(label: str) -> Member | None:
        if bare(label) == "m":
            return single("F" if is_spanish else "M")
        known = {"men": single("M"), "women": single("F"), "total": BOTH_SEXES, "unknown": UNKNOWN}
        return next((member for name, member in known.items() if says(name, label)), None)

    return [sex(label) for label in labels]


def recognise_orders(labels: Sequence[str]) -> list[Member | None]:
    """An open group, like "fourth and later", has the value of its first order."""

    def order(label: str) -> Member | None:
        if says("total", label):
            return ALL_ORDERS
        if says("unknown", label):
            return UNKNOWN
        found = re.fullmatch(r"(ge)?(?:(\d\d?)(?:o|st|nd|rd|th| 0)?|([a-z]+))( (?:y|o|and|or) \w+)?", bare(label))
        number = int(found[2] or meaning("ordinals", found[3]) or 0) if found else 0
        if not found or not 1 <= number <= HIGHEST_ORDER or label.strip().startswith("-"):
            return None
        is_open = found[1] or found[4] or "+" in label
        return Member(number, frozenset(range(number, (HIGHEST_ORDER if is_open else number) + 1)))

    return [order(label) for label in labels]
