"""One date of the estimate: an auxiliary projection to next 1 January, taken part of the way (INE 2012, chapter 2)."""

from dataclasses import dataclass, replace

from ...projector.accounts import Accounts, Rates
from ...projector.axes import (
    AGE_DIM,
    BIRTHPLACE_DIM,
    MONTHS,
    Array,
    ratio,
)
from ...projector.cohorts import cohort_flows, cohort_rates
from ...projector.life_table import LifeTable
from ...projector.margins import split_in_two
from ...projector.moves import Moves
from ...projector.plan import Plan, Year, project
from ..running.refusals import naming_cells
from ..running.territory import Territory
from .inputs import EMIGRATION, IMMIGRATION, INTERNAL, Migration

ADVICE = "Check that cell's 1 January stock, and the year's records and rates in rates.migration_rates."


@dataclass(frozen=True)
class Schedules:
    """For the whole territory, as one region, or for its regions."""

    fertility: Array
    """`(region, age)`."""
    life_table: LifeTable
    """`(region, sex, age)`."""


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
    whole_year: Year
    national: Accounts
    regional: Accounts
    immigrants: Array
    """`(region, sex, nationality)`, like the next."""
    emigrants: Array


def year_so_far(basis: Basis, months: int) -> YearSoFar:
    migration = basis.migration
    flows, whole_quarter = migration.yearly_flows(months), migration.yearly_flows(len(migration.monthly))
    # The shares by region and age are the quarter's; each date takes them at the level of its own months.
    arrivals = migration.arrivals * ratio(flows[IMMIGRATION], whole_quarter[IMMIGRATION])[..., None]
    immigration = cohort_flows(arrivals.sum(axis=2, keepdims=True))
    internal_level = ratio(flows[INTERNAL].sum(axis=-1), whole_quarter[INTERNAL].sum(axis=-1))
    internal = Moves(migration.pairs, cohort_rates((migration.internal_rates * internal_level[:, None])[:, :, None]))
    departures = flows[EMIGRATION].sum(axis=-1, keepdims=True)

    regional = _rates(
        basis, basis.regional, migration.differential[..., None] * migration.regional_calendar, immigration
    )
    plan = Plan(
        national=_rates(basis, basis.national, migration.national_calendar, immigration.sum(axis=0, keepdims=True)),
        regional=replace(regional, internal=internal),
        emigrants=departures,
    )
    with naming_cells(basis.territory, basis.year, lambda component: ADVICE):
        year = project(basis.opening.sum(axis=0, keepdims=True), basis.opening, plan)

    assert year.regional is not None
    so_far = year.regional.first_months(months)
    national_share = ratio(flows[EMIGRATION, :, 0], departures[:, 0])
    return YearSoFar(
        months=months,
        whole_year=year,
        national=year.national.first_months(months),
        regional=so_far,
        immigrants=arrivals.sum(axis=-1) * months / MONTHS,
        emigrants=split_in_two(
            so_far.emigration.sum(axis=(BIRTHPLACE_DIM, AGE_DIM)), migration.departures, national_share
        ),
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
