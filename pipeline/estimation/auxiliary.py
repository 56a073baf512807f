"""One date of the estimate: an auxiliary projection to next 1 January, taken part of the way (INE 2012, chapter 2)."""

from dataclasses import dataclass, replace

import numpy as np

from ...projector.accounts import Accounts, ConsistencyFactors, Rates
from ...projector.axes import MONTHS, Array, ratio
from ...projector.cohorts import cohort_flows, cohort_rates
from ...projector.emigration import solve_emigration_index
from ...projector.margins import split_in_two
from ...projector.step import project_regions, project_year
from ..refusals import naming_cells
from ..schedules import Schedules
from ..territory import Territory
from .inputs import EMIGRATION, IMMIGRATION, INTERNAL, Migration

ADVICE = "Check that cell's 1 January stock, and the year's records and rates in rates.migration_rates."


@dataclass(frozen=True)
class Basis:
    """What the three dates of a quarter share."""

    year: int
    territory: Territory
    opening: Array
    """`(region, sex, birthplace, age)`."""
    national: Schedules
    regional: Schedules
    male_share: float
    migration: Migration


@dataclass(frozen=True)
class YearSoFar:
    """From 1 January to the first day after `months` months."""

    months: int
    national: Accounts
    regional: Accounts
    closing_year: Array
    """The regions' stock at the end of the auxiliary projection, `(region, sex, birthplace, age)`."""
    factors: ConsistencyFactors
    emigration_index: Array
    """`(sex, birthplace)`."""
    pair_flows: Array
    """`(origin, destination, sex, birthplace)`."""
    immigrants: Array
    """`(region, sex, nationality)`, like the next."""
    emigrants: Array


def year_so_far(basis: Basis, months: int) -> YearSoFar:
    migration, opening = basis.migration, basis.opening
    flows, whole_quarter = migration.yearly_flows(months), migration.yearly_flows(len(migration.monthly))
    # The shares by region and age are the quarter's; each date takes them at the level of its own months.
    arrivals = migration.arrivals * ratio(flows[IMMIGRATION], whole_quarter[IMMIGRATION])[..., None]
    immigration = cohort_flows(arrivals.sum(axis=2, keepdims=True))
    internal_level = ratio(flows[INTERNAL].sum(axis=-1), whole_quarter[INTERNAL].sum(axis=-1))
    internal = cohort_rates((migration.internal_rates * internal_level[:, None])[:, :, :, None])
    departures = flows[EMIGRATION].sum(axis=-1, keepdims=True)

    with naming_cells(basis.territory, [basis.territory.whole], basis.year, ADVICE):
        national_opening = opening.sum(axis=0, keepdims=True)
        rates = _rates(basis, basis.national, migration.national_calendar, immigration.sum(axis=0, keepdims=True))
        index = solve_emigration_index(national_opening, rates, departures)
        national = project_year(national_opening, replace(rates, emigration=rates.emigration * index[..., None]))
    with naming_cells(basis.territory, basis.territory.regions, basis.year, ADVICE):
        emigration = index * migration.differential[..., None] * migration.regional_calendar
        rates = replace(_rates(basis, basis.regional, emigration, immigration), internal=internal)
        regional, factors = project_regions(opening, rates, national)

    so_far = regional.first_months(months)
    national_share = ratio(flows[EMIGRATION, :, 0], departures[:, 0])
    return YearSoFar(
        months=months,
        national=national.first_months(months),
        regional=so_far,
        closing_year=regional.closing,
        factors=factors,
        emigration_index=index,
        pair_flows=np.einsum("odsbc,osbc->odsb", internal, so_far.exposure),
        immigrants=arrivals.sum(axis=-1) * months / MONTHS,
        emigrants=split_in_two(so_far.emigration.sum(axis=(2, 3)), migration.departures, national_share),
    )


def _rates(basis: Basis, schedules: Schedules, emigration_by_age: Array, immigration: Array) -> Rates:
    """The schedules by cohort, with the one birthplace of this method."""
    return Rates(
        fertility=cohort_rates(schedules.fertility)[:, None],
        male_share=basis.male_share,
        mortality=schedules.life_table.cohort_death_rates()[:, :, None],
        emigration=cohort_rates(emigration_by_age)[:, :, None],
        immigration=immigration,
    )
