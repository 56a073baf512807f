"""The smooth age curves of every synthetic Spain. The last axis is age."""

import numpy as np

from ...projector.axes import AGES, Array
from ...projector.life_table import LifeTable
from . import levels

YEARLY_GAIN_IN_E0 = np.array([0.32, 0.22])
MALE_SHARE = 0.516
SEX_SHARES = np.array([MALE_SHARE, 1 - MALE_SHARE])

# Relative cohort sizes by birth year, with Spain's broad shape: a long boom, a steep fall, and a small recovery.
_COHORT_YEARS = [1900, 1932, 1939, 1945, 1954, 1964, 1976, 1986, 1996, 2008, 2012]
_COHORT_SIZES = [380, 540, 460, 560, 600, 750, 830, 590, 430, 515, 480]


def through(points: dict[int, float]) -> Array:
    """Straight lines through the values at some ages."""
    return np.interp(AGES, list(points), list(points.values()))


def life_tables(provinces: np.ndarray, years: np.ndarray) -> LifeTable:
    """`(year, region, sex, age)`: one curve of death rates, scaled to each life expectancy."""
    curve = 0.0035 * (AGES == 0) + 0.00012 + 0.0000095 * np.exp(0.108 * (AGES + 0.5))
    ax = np.where(AGES == 0, 0.14, 0.5)
    scales = np.geomspace(4, 0.25, 200)
    expectancies = LifeTable.from_rates(scales[:, None] * curve, ax).ex[:, 0]
    e0 = np.stack([provinces["e0_men"], provinces["e0_women"]], axis=-1)
    e0 = e0 + (years - levels.LEVELS_YEAR)[:, None, None] * YEARLY_GAIN_IN_E0
    return LifeTable.from_rates(np.interp(e0, expectancies, scales)[..., None] * curve, ax)


def stocks(provinces: np.ndarray, years: np.ndarray, millions: Array) -> Array:
    """`(year, region, sex, age)` on 1 January. Provinces with lower fertility are older."""
    sizes = np.interp(years[:, None] - 1 - AGES, _COHORT_YEARS, _COHORT_SIZES)[:, None, None]
    tilt = np.exp(-0.02 * np.log(provinces["tfr"] / 1.38)[:, None, None] * (AGES - 42))
    shape = sizes * life_tables(provinces, years).person_years ** 1.4 * tilt * np.array([[1.02], [0.98]])
    totals = 1e6 * millions[:, None] * provinces["thousands"] / provinces["thousands"].sum()
    return np.round(shape * (totals / shape.sum(axis=(2, 3)))[..., None, None])


def fertility(tfr: Array, mean_age: Array) -> Array:
    """`(..., age)`, from two arrays `(...)`."""
    curve = np.exp(-0.5 * ((AGES + 0.5 - mean_age[..., None]) / 5.4) ** 2) * ((AGES >= 15) & (AGES <= 49))
    return curve * (tfr / curve.sum(axis=-1))[..., None]
