"""Which figures are fine enough for the model, and their single ages."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ....projector.axes import AGES, OPEN_AGE
from ....projector.ungrouping import Pattern, standard_pattern, ungroup
from ..vocabulary.ages import OLDEST, age_group
from ..vocabulary.members import OUTSIDE, Member, single
from .cells import WHOLE, Axis, Cells, Derivation

WIDEST_GROUP = 10
LOWEST_OPEN_AGE = 65
HEAPED = 1.5
MOTHERS_YOUNGEST_GROUP_END, MOTHERS_LOWEST_OPEN_AGE = 19, 40


def is_narrow(member: Member, of_mothers: bool) -> bool:
    first, last = member.value
    if member.rank == WHOLE:
        return False
    if of_mothers and (last <= MOTHERS_YOUNGEST_GROUP_END or first >= MOTHERS_LOWEST_OPEN_AGE):
        return True
    return first >= LOWEST_OPEN_AGE if last == OLDEST else last - first < WIDEST_GROUP


def too_coarse(cells: Cells, kind: str, are_counted: bool = False) -> np.ndarray:
    """All of a period's figures at one level go together, since an absent row would be taken as zero.

    `are_counted` says that the figures are also kept as counted events, which may be of any detail.
    """
    size = len(cells.frame)
    faults = {
        "not by sex": cells.is_whole("sex") if "sex" in cells.axes else np.ones(size, dtype=bool),
        "not by age": cells.is_whole("age") if "age" in cells.axes else np.ones(size, dtype=bool),
    }
    if kind == "births":
        del faults["not by sex"]
    if "age" in cells.axes:
        is_wide = cells.each(
            "age",
            lambda member: (
                member.rank < WHOLE and isinstance(member.value, tuple) and not is_narrow(member, kind == "births")
            ),
        )
        faults[f"in age groups of over {WIDEST_GROUP} years, or open too young"] = is_wide
    level = np.zeros(size, dtype=np.int64)
    for role in cells.places:
        level = level * (WHOLE + 2) + cells.each(role, lambda member: member.rank + (member != OUTSIDE), int)
    if kind == "migration":
        is_inside = ~cells.each("origin", OUTSIDE.__eq__) & ~cells.each("destination", OUTSIDE.__eq__)
        is_area = np.any([cells.each(end, lambda member: member.rank > 0) for end in cells.places], axis=0)
        faults["not between pairs of finest regions"] = is_inside & is_area
    is_faulty = np.any(list(faults.values()), axis=0)
    if not is_faulty.any():
        return is_faulty
    _, groups = np.unique(level * size + cells.groups([cells.period]), return_inverse=True)
    is_coarse = (np.bincount(groups, is_faulty) > 0)[groups]
    reasons = " and ".join(reason for reason, mask in faults.items() if mask.any())
    which = "Its figures" if is_coarse.all() else f"Some figures of {cells.periods(is_coarse)}"
    example = "" if is_faulty.all() else f", as in {cells.where_is(int(np.argmax(is_faulty)))}"
    fate = (
        "They give no rates by age, and are also listed in ref.controls"
        if are_counted
        else "They are too coarse for the model, and are kept as control totals"
    )
    cells.table.note(f"{which} are {reasons}{example}. {fate}.")
    return is_coarse


def age_patterns(
    series: np.ndarray, firsts: np.ndarray, lasts: np.ndarray, size: int
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The series that have each partition of the ages, and its first ages. An age that a series lacks is in a group
    like the other series' there."""
    count = series.max() + 1
    edges = np.zeros((count, size + 1), dtype=bool)
    edges[:, np.unique(np.concatenate([[0], firsts, lasts + 1]))] = True
    inside = np.zeros((count, size + 2), dtype=np.int16)
    np.add.at(inside, (series, firsts + 1), 1)
    np.add.at(inside, (series, lasts + 1), -1)
    edges &= np.cumsum(inside, axis=1, dtype=np.int16)[:, :-1] == 0
    patterns, numbers = np.unique(np.packbits(edges[:, :size], axis=1), axis=0, return_inverse=True)
    for number, pattern in enumerate(patterns):
        yield np.flatnonzero(numbers.ravel() == number), np.flatnonzero(np.unpackbits(pattern))


def single_counts(
    series: np.ndarray, firsts: np.ndarray, lasts: np.ndarray, counts: np.ndarray, pattern: Pattern
) -> np.ndarray:
    """`(series, age)` from each count's series and its first and last age, up to the open age."""
    by_first = np.zeros((series.max() + 1, len(AGES)))
    np.add.at(by_first, (series, firsts), counts)
    for chosen, starts in age_patterns(series, firsts, lasts, len(AGES)):
        by_first[chosen] = ungroup(by_first[chosen][:, starts], starts, standard_pattern(pattern))
    return by_first


def refuse_overlaps(cells: Cells) -> None:
    """Groups that overlap with no finer ones to tell them apart."""
    spans = sorted(member.value for member in cells.present("age").values())
    if all(earlier[1] < later[0] for earlier, later in pairwise(spans)):
        return
    series, (firsts, lasts) = cells.groups(cells.others("age")), age_spans(cells, OLDEST)
    order = np.lexsort((firsts, series))
    overlaps = (np.diff(series[order]) == 0) & (firsts[order][1:] <= lasts[order][:-1])
    if overlaps.any():
        one, other = (int(position) for position in order[np.argmax(overlaps) :][:2])
        raise cells.refusal(
            other,
            f"{cells.describe(other, ['age'])} overlaps {cells.describe(one, ['age'])} in {cells.where_is(one)}. "
            "Remove one, or choose the groups with --where.",
        )


def age_spans(cells: Cells, top: int = OPEN_AGE) -> tuple[np.ndarray, np.ndarray]:
    firsts, lasts = (
        cells.each("age", lambda member, end=end: member.value[end] if isinstance(member.value, tuple) else 0, int)
        for end in (0, 1)
    )
    return np.minimum(firsts, top), np.minimum(lasts, top)


def refuse_hidden_open_age(cells: Cells) -> None:
    """A bare last age with far more people than any of the ten before it may hold everyone older too."""
    firsts, lasts = age_spans(cells)
    people, top = np.bincount(firsts, cells.frame["value"]), int(firsts.max())
    position = int(np.argmax(firsts))
    label = cells.axes["age"].labels[cells.codes("age")[position]]
    is_bare = label.isdigit() and lasts[position] == top and not cells.table.counts_records
    if (
        is_bare
        and LOWEST_OPEN_AGE <= top < OPEN_AGE
        and people[top - WIDEST_GROUP :].all()
        and people[top] > HEAPED * people[top - WIDEST_GROUP : top].max()
    ):
        doubt = (
            f"last age, {label}, has far more people than any just before it. If it is {label} and over, add "
            f"--label {label}={label}+"
        )
        if not cells.table.has_own_headings:
            raise cells.refusal(position, f"its {doubt}; if it is that age alone, --label {label}={label}-{label}.")
        cells.table.note(f"Its {doubt}.")


def ungroup_ages(cells: Cells, pattern: Pattern) -> None:
    if "birth_year" in cells.axes and np.less(*age_spans(cells)).any():
        cells.table.note("Its birth years are not loaded, since some of its ages are in groups.")
        cells.drop_axis("birth_year")
        cells.add_up()
    firsts, lasts = age_spans(cells)
    is_group = firsts < lasts
    if not is_group.any():
        return
    series = cells.groups(cells.others("age"))
    counts = single_counts(series, firsts, lasts, cells.frame["value"].to_numpy(), pattern)
    widths = (lasts - firsts + 1)[is_group]
    sources = np.repeat(np.flatnonzero(is_group), widths)
    ages = firsts[sources] + np.arange(len(sources)) - np.repeat(np.cumsum(widths) - widths, widths)
    rows = cells.frame.iloc[sources].assign(
        age=_age_codes(cells.axes["age"])[ages],
        value=counts[series[sources], ages],
        derivation=np.int8(Derivation.UNGROUPED),
    )
    groups = [cells.axes["age"].labels[code] for code in np.unique(cells.codes("age")[is_group])]
    which = groups[0] if len(groups) == 1 else f"{len(groups)} groups"
    cells.table.note(
        f"The ages of {which} in {cells.periods(is_group)} are spread over single years, keeping each total."
    )
    cells.keep(~is_group)
    # Outside the standard's ages, only a group that lies wholly there has anyone.
    cells.append(rows[(standard_pattern(pattern)[ages] > 0) | (rows["value"] > 1e-9)])


def complete_reached_ages(cells: Cells, keeps_birth_year: bool) -> None:
    """Of those who reach an age in the year, half have the event before their birthday."""
    ages, lasts = age_spans(cells)
    if keeps_birth_year:
        born = cells.each("year", lambda member: member.value or 0, int) - ages
        cells.axes["birth_year"] = axis = Axis()
        years, places = np.unique(born, return_inverse=True)
        cells.frame["birth_year"] = np.array([axis.code(single(int(year))) for year in years], dtype=np.int32)[places]
    is_split = (ages > 0) & (ages < OPEN_AGE) & (ages == lasts)
    cells.frame.loc[is_split, "value"] /= 2
    cells.frame.loc[is_split, "derivation"] = np.maximum(cells.frame["derivation"][is_split], np.int8(Derivation.SPLIT))
    cells.append(cells.frame[is_split].assign(age=_age_codes(cells.axes["age"])[ages[is_split] - 1]))
    cells.add_up()
    cells.table.note(
        "It is by year of birth or age reached. Each figure is split in halves between its two completed ages."
    )


def _age_codes(axis: Axis) -> np.ndarray:
    return np.array(
        [axis.code(age_group(age, age if age < OPEN_AGE else OLDEST), str(age)) for age in AGES.tolist()],
        dtype=np.int32,
    )
