"""Cells as the rows that are stored."""

import numpy as np
import pandas as pd

from ....projector.axes import OPEN_AGE
from ..vocabulary.members import ABROAD
from .cells import WHOLE, Cells, Derivation

NUMBERS = ("year", "month", "week", "birth_year", "birth_order")


def stored_frame(cells: Cells) -> pd.DataFrame:
    """A column for each axis, empty where it is not split. Age is `first_age` and `last_age`, up to the open age."""
    columns: dict[str, object] = {"source_row": cells.frame["row"].to_numpy()}
    for role, axis in cells.axes.items():
        values = [member.value for member in axis.members]
        if role == "age":
            spans = np.array([value if isinstance(value, tuple) else (0, 0) for value in values], dtype=np.int32)
            columns["first_age"], columns["last_age"] = np.minimum(spans, OPEN_AGE)[cells.codes(role)].T
        elif role in NUMBERS:
            numbers = [value if isinstance(value, int) else None for value in values]
            columns[role] = pd.array(numbers, dtype="Int32").take(cells.codes(role))
        else:
            columns[role] = _texts([None if value is None else str(value) for value in values]).take(cells.codes(role))
    names = [None if each == Derivation.NONE else each.name.lower() for each in Derivation]
    return pd.DataFrame(
        columns
        | {
            "value": cells.frame["value"].to_numpy(),
            "derivation": _texts(names).take(cells.frame["derivation"].to_numpy()),
        }
    )


def control_frame(cells: Cells, measure: str) -> pd.DataFrame:
    """Control totals are not by birth year or birth order."""
    for role in {"birth_year", "birth_order"} & cells.axes.keys():
        cells.drop_axis(role)
    cells.add_up()
    return pd.DataFrame({"first_age": 0, "last_age": OPEN_AGE, **stored_frame(cells), "measure": measure})


def period_totals(cells: Cells) -> dict[str, float]:
    """By period, and for migration by flow. Where the table has several levels, that of the one that counts most."""
    frame = pd.DataFrame({"period": cells.codes(cells.period), "flow": 0, "level": 0, "value": cells.frame["value"]})
    for place, role in enumerate(cells.places):
        frame["level"] = frame["level"] * (WHOLE + 1) + cells.each(role, lambda member: member.rank, int)
        if role != "region":
            frame["flow"] += (place + 1) * cells.each(role, lambda member: member.value == ABROAD)
    sums = frame.groupby(["period", "flow", "level"])["value"].sum().groupby(["period", "flow"]).max().reset_index()
    flows = ("internal", "immigration", "emigration", "outside") if sums["flow"].nunique() > 1 else ("",) * 4
    periods = cells.axes[cells.period].members
    totals = {
        f"{periods[period].value} {flows[flow]}".strip(): value
        for period, flow, value in sums.itertuples(index=False)
        if periods[period].value
    }
    return dict(sorted(totals.items()))


def _texts(values: list[str | None]) -> pd.Categorical:
    return pd.Categorical(values, categories=pd.Index(sorted({"", *filter(None, values)}), dtype=object))
