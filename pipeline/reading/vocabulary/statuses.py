"""How final a figure is, by the mark that its publisher gives it."""

import re
from enum import IntEnum

from .words import bare, meaning


class Status(IntEnum):
    """From the most final to the least. A sum of figures has the highest of theirs."""

    FINAL = 0
    UNMARKED = 1
    PROVISIONAL = 2
    ESTIMATED = 3


def status_of_flags(flags: str) -> Status:
    """By the letters of Eurostat and SDMX. Those that do not say how final a figure is leave it unmarked.

    >>> status_of_flags("bp").name, status_of_flags("ep").name, status_of_flags("b").name
    ('PROVISIONAL', 'ESTIMATED', 'UNMARKED')
    """
    if set(flags) & set("efs"):
        return Status.ESTIMATED
    return Status.PROVISIONAL if "p" in flags else Status.FINAL if flags == "a" else Status.UNMARKED


def flags_in(label: str, heading: str) -> str | None:
    """The letters of a cell in a column of flags, with or without their names after them."""
    found = re.fullmatch(r"([a-z]{1,4})(?: ?:.*)?", label.lower())
    return found[1] if found and re.search("flag|obs", bare(heading)) and label.lower() not in ("nan", "null") else None


def recognise_status(label: str, heading: str = "") -> Status | None:
    if flags := flags_in(label, heading):
        return status_of_flags(flags)
    if "provisional" in bare(heading) and (answer := "provisional" if label == "*" else meaning("answers", label)):
        return Status[answer.upper()]
    # A mark in brackets would pass for a footnote's, and an asterisk alone says nothing.
    name = meaning("statuses", label.strip("()")) if "*" not in label or bare(label) else None
    return Status[name.upper()] if name else None


def status_in_label(label: str) -> Status:
    """Of a period that is written with its mark.

    >>> status_in_label("2025M03 (p)").name, status_in_label("2025M03").name
    ('PROVISIONAL', 'UNMARKED')
    """
    found = re.search(r"\((p|e|provisional\w*|avance)\)$", label, re.IGNORECASE)
    return (found and recognise_status(found[1])) or Status.UNMARKED
