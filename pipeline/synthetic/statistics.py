"""Stocks, births and deaths to 2012: smooth curves at the published levels, with Poisson noise on the events."""

import numpy as np

from ...projector.axes import AGES, WOMEN, Array
from ...warehouse.rows import Columns
from ..running.arrays import SEXES, Axis
from . import curves, levels
from .tidy import counted, stock_table

YEARS = np.arange(levels.FIRST_YEAR, levels.YEAR + 1)
ADVANCE_MONTHS = 18
"""The last whole year and the first half of the current one are given by month."""


def vital_tables(rng: np.random.Generator) -> dict[str, list[Columns]]:
    """The tidy tables of each kind."""
    provinces = levels.provinces()
    life_tables = curves.life_tables(provinces, YEARS)
    stocks = curves.stocks(provinces, YEARS, levels.POPULATION_MILLIONS)
    # The last year has no closing stock, so each age goes on changing as it did in the year before.
    closing = np.concatenate([stocks[1:], 2 * stocks[-1:] - stocks[-2:-1]])
    exposure = (stocks + closing) / 2
    births = (_fertility(provinces) * exposure[:, :, WOMEN])[:, :, None] * curves.SEX_SHARES[:, None]

    cells: list[Axis] = [{"region": provinces["region"]}, {"sex": SEXES}]
    return {
        "population": [stock_table(YEARS, cells, stocks)],
        "births": _events(rng, "births", births, [*cells, {"mother_age": AGES}]),
        "deaths": _events(rng, "deaths", life_tables.mx * exposure, [*cells, {"age": AGES}]),
    }


def _fertility(provinces: np.ndarray) -> Array:
    """`(year, region, age)`."""
    mean_age = provinces["mean_age"] + 0.05 * (YEARS - levels.LEVELS_YEAR)[:, None]
    tfr = provinces["tfr"] * (levels.NATIONAL_TFR / levels.NATIONAL_TFR[YEARS == levels.LEVELS_YEAR])[:, None]
    return curves.fertility(tfr, mean_age)


def _events(rng: np.random.Generator, kind: str, expected: Array, cells: list[Axis]) -> list[Columns]:
    months = np.arange(ADVANCE_MONTHS)
    by_month = expected[-2 + months // 12] / 12
    periods: list[tuple[Axis, Array]] = [
        ({"year": YEARS[:-2]}, expected[:-2]),
        ({"year": YEARS[-2] + months // 12, "month": months % 12 + 1}, by_month),
    ]
    return [counted([axis, *cells], kind, rng.poisson(means)) for axis, means in periods]
