"""The forecast of fertility: the latest year's level, with the ages and regions of the last few."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ....projector.axes import (
    AGE_DIM,
    BIRTHPLACE_DIM,
    WOMEN,
    Array,
    ratio,
)
from ....projector.relative import regional_ratios, schedule_at_latest_level
from ...errors import DataError
from ...running.arrays import AGES, BIRTHPLACES, read_array
from ..forecast_context import Context

_BIRTHS = """(
    select year, area, coalesce(birthplace, 'all') as birthplace, age, macros.exact_sum(births) as births
    from staging.birth_details group by all
)"""


@dataclass(frozen=True)
class Fertility:
    rates: Array
    """`(region, birthplace, age)`."""
    male_share: float
    last_year: int

    @classmethod
    def fit(cls, context: Context) -> Self:
        views, territory, settings = context.views, context.territory, context.settings
        views.evaluate("staging.birth_details", "staging.births")
        cells = {"year": context.years, "birthplace": ("all", *BIRTHPLACES), "age": AGES}
        national = read_array(views, _BIRTHS, "births", 0, area=territory.whole, **cells)[:, None]
        regional = np.moveaxis(read_array(views, _BIRTHS, "births", 0, area=territory.regions, **cells), 0, 1)
        years = _years(context, national)
        if not years:
            raise DataError(
                f"No yearly births by mother's age are loaded for {territory.whole} from {context.years.start} to "
                f"{context.years[-1]}, and they give the pattern of fertility. Load a year: padron load births FILE"
            )
        births, women = _observed(context, national, years)
        rates = np.repeat(schedule_at_latest_level(births, women), len(territory.regions), axis=0)
        if own_years := _years(context, regional):
            own, mothers = (each.sum(axis=0) for each in _observed(context, regional, own_years))
            expected = mothers * ratio(own.sum(axis=0), mothers.sum(axis=0))
            rates = rates * regional_ratios(own[:, None], expected[:, None], settings.small_areas.prior_events)[:, 0]
        else:
            context.warn(
                "no_regional_table",
                "The yearly births are not loaded by region, so every region has the territory's rates.",
            )
        everyone = context.exposure(years[-1])[:, WOMEN]
        rates = rates * ratio(births[-1].sum(), (rates * everyone).sum())
        tfr = ratio(births[-1, 0].sum(axis=0), everyone.sum(axis=(0, 1))).sum()
        context.note("fertility", f"{tfr:.3f} children per woman, as in {years[-1]}")
        return cls(np.broadcast_to(rates, everyone.shape), _male_share(context, years), years[-1])

    def births(self, exposure: Array) -> Array:
        """`(region)`."""
        return (self.rates * exposure[:, WOMEN]).sum(axis=(BIRTHPLACE_DIM, AGE_DIM))


def _years(context: Context, births: Array) -> list[int]:
    loaded = [year for year, own in zip(context.years, births, strict=True) if own.any()]
    return context.latest(loaded, context.settings.fertility.pattern_years)


def _observed(context: Context, births: Array, years: list[int]) -> tuple[Array, Array]:
    """Births and the regions' women, `(year, region, birthplace, age)`: by birthplace only if all the births are."""
    births = births[np.array(years) - context.years.start]
    women = np.array([context.exposure(year)[:, WOMEN] for year in years])
    if len(context.birthplaces) > 1 and not births[:, :, 0].any():
        return births[:, :, 1:], women
    return births.sum(axis=BIRTHPLACE_DIM, keepdims=True), women.sum(axis=BIRTHPLACE_DIM, keepdims=True)


def _male_share(context: Context, years: list[int]) -> float:
    share = context.views.database.value(
        """
        select macros.exact_sum(male_births) / nullif(macros.exact_sum(births_with_sex), 0) from staging.births
        where span = 'year' and area = ? and list_contains(?, year)
        """,
        context.territory.whole,
        years,
    )
    if share is None:
        share = context.settings.fertility.default_male_share
        message = f"Births are not loaded by sex, so {share} of them are taken as boys (fertility.default_male_share)."
        context.warn("default_male_share", message)
    return share
