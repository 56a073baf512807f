"""Whether a table's figures are people or rates, and on what scale."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..vocabulary.guide import Guide
from ..vocabulary.words import mentions
from .cells import Cells

TFR_RANGE = (0.3, 10.0)
HIGHEST_RATE = 400
"""Per thousand women."""
MOST = 0.8


@dataclass(frozen=True)
class Unit:
    is_rate: bool
    factor: float
    """To persons, or to a rate per person."""


UNITS = {
    "persons": Unit(False, 1),
    "records": Unit(False, 1),
    "thousands": Unit(False, 1000),
    "rate": Unit(True, 1),
    "per-thousand": Unit(True, 0.001),
}


def refuse_another_subject(cells: Cells, kind: str, context: str, guide: Guide) -> None:
    subjects = mentions("subjects", context)
    events = [subject for subject in subjects if subject != "population"] or subjects
    is_own = kind in subjects or (kind == "life_table" and "measure" in cells.axes)
    if events and not is_own and not guide.options.unit:
        raise cells.table.refusal(
            f"its title or headings speak of {events[0]}, not {kind}. Load it as {events[0]}; or if it does hold "
            f"{kind}, add --unit {'rate or --unit per-thousand' if kind == 'life_table' else 'persons'}."
        )


def unit_of_counts(cells: Cells, kind: str, context: str, guide: Guide) -> Unit:
    """For every kind but life tables. Only births may come as rates."""
    said = mentions("units", context)
    if guide.options.unit or cells.table.counts_records:
        unit = UNITS[guide.options.unit or "records"]
    elif "percent" in said:
        raise cells.table.refusal(
            "its figures are percentages. Load the table of people; or if it is that, add --unit persons."
        )
    elif "per_thousand" in said:
        unit = UNITS["per-thousand"]
    elif "rate" in said or _are_averages(cells):
        unit = _fertility_unit(cells) if kind == "births" else UNITS["rate"]
    elif "thousands" in said:
        cells.table.note("Its figures are in thousands, by its title or unit. If not, add --unit persons.")
        unit = UNITS["thousands"]
    elif kind == "births" and "births" not in mentions("values", context) and _may_be_rates(cells, guide):
        raise cells.table.refusal(
            "its figures may be births or fertility rates. Add --unit persons, rate or per-thousand."
        )
    else:
        unit = UNITS["persons"]
    if unit.is_rate and kind != "births":
        remedy = "Load death rates as life_table" if kind == "deaths" else "Load the table of people"
        raise cells.table.refusal(f"its figures are rates. {remedy}; or if they are people, add --unit persons.")
    return unit


def total_fertility(cells: Cells) -> pd.Series:
    """The sum over ages of each series' figures. An open group counts as five years."""
    if "age" not in cells.axes:
        return pd.Series(dtype=float)
    widths = cells.each(
        "age", lambda member: len(member.atoms) if len(member.atoms) <= 10 else 5 * (member.rank == 0), int
    )
    return (cells.frame["value"] * widths).groupby(cells.groups(cells.others("age"))).sum()


def _are_averages(cells: Cells) -> bool:
    """Whether the territory's figures lie among those of its regions, far below their sum."""
    role = cells.places[-1]
    is_whole = cells.is_whole(role)
    if is_whole.all() or not is_whole.any():
        return False
    groups, values = cells.groups(cells.others(role)), cells.frame["value"]
    is_finest = cells.each(role, lambda member: member.rank == 0)
    is_part = is_finest if is_finest.any() else ~is_whole
    parts = values[is_part].groupby(groups[is_part]).agg(["sum", "max"])
    both = parts.join(values[is_whole].set_axis(groups[is_whole]), how="inner").query("value > 0")
    return len(both) > 2 and bool(((both["value"] <= both["max"]) & (both["value"] < MOST * both["sum"])).mean() > MOST)


def _fertility_unit(cells: Cells) -> Unit:
    sums = total_fertility(cells)
    usual = sums[sums > 0].median()
    for name, words in (("rate", "per woman"), ("per-thousand", "per thousand women")):
        if TFR_RANGE[0] <= usual * UNITS[name].factor <= TFR_RANGE[1]:
            cells.table.note(
                f"Its figures are read as rates {words}, which gives a total fertility of about "
                f"{usual * UNITS[name].factor:.1f}."
            )
            return UNITS[name]
    raise cells.table.refusal(
        "its figures are rates, but not those of a whole range of ages. If they are by age, add --unit rate or --unit "
        "per-thousand."
    )


def _may_be_rates(cells: Cells, guide: Guide) -> bool:
    """Small fractions by age group; or a whole range of ages that sums as rates do, in fractions or for all Spain."""
    if "age" not in cells.axes:
        return False
    values, sums, ages = cells.frame["value"].dropna().to_numpy(), total_fertility(cells), cells.present("age")
    has_fractions = bool(np.any(values % 1))
    if has_fractions and values.max() < HIGHEST_RATE and any(len(age.atoms) == 5 for age in ages.values()):
        return True
    is_like_rates = any(TFR_RANGE[0] <= sums[sums > 0].median() * factor <= TFR_RANGE[1] for factor in (1, 0.001))
    is_spain = guide.places.is_spain and bool(cells.is_whole("region").all())
    return len(ages) >= 3 and is_like_rates and (has_fractions or is_spain)
