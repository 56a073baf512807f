"""Synthetic stocks, births and deaths: smooth curves at the published levels, with Poisson noise on the events."""

import numpy as np

from ...projector.axes import AGES, WOMEN, Array
from ...projector.life_table import LifeTable
from ...warehouse.rows import Columns
from ..arrays import SEXES, Axis, long_table, rows_where
from . import levels

YEARS = np.arange(levels.FIRST_YEAR, levels.YEAR + 1)
YEARLY_GAIN_IN_E0 = np.array([0.32, 0.22])
MALE_SHARE = 0.516
ADVANCE_MONTHS = 18
"""The last whole year and the first half of the current one are given by month."""

# Relative cohort sizes by birth year, with Spain's broad shape: a long boom, a steep fall, and a small recovery.
_COHORT_YEARS = [1900, 1932, 1939, 1945, 1954, 1964, 1976, 1986, 1996, 2008, 2012]
_COHORT_SIZES = [380, 540, 460, 560, 600, 750, 830, 590, 430, 515, 480]


def vital_tables(rng: np.random.Generator) -> dict[str, list[Columns]]:
    """The tidy tables of each kind."""
    provinces = levels.provinces()
    life_tables = _life_tables(provinces)
    stocks = _stocks(provinces, life_tables)
    exposure = np.concatenate([(stocks[:-1] + stocks[1:]) / 2, stocks[-1:]])
    births = (_fertility(provinces) * exposure[:, :, WOMEN])[:, :, None] * np.array([[MALE_SHARE], [1 - MALE_SHARE]])

    cells: list[Axis] = [{"region": provinces["region"]}, {"sex": SEXES}]
    dates = np.char.add(YEARS.astype(str), "-01-01")
    return {
        "population": [long_table([{"date": dates}, *cells, {"age": AGES}], population=stocks)],
        "births": _events(rng, "births", births, [*cells, {"mother_age": AGES}]),
        "deaths": _events(rng, "deaths", life_tables.mx * exposure, [*cells, {"age": AGES}]),
    }


def _life_tables(provinces: np.ndarray) -> LifeTable:
    """`(year, region, sex, age)`: one curve of death rates, scaled to each life expectancy."""
    curve = 0.0035 * (AGES == 0) + 0.00012 + 0.0000095 * np.exp(0.108 * (AGES + 0.5))
    ax = np.where(AGES == 0, 0.14, 0.5)
    scales = np.geomspace(4, 0.25, 200)
    expectancies = LifeTable.from_rates(scales[:, None] * curve, ax).ex[:, 0]
    e0 = np.stack([provinces["e0_men"], provinces["e0_women"]], axis=-1)
    e0 = e0 + (YEARS - levels.LEVELS_YEAR)[:, None, None] * YEARLY_GAIN_IN_E0
    return LifeTable.from_rates(np.interp(e0, expectancies, scales)[..., None] * curve, ax)


def _stocks(provinces: np.ndarray, life_tables: LifeTable) -> Array:
    """`(year, region, sex, age)` on 1 January. Provinces with lower fertility are older."""
    sizes = np.interp(YEARS[:, None] - 1 - AGES, _COHORT_YEARS, _COHORT_SIZES)[:, None, None]
    tilt = np.exp(-0.02 * np.log(provinces["tfr"] / 1.38)[:, None, None] * (AGES - 42))
    shape = sizes * life_tables.person_years**1.4 * tilt * np.array([[1.02], [0.98]])
    totals = 1e6 * levels.POPULATION_MILLIONS[:, None] * provinces["thousands"] / provinces["thousands"].sum()
    return np.round(shape * (totals / shape.sum(axis=(2, 3)))[..., None, None])


def _fertility(provinces: np.ndarray) -> Array:
    """`(year, region, age)`."""
    mean_age = provinces["mean_age"] + 0.05 * (YEARS - levels.LEVELS_YEAR)[:, None]
    curve = np.exp(-0.5 * ((AGES + 0.5 - mean_age[..., None]) / 5.4) ** 2) * ((AGES >= 15) & (AGES <= 49))
    tfr = provinces["tfr"] * (levels.NATIONAL_TFR / levels.NATIONAL_TFR[YEARS == levels.LEVELS_YEAR])[:, None]
    return curve * (tfr / curve.sum(axis=-1))[..., None]


def _events(rng: np.random.Generator, kind: str, expected: Array, cells: list[Axis]) -> list[Columns]:
    months = np.arange(ADVANCE_MONTHS)
    by_month = expected[-2 + months // 12] / 12
    periods: list[tuple[Axis, Array]] = [
        ({"year": YEARS[:-2]}, expected[:-2]),
        ({"year": YEARS[-2] + months // 12, "month": months % 12 + 1}, by_month),
    ]
    tables = [long_table([axis, *cells], **{kind: rng.poisson(means).astype(float)}) for axis, means in periods]
    return [rows_where(table, np.asarray(table[kind]) > 0) for table in tables]
