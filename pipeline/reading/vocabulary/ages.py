"""Ages and age groups. A member's value is its first and last age."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ....projector.axes import OPEN_AGE
from .members import UNKNOWN, Member, whole
from .words import AmbiguousError, patterns, plain, says

OLDEST = 130
FEWEST_GROUPS = 6
"""So many ages in steps of five or ten, and no others, are the first ages of groups."""

ALL_AGES = whole(range(OLDEST + 1), (0, OLDEST))


def age_group(first: int, last: int) -> Member:
    return Member((first, last), frozenset(range(first, last + 1)))


def recognise_ages(
    labels: Sequence[str], notes: list[str], heading: str = "", of_mothers: bool = False
) -> list[Member | None]:
    """
    >>> [age.value for age in recognise_ages(["Menores de un año", "De 1 a 4 años", "Y7", "85 y más", "Total"], [])]
    [(0, 0), (1, 4), (7, 7), (85, 130), (0, 130)]
    """
    forms = [_form(label) for label in labels]
    spans = [_span(name, numbers, forms) for name, numbers in forms]
    ages = sorted({span[0] for span in spans if span})
    are_bare = all(
        span is None or span[1] == OLDEST or (label[-1].isdigit() and span[0] == span[1])
        for label, span in zip(labels, spans, strict=True)
    )
    if are_bare and (step := _step(ages, heading)):
        notes.append(f"Its ages go in steps of {step}, and are read as the first ages of groups.")
        ends = {first: following - 1 for first, following in pairwise(ages)}
        last = ages[-1] + step - 1 if of_mothers else OLDEST
        spans = [span and (span[0], min(max(span[1], ends.get(span[0], last)), OLDEST)) for span in spans]
    elif ages and ages[-1] == OPEN_AGE and (OPEN_AGE, OLDEST) not in spans:
        spans = [(OPEN_AGE, OLDEST) if span == (OPEN_AGE, OPEN_AGE) else span for span in spans]
    return [
        age_group(*span) if span else ALL_AGES if says("total", label) else UNKNOWN if says("unknown", label) else None
        for label, span in zip(labels, spans, strict=True)
    ]


def _form(label: str) -> tuple[str, list[int]]:
    words = patterns("ages")
    text = re.sub(rf"\b(?:{words['filler'].pattern})\b", " ", plain(label).strip("[]()"))
    text = re.sub(rf"\b(?:{words['one'].pattern})\b", "1", " ".join(text.split()))
    for name in ("single", "closed", "from", "over", "under", "up_to", "open"):
        if len(text) < 40 and (found := words[name].fullmatch(text)):
            return name, [int(number) for number in found.groups() if number]
    return "", []


def _span(name: str, numbers: list[int], forms: list[tuple[str, list[int]]]) -> tuple[int, int] | None:
    age = numbers[0] if numbers else 0
    if name in ("over", "open"):
        ends = [found[-1] for form, found in forms if form in ("single", "closed")]
        # People write "over 85" for 85 and over too, so it starts at 86 only where another label has 85.
        age = max(ends, default=OLDEST) + 1 if name == "open" else age + (age in ends)
    first, last = {
        "single": (age, age),
        "closed": (age, numbers[-1] if numbers else 0),
        "under": (0, age - 1),
        "up_to": (0, age),
    }.get(name, (age, OLDEST))
    return (first, last) if name and 0 <= first <= last <= OLDEST else None


def _step(ages: list[int], heading: str) -> int | None:
    """The width of the groups that bare ages begin, or None for single ages."""
    steps = {later - earlier for earlier, later in pairwise(age for age in ages if age != 1)}
    if len(ages) >= FEWEST_GROUPS and steps in ({5}, {10}) and ages[0] % 5 == 0:
        return min(steps)
    is_mostly_fives = len(ages) >= 2 * FEWEST_GROUPS and sum(age % 5 == 0 for age in ages) > 0.75 * len(ages)
    if is_mostly_fives or (ages and re.search(r"\b(grupos?|groups?|quinquenal)", plain(heading))):
        raise AmbiguousError(
            f"its ages, like {ages[-1]}, may be single years or stand for groups. Write a group as 20-24 and a single "
            "age as 20 años, or say so with --label."
        )
    return None
