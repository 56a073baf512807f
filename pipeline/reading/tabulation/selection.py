"""Which of a table's figures are wanted, and what each strip of labels is about."""

import re
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np

from ..formats.table import Table
from ..vocabulary.dates import recognise_periods, span_named, with_century
from ..vocabulary.guide import Guide
from ..vocabulary.members import OUTSIDE
from ..vocabulary.statuses import Status, recognise_status
from ..vocabulary.words import bare, meaning, mentions, plain, says
from .roles import PLACES, STATED, TIDY, role_of_heading, role_of_labels, tidy_name
from .strips import Labelled, Strip

MOST_LABELS = 20_000
"""A column with no known heading and more distinct texts than this is not looked into."""
PARTS_OF_YEARS = ("month", "week")
SAMPLED_LABELS = 50


@dataclass(frozen=True)
class Selection:
    labelled: Labelled
    roles: list[str]
    """Of each strip. `other` is anything that is not known."""
    context: str
    """The title, and the labels that all the figures share."""
    is_age_reached: bool


def select(table: Table, labelled: Labelled, title: str, guide: Guide) -> Selection:
    for name, labels in (table.where | dict(guide.options.where)).items():
        labelled = _filtered(table, labelled, name, [labels] if isinstance(labels, str) else list(labels))
    roles = _roles(table, labelled.strips, guide)
    is_age_reached = False
    for place, role in enumerate(roles):
        strip = labelled.strips[place]
        if role == "age_definition":
            completed = [says("completed_age", text) for text in strip.texts]
            is_age_reached = all(says("reached_age", text) for text in strip.texts)
            if any(completed) and not all(completed):
                table.note("It has two definitions of age. Only the figures by age in completed years are loaded.")
                labelled = labelled.take(np.flatnonzero(strip.where(completed)))
        elif role == "other" and len(strip.texts) < SAMPLED_LABELS and any(says("computed", t) for t in strip.texts):
            labelled = _base_figures(table, labelled, strip)
            title = re.sub(r"(?i)%|porcentajes?|percent(age)?|tasas? de variaci.n", " ", title)
        elif role == "region" and bare(strip.heading).startswith("geo"):
            inside = [member != OUTSIDE for member in guide.places.recognise(strip.texts, strip.heading, "provinces")]
            if not any(inside):
                raise table.refusal(
                    f"it has no figures for {guide.places.root}, only for {', '.join(strip.texts[:8])}."
                )
            if not all(inside):
                table.note(f"The figures of {inside.count(False)} other countries or areas are left out.")
                labelled = labelled.take(np.flatnonzero(strip.where(inside)))

    roles = [role if role not in ("age_definition", "unit") else "other" for role in roles]
    shared = [
        strip.texts[0]
        for strip, role in zip(labelled.strips, roles, strict=True)
        if role == "other" and len(strip.texts) == 1
    ]
    strips = list(labelled.strips)
    for name, text in guide.options.fill.items():
        role = STATED.get(name, "value")
        if role in ("value", "sum", "ignore") or role in roles:
            reason = "the file has that column" if role in roles else f"it must be one of: {', '.join(TIDY)}, function"
            raise table.refusal(f"--fill names {name!r}, and {reason}.")
        strips.append(Strip(f"--fill {name}", name, np.zeros(len(labelled.rows), dtype=np.int32), [str(text)]))
        roles.append(_with_or_without_year(strips[-1], role, guide))
    return Selection(replace(labelled, strips=strips), roles, "\n".join([title, *shared]), is_age_reached)


def _base_figures(table: Table, labelled: Labelled, strip: Strip) -> Labelled:
    """Without the running totals and the changes that a table gives beside each period's own figure."""
    is_base = [not says("computed", text) for text in strip.texts]
    computed = [text for text, keep in zip(strip.texts, is_base, strict=True) if not keep]
    if not any(is_base):
        raise table.refusal(
            f"{strip.name} is {computed[0][:80]!r}, which is not each period's own figure. Load the base figure "
            f'(Dato base); or if it is that, add --column "{strip.name}=ignore".'
        )
    table.note(f"Of {strip.name}, only the base figure is loaded, and not: {'; '.join(computed)}.")
    return labelled.take(np.flatnonzero(strip.where(is_base)))


def _filtered(table: Table, labelled: Labelled, name: str, labels: list[str]) -> Labelled:
    """A label stands for itself or, if the column has no such label, for those that have it as a word."""
    strip = next((strip for strip in labelled.strips if plain(name) == plain(strip.name)), None)
    if strip is None:
        raise table.refusal(f"--where names {name!r}. Its columns are: {', '.join(s.name for s in labelled.strips)}.")
    chosen = np.zeros(len(strip.texts), dtype=bool)
    for label in map(str, labels):
        exact = [plain(text) == plain(label) for text in strip.texts]
        found = exact if any(exact) else [f" {bare(label)} " in f" {bare(text)} " for text in strip.texts]
        if not any(found):
            raise table.refusal(f"no row has {label!r} under {name}. It has: {', '.join(strip.texts[:10])[:200]}.")
        chosen |= found
    is_kept = strip.where(list(chosen))
    if not is_kept.all():
        left = (
            labelled.figures[~is_kept].sum()
            if table.counts_records and isinstance(labelled.figures, np.ndarray)
            else (~is_kept).sum()
        )
        table.note(
            f"{left:,.0f} {'record' if table.counts_records else 'figure'}(s) whose {name} is not "
            f"{' or '.join(map(str, labels))} are left out."
        )
    return labelled.take(np.flatnonzero(is_kept))


def _roles(table: Table, strips: list[Strip], guide: Guide) -> list[str]:
    """The user's word counts first, then our own headings, then any other, and last the labels."""
    stated = [guide.stated_role(strip.name) for strip in strips]
    for strip, role in zip(strips, stated, strict=True):
        if role and (role not in STATED or role == "value"):
            raise table.refusal(
                f"--column says {strip.name} holds {role!r}. Use one of: {', '.join(TIDY)}, sum, ignore."
            )
    names = [tidy_name(strip.heading) for strip in strips]
    taken = {STATED[role] for role in stated if role} | {TIDY[name] for name in names if name in TIDY}
    roles: list[str | None] = []
    for strip, name, role in zip(strips, names, stated, strict=True):
        found = _role_by_heading(strip, guide)
        if role or (name in TIDY and not (name == "date" and "year" in names)):
            roles.append(_with_or_without_year(strip, STATED[role] if role else TIDY[name], guide))
        elif found:
            is_finer = found == "period" and _has_parts_of_years(strip)
            roles.append("other" if found in taken and found != "status" and not is_finer else found)
        else:
            close = get_close_matches(name, [tidy for tidy in TIDY if TIDY[tidy] not in taken], n=1, cutoff=0.8)
            if close:
                raise table.refusal(
                    f"it has a column {strip.heading}. If it is {close[0]}, rename it or add --column "
                    f'"{strip.heading}={close[0]}"; if not, add --column "{strip.heading}=ignore".'
                )
            roles.append(None)
    named = set(roles)
    known = [role or _role_by_labels(strip, named, guide) for strip, role in zip(strips, roles, strict=True)]
    # The month that a week falls in says nothing more.
    return ["other" if role == "month" and "week" in known else role for role in known]


def _role_by_heading(strip: Strip, guide: Guide) -> str | None:
    """A town or an island may have its province's name. INE's Tipo de dato may hold marks."""
    role = role_of_heading(strip.heading)
    if role == "subset" and span_named(strip.heading) == "week" and _has_parts_of_years(strip):
        return "period"
    if (role == "other" or not strip.heading) and _are_statuses(strip):
        return "status"
    if role == "subset" or (role == "region" and guide.places.is_spain and meaning("levels", strip.heading) == "local"):
        return "other"
    return role and _with_or_without_year(strip, role, guide)


def _with_or_without_year(strip: Strip, role: str, guide: Guide) -> str:
    """A week, month or quarter is a period where it comes with its year, and otherwise a part of another column's."""
    if role not in ("period", *PARTS_OF_YEARS):
        return role
    labels = [with_century(text) for text in strip.texts[:SAMPLED_LABELS]]
    if any(recognise_periods(labels, heading=strip.heading)) or any(recognise_periods(labels, "month-first")):
        return "period"
    if role != "period":
        return role
    if span := span_named(strip.heading):
        return "week" if span == "week" else "month"
    found = role_of_labels(labels, guide, may_be_numbers=False)
    return found if found in PARTS_OF_YEARS else role


def _has_parts_of_years(strip: Strip) -> bool:
    periods = recognise_periods(strip.texts[:SAMPLED_LABELS], heading=strip.heading)
    return any(period and not period.day and period.span != "year" for period in periods)


def _are_statuses(strip: Strip) -> bool:
    words = [text for text in strip.texts[:SAMPLED_LABELS] if text]
    return bool(words) and all(
        len(word) > 4 and recognise_status(word) not in (None, Status.UNMARKED) and not mentions("remarks", word)
        for word in words
    )


def _role_by_labels(strip: Strip, named: set[str | None], guide: Guide) -> str:
    if len(strip.texts) > MOST_LABELS or (len(strip.texts) == 1 and meaning("values", strip.texts[0])):
        return "other"
    role = role_of_labels(strip.texts, guide, may_be_numbers=not strip.heading)
    is_second_end = role == "region" and not strip.heading and len(named.intersection(PLACES)) == 1
    if role == "country":
        return "country" if not strip.heading else "other"
    is_finer = role == "period" and not strip.heading and _has_parts_of_years(strip)
    is_free = (role not in named or is_second_end or is_finer) and not (
        role == "region" and named >= {"origin", "destination"}
    )
    return role if role and is_free else "other"
