"""What the models of fertility give, and what the territory's and the regions' have in common."""

from dataclasses import dataclass

import numpy as np

from ....projector.axes import BIRTHPLACE_DIM, Array
from ....warehouse.rows import Rows
from ...errors import DataError
from ...running.arrays import AGES, long_table, read_array
from ...running.provenance import Reading
from ..projection_context import Context, among
from ..yearly_rates import YearlyRates


@dataclass(frozen=True)
class Fertility:
    rates: YearlyRates
    male_share: Array
    """By year."""
    national_by_age: Array
    """`(year, 1, birthplace, age)`: how a cohort's births split between its ages. Zeros split them evenly."""
    regional_by_age: Array | None = None


def rates_by_order(context: Context, years: range, areas: list[str]) -> Array:
    """The sum over birth orders, `(year, area, 1, age)`."""
    view, orders = "rates.fertility_order_trend", range(1, len(context.settings.fertility.orders.first_t_by_order) + 1)
    context.keep(Reading(view, "year, area, birth_order, age", ("fertility_rate",), among(areas)))
    ages, rates = context.settings.fertility.ages, np.zeros((len(years), len(areas), 1, len(AGES)))
    cells = {"year": years, "area": areas, "birth_order": orders, "age": ages}
    rates[..., ages] = read_array(context.views, view, "fertility_rate", **cells).sum(axis=2, keepdims=True)
    if not rates.any():
        raise DataError("There are no births in the years of fertility.orders.window_years. Load them.")
    return rates


def keep_rates(context: Context, years: range, areas: list[str], rates: Array) -> None:
    birthplaces = context.settings.birthplaces if rates.shape[BIRTHPLACE_DIM] > 1 else ["all"]
    ages = context.settings.fertility.ages
    axes = [{"year": years}, {"area": areas}, {"birthplace": birthplaces}, {"age": ages}]
    context.stored.append(
        Rows("assumptions", long_table(axes, value=rates[..., ages]), {"assumption": "fertility_rate"})
    )
