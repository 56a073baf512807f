"""What an axis of a table is about, by its heading or else by its labels."""

import re
from collections.abc import Callable, Sequence

from ..vocabulary.ages import recognise_ages
from ..vocabulary.countries import recognise_countries
from ..vocabulary.dates import month_number, months_of, recognise_periods, week_number
from ..vocabulary.guide import Guide
from ..vocabulary.people import recognise_sexes
from ..vocabulary.words import AmbiguousError, bare, meaning, mentions, says

TIDY = {
    **{name: name for name in ("month", "week", "region", "origin", "destination", "sex", "age")},
    **{name: name for name in ("birth_year", "birthplace", "nationality", "birth_order", "status")},
    **{"date": "period", "year": "period", "quarter": "month", "mother_age": "age", "mother_birthplace": "birthplace"},
}
"""The role of each tidy column."""
STATED = {**TIDY, "period": "period", "function": "measure", "value": "value", "sum": "sum", "ignore": "ignore"}
"""What `--column` and `--fill` may say."""
PLACES = ("region", "origin", "destination")
HIGHEST_PROVINCE = 52


def tidy_name(heading: str) -> str:
    return bare(heading).replace(" ", "_")


def function_named(text: str) -> str | None:
    """A life table's function."""
    return "unused" if re.fullmatch(r"n?L ?\(?x\)?", text.strip()) else meaning("functions", text)


def role_of_heading(heading: str) -> str | None:
    """In a matrix's corner, `origin \\ destination` names the rows first. Other mentions of both say nothing."""
    rows = heading.partition("\\")[0]
    if {"origin", "destination"} <= set(mentions("headings", rows)):
        return "region"
    return TIDY.get(tidy_name(rows)) or meaning("headings", rows)


def role_of_labels(labels: Sequence[str], guide: Guide, may_be_numbers: bool = True) -> str | None:
    """The role that most of the labels fit. Bare numbers are years, or ages if they cannot be months or provinces."""
    words = [label for label in labels if label and not says("total", label) and not says("unknown", label)]
    numbers = [int(label) for label in words if re.fullmatch(r"\d{1,9}", label, re.ASCII)]
    if not words or (len(numbers) == len(words) and not may_be_numbers):
        return None
    named = [label for label in words if not label.isdigit()]
    are_ages = len(numbers) < len(words) or min(numbers) == 0 or max(numbers) > HIGHEST_PROVINCE
    tests: dict[str, Callable[[], Sequence[object]]] = {
        "period": lambda: recognise_periods(words),
        "sex": lambda: recognise_sexes(named),
        "age": lambda: recognise_ages(words if are_ages else [], []),
        "region": lambda: guide.places.recognise(named, level="provinces"),
        "month": lambda: [month_number(label) or _quarter(label) for label in named],
        "week": lambda: [week_number(label, may_be_bare=False) for label in named],
        "measure": lambda: [function_named(label) for label in named],
        "country": lambda: recognise_countries([label for label in named if len(label) > 2], guide.home, "national"),
    }
    counts = {}
    for role, test in tests.items():
        try:
            counts[role] = sum(found is not None for found in test())
        except AmbiguousError:
            counts[role] = len(words)
    best = max(counts, key=lambda role: counts[role])
    return best if 2 * counts[best] > len(words) else None


def _quarter(label: str) -> range | None:
    """A code like S1 or Type 1 is no part of a year unless its heading says so."""
    return months_of(label, "") if re.fullmatch(r"[tq] ?\d|\d ?[tq]|.*(trimestre|quarter).*", bare(label)) else None


def is_label(text: str, guide: Guide) -> bool:
    """Whether a cell of a header could be a member of some axis, rather than its name."""
    text = guide.relabelled([text])[0]
    if not text or tidy_name(text) in TIDY:
        return False
    is_special = says("total", text) or says("unknown", text)
    return is_special or text.isdigit() or role_of_labels([text], guide) is not None
