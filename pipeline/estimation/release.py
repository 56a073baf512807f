"""Everything that an estimate stores: the quarterly release (INE 2012, chapter 7), and what it rested on."""

from ...projector.axes import Array
from ...warehouse.rows import Rows
from ..running import provenance
from ..running.arrays import AGES, NATIONALITIES, long_table
from ..running.indicator_tables import schedule_rows
from ..running.provenance import Reading
from ..running.result_tables import (
    SEX_AXIS,
    Period,
    birth_rows,
    component_rows,
    event_rows,
    pair_rows,
    solved_rows,
    stock_rows,
)
from .auxiliary import Basis, YearSoFar

READINGS = (
    provenance.LENDERS,
    provenance.FERTILITY_TREND,
    provenance.MALE_SHARE,
    provenance.REGIONAL_FERTILITY_TREND,
    provenance.MORTALITY_TREND,
    provenance.BRASS_TREND,
    provenance.LEXIS_FACTORS,
    Reading("rates.immigration_profiles", "region as area, nationality, sex, age", ("migrants",)),
    Reading("workings.register_calendars", "area, sex, age", ("calendar",), "flow = 'emigration'", "rates.calendars"),
    Reading("rates.migration_indices", "area, sex", ("differential",), "flow = 'emigration'"),
    Reading("rates.origin_destination_rates", "origin, destination, sex", ("rate",), is_by_pair=True),
)
VIEWS = (*(reading.view for reading in READINGS), "rates.monthly_migration")

MONTHLY_FLOWS = "select month, series, flow, registered, coefficient, method, estimate from workings.year_flows"
_MONTHLY_FOREIGN_FLOWS = """
    select
        month, sex, nationality,
        coalesce(max(migrants) filter (where flow = 'immigration'), 0) as immigration,
        coalesce(max(migrants) filter (where flow = 'emigration'), 0) as emigration
    from rates.monthly_migration
    group by all
"""


def release_rows(basis: Basis, dates: list[YearSoFar], lexis_factors: Array, fertile_ages: range) -> list[Rows]:
    fertility = long_table([{"area": basis.territory.regions}, {"age": AGES}], value=basis.regional.fertility)
    return [
        *(rows for so_far in dates for rows in _date_rows(basis, so_far, lexis_factors, fertile_ages)),
        *schedule_rows(basis.territory, basis.year, dates[-1].whole_year, basis.national.life_table),
        Rows("monthly_flows", f"{MONTHLY_FLOWS} order by all"),
        Rows("monthly_foreign_flows", f"{_MONTHLY_FOREIGN_FLOWS} order by all"),
        Rows("assumptions", fertility, {"assumption": "fertility_rate", "year": basis.year}),
        provenance.REGIONS,
        *(rows for reading in READINGS for rows in reading.rows()),
    ]


def _date_rows(basis: Basis, so_far: YearSoFar, lexis_factors: Array, fertile_ages: range) -> list[Rows]:
    regions, whole = Period(basis.year, so_far.months, basis.territory.regions), Period(basis.year, so_far.months, None)
    foreign_flows = long_table(
        [regions.region_axis, SEX_AXIS, {"nationality": NATIONALITIES}],
        immigration=so_far.immigrants,
        emigration=so_far.emigrants,
    )
    fertility = basis.regional.fertility[:, None]
    return [
        *stock_rows(regions, so_far.regional.closing, basis.opening),
        component_rows(regions, so_far.regional),
        component_rows(whole, so_far.national),
        *event_rows(regions, so_far.regional, basis.opening, lexis_factors),
        *birth_rows(regions, so_far.regional, fertility, basis.male_share, fertile_ages),
        *pair_rows(regions, so_far.whole_year),
        Rows("foreign_flows", foreign_flows, regions.dates),
        *solved_rows(regions, so_far.whole_year),
    ]
