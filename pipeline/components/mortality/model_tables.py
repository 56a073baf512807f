"""The model life table that mortality moves towards: a loaded one, or else the built-in stand-in."""

from pathlib import Path

import numpy as np

from ....projector.axes import AGES, OPEN_AGE, Array
from ....projector.heligman_pollard import HeligmanPollard
from ....projector.life_table import LifeTable
from ....projector.model_tables import rates_between_levels, table_at_level, table_of_rates
from ....warehouse.rows import Rows
from ...errors import DataError
from ...running.arrays import SEXES, long_table, read_array
from ..projection_context import Context

VIEW = "workings.model_life_tables"
STAND_IN_FILE = Path(__file__).with_name("stand_in_tables.csv")
STAND_IN_AGES = np.arange(131)
STAND_IN_STEP = 2.5
LEVEL_MARGIN = 0.5
"""A table's own life expectancy is a little off its nominal level."""


def model_table(context: Context, sex: int, people: str, e0: float) -> LifeTable:
    setting = f"mortality.logistic.{people}"
    family = context.settings.at(f"{setting}.family")
    rates, source = _loaded_rates(context, family, sex), "loaded"
    if rates is None:
        rates, source = stand_in_rates(family, SEXES[sex]), "built-in stand-in"
    if rates is None:
        raise DataError(
            f"No model life table of the family {family} is loaded for {people}, and there is a stand-in only for "
            f"CD_East and CD_West. Load it with padron load model_life_table FILE, or change {setting}.family."
        )
    levels = table_of_rates(rates, sex)
    lowest, highest = levels.ex[[0, -1], 0]
    if not lowest - LEVEL_MARGIN <= e0 <= highest + LEVEL_MARGIN:
        raise DataError(
            f"The {family} tables for {people} ({source}) have life expectancies from {lowest:.1f} to {highest:.1f}, "
            f"and {e0:.1f} is needed. Load that level, or set {setting}.level."
        )
    table = table_at_level(levels, e0)
    context.note(f"{setting}.family", f"{family} at {e0:.4g} years ({source})")
    for column in ("qx", "ax"):
        cells = long_table([{"age": AGES}], value=getattr(table, column))
        context.stored.append(
            Rows("assumptions", cells, {"assumption": f"mortality.model_table.{column}", "sex": SEXES[sex]})
        )
    return table


def _loaded_rates(context: Context, family: str, sex: int) -> Array | None:
    """`(level, age)`, as far as every level has rates."""
    context.views.evaluate(VIEW)
    name, levels, last_age = context.views.database.rows(
        f"select min(family), list(distinct level order by level), max(age) from {VIEW} "
        "where lower(family) = lower(?) and sex = ?",
        *(family, SEXES[sex]),
    )[0]
    if not levels:
        return None
    ages = range(max(last_age, OPEN_AGE) + 1)
    rates = read_array(context.views, VIEW, "mx", np.nan, family=name, sex=SEXES[sex], level=levels, age=ages)
    # A table of survivors runs out at some age, and its last rate then goes on.
    given = np.maximum.accumulate(np.where(np.isnan(rates), 0, np.array(ages)), axis=-1)
    has_gap = (np.isnan(rates) & (np.array(ages) < given[:, -1:])).any(axis=-1) | (last_age < OPEN_AGE)
    rates = np.take_along_axis(rates, given, axis=-1)
    has_gap |= ~(rates[:, -1] > 0)
    if has_gap.any():
        raise DataError(
            f"The model life table {name}, sex {SEXES[sex]}, level {levels[int(has_gap.argmax())]:g} lacks some single "
            f"ages from 0 to {OPEN_AGE} or beyond, or has no deaths at its last. Load it whole."
        )
    return rates


def stand_in_rates(family: str, sex: str) -> Array | None:
    """`(level, age)`: Heligman-Pollard curves fitted to the family's tables, and geometric means of them in between."""
    rows = np.genfromtxt(STAND_IN_FILE, delimiter=",", names=True, dtype=None, encoding="utf-8", skip_header=2)
    rows = rows[(np.char.lower(rows["family"]) == family.lower()) & (rows["sex"] == sex)]
    if not len(rows):
        return None
    qx = np.array([HeligmanPollard(np.array(row.tolist()[3:])).qx(STAND_IN_AGES) for row in rows])
    levels = np.arange(rows["level"][0], rows["level"][-1] + STAND_IN_STEP / 2, STAND_IN_STEP)
    return rates_between_levels(qx, rows["level"], levels)
