"""Tables that count only some of the people, and would pass for everyone's. `--as-whole` overrules each refusal."""

import numpy as np

from ..formats.table import Table
from ..vocabulary.countries import recognise_countries
from ..vocabulary.guide import Guide
from ..vocabulary.members import UNKNOWN
from ..vocabulary.words import bare, meaning, mentions, says
from .axes import HOME_VALUES
from .cells import WHOLE, Cells
from .selection import Selection

MOST_COUNTRIES = 0.8
FIRST_ORDERS = {1, 2, 3}
MAIN_FERTILE_AGES = range(20, 45)
REMEDY = "Load the table for everyone; or if this is everyone, add --as-whole."


def refuse_subset_columns(table: Table, selection: Selection, guide: Guide) -> None:
    """By the title, or by a column like the cause of death that has no total. Any other shared label is named."""
    for strip, role in zip(selection.labelled.strips, selection.roles, strict=True):
        is_local = meaning("levels", strip.heading) == "local"
        # The total of some towns is a region's only if another column says which.
        has_total = any(says("total", text) for text in strip.texts) and (not is_local or "region" in selection.roles)
        if role != "other" or not strip.heading or has_total:
            continue
        is_subset = is_local or meaning("headings", strip.heading) == "subset"
        if is_subset and not guide.options.as_whole and not table.counts_records:
            raise table.refusal(
                f"it is by {strip.heading}, with labels like {strip.texts[-1]!r} and no total. If they make up "
                f'everyone, add --column "{strip.name}=sum". Otherwise load the table for everyone.'
            )
        if len(strip.texts) == 1 and not is_subset and table.decimal is None:
            table.note(f"{strip.heading} is {strip.texts[0][:60]!r} in every row, and is not loaded.")
    is_split = {"nationality", "birthplace"} & set(selection.roles)
    said = [name for name in mentions("subsets", selection.context) if name == "fathers" or not is_split]
    if said and not guide.options.as_whole and not (said == ["fathers"] and "madre" in bare(selection.context)):
        remedy = "Load the table by the mother's age" if said[0] == "fathers" else "Load the table for everyone"
        raise table.refusal(f"by its title, it is about {said[0]}. {remedy}; or if the title is wrong, add --as-whole.")


def refuse_subset_labels(cells: Cells, is_stored: bool, role: str, guide: Guide) -> None:
    """An axis with no total must have all its members. In a tidy table, an absent value is zero."""
    members = [member for member in cells.present(role).values() if member != UNKNOWN]
    if not members or cells.table.counts_records or any(member.rank == WHOLE for member in members):
        return
    atoms = frozenset().union(*(member.atoms for member in members))
    if role in HOME_VALUES:
        foreign = (recognise_countries(["foreign"], guide.home, "")[0] or UNKNOWN).atoms
        has_foreign = len(atoms & foreign) >= MOST_COUNTRIES * len(foreign)
        is_whole = has_foreign and (guide.home in atoms or role == "other_country")
        is_clear = has_foreign or not atoms & foreign
    else:
        is_whole, is_clear = atoms >= (FIRST_ORDERS if role == "birth_order" else {"M", "F"}), True
    if is_whole or guide.options.as_whole:
        return
    labels = ", ".join(cells.axes[role].labels[code] for code in list(cells.present(role))[:4])
    is_meant = cells.table.has_own_headings or role == "sex" or role in guide.options.fill
    if not (is_stored and is_clear and is_meant):
        raise cells.table.refusal(f"it counts only those of {role.replace('_', ' ')} {labels}. {REMEDY}")
    cells.table.note(f"It has only the {role.replace('_', ' ')} {labels}. The others count as zero.")


def refuse_subset_of_ages(cells: Cells, guide: Guide) -> None:
    """For fertility rates, since the ages that they lack would have no births."""
    ages = np.array([[age in member.atoms for age in MAIN_FERTILE_AGES] for member in cells.axes["age"].members])
    series = cells.groups(cells.others("age"))
    is_short = (np.bincount(series, ages.sum(axis=1)[cells.codes("age")]) < len(MAIN_FERTILE_AGES))[series]
    if is_short.any() and not guide.options.as_whole:
        first = int(np.argmax(is_short))
        raise cells.refusal(
            first,
            f"the rates for {cells.describe(first, cells.others('age'))} lack some of the ages from "
            f"{MAIN_FERTILE_AGES[0]} to {MAIN_FERTILE_AGES[-1]}. Load every age; or if the rest are zero, add "
            "--as-whole.",
        )


def check_bare_total(cells: Cells, role: str, context: str, guide: Guide) -> None:
    """A "Total" that is left beside only some regions, or none, is the territory's unless the title names another."""
    is_total = cells.is_whole(role)
    if not is_total.any() or not is_bare_total(label := cells.axes[role].labels[cells.codes(role)[is_total][0]]):
        return
    places = guide.places
    if named := places.named_in(context):
        raise cells.refusal(
            int(np.argmax(is_total)),
            f"its {role} {label!r} may be the whole territory or {places.regions[named[0]].name}, which its title "
            f'names. Add --label "HEADING:{label}={named[0]}" with that column\'s heading, or ={places.root}.',
        )
    cells.table.note(f"Its {role} {label!r} is taken to be the whole territory, {places.root}.")


def is_bare_total(label: str) -> bool:
    return says("total", label) and "nacional" not in bare(label)
