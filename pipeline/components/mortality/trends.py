"""Mortality from the trend views, for estimates and for projections."""

from collections.abc import Sequence

import numpy as np

from ....projector.axes import Array
from ....projector.life_table import LifeTable
from ....warehouse.workspace import Workspace
from ...running.arrays import AGES, SEXES, read_array


def trend_life_tables(views: Workspace, years: Sequence[int]) -> LifeTable:
    """The territory's tables, `(year, 1, sex, age)`."""
    qx, ax = (
        read_array(views, "rates.mortality_trend", name, year=years, sex=SEXES, age=AGES) for name in ("qx", "ax")
    )
    return LifeTable(qx[:, None], ax[:, None])


def lexis_factors(views: Workspace) -> Array:
    """`(sex, birthplace, cohort)`, and NaN for a cohort with no deaths loaded by birth year."""
    return read_array(views, "rates.lexis_factors", "lexis_factor", np.nan, sex=SEXES, closing_age=AGES)[:, None]


def lexis_trend(views: Workspace, years: Sequence[int]) -> Array:
    """The same on their trend, `(year, sex, birthplace, cohort)`."""
    factors = read_array(views, "rates.lexis_trend", "lexis_factor", np.nan, year=years, sex=SEXES, closing_age=AGES)
    return factors[:, :, None]


def brass_trend(views: Workspace, regions: list[str], years: Sequence[int]) -> tuple[Array, Array]:
    """The regions' alpha and beta, `(year, region, sex)`."""
    alpha, beta = (
        read_array(views, "rates.brass_trend", name, year=years, region=regions, sex=SEXES)
        for name in ("brass_alpha", "brass_beta")
    )
    return alpha, beta
