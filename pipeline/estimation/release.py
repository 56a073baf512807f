"""Everything that an estimate stores: the quarterly release (INE 2012, chapter 7), and what it rested on."""

from ...projector.axes import Array
from ...projector.cohorts import exposure_by_age
from ...warehouse.runs import Rows
from ..arrays import AGES, NATIONALITIES, long_table
from ..indicator_tables import indicator_rows
from ..result_tables import SEX_AXIS, Period, birth_rows, component_rows, event_rows, factor_rows, pair_rows, stock_rows
from .auxiliary import Basis, YearSoFar

# The view, the columns that key it in `store.assumptions`, and the values to keep.
_ASSUMPTIONS = {
    "rates.fertility_trend": ("year, age", ["fertility_rate"]),
    "rates.male_share": ("", ["male_share"]),
    "rates.regional_fertility_trend": ("year, region as area", ["tfr", "median_age_at_birth", "interquartile_range"]),
    "rates.mortality_trend": ("year, sex, age", ["qx", "ax"]),
    "rates.brass_trend": ("year, region as area, sex", ["brass_alpha", "brass_beta"]),
    "rates.lexis_factors": ("sex, {year} - closing_age as birth_year", ["lexis_factor"]),
    "rates.immigration_profiles": ("region as area, nationality, sex, age", ["migrants"]),
    "rates.calendars": ("area, sex, age", ["calendar"]),
    "rates.migration_indices": ("area, sex", ["differential"]),
}
VIEWS = (*_ASSUMPTIONS, "rates.origin_destination_rates", "rates.monthly_migration")
_OF_EMIGRATION = ("rates.calendars", "rates.migration_indices")

_PAIR_RATES = """
    select origin, destination, sex, list(age) as ages, list(rate) as rates
    from rates.origin_destination_rates
    group by all
"""
_REGIONS = """
    select areas.region, areas.area, names.name as area_name, areas.level
    from ref.region_areas as areas inner join ref.regions as names on areas.area = names.region
    where areas.is_finest
    order by all
"""
_MONTHLY_FLOWS = "select month, series, flow, registered, coefficient, method, estimate from staging.year_flows"
_MONTHLY_FOREIGN_FLOWS = """
    select
        month, sex, nationality,
        coalesce(max(migrants) filter (where flow = 'immigration'), 0) as immigration,
        coalesce(max(migrants) filter (where flow = 'emigration'), 0) as emigration
    from rates.monthly_migration
    group by all
"""


def release_rows(basis: Basis, dates: list[YearSoFar], lexis_factors: Array, fertile_ages: range) -> list[Rows]:
    exposure = exposure_by_age(basis.opening, dates[-1].closing_year).sum(axis=2)
    return [
        *(rows for so_far in dates for rows in _date_rows(basis, so_far, lexis_factors, fertile_ages)),
        *indicator_rows(basis.territory, basis.year, basis.national, basis.regional, exposure),
        Rows("monthly_flows", f"{_MONTHLY_FLOWS} order by all"),
        Rows("monthly_foreign_flows", f"{_MONTHLY_FOREIGN_FLOWS} order by all"),
        Rows("regions", _REGIONS),
        *_assumption_rows(basis),
    ]


def _date_rows(basis: Basis, so_far: YearSoFar, lexis_factors: Array, fertile_ages: range) -> list[Rows]:
    regions, whole = Period(basis.year, so_far.months, basis.territory.regions), Period(basis.year, so_far.months, None)
    foreign_flows = long_table(
        [regions.region_axis, SEX_AXIS, {"nationality": NATIONALITIES}],
        immigration=so_far.immigrants,
        emigration=so_far.emigrants,
    )
    return [
        stock_rows(regions, so_far.regional, basis.opening),
        stock_rows(whole, so_far.regional, basis.opening),
        component_rows(regions, so_far.regional),
        component_rows(whole, so_far.national),
        event_rows(regions, so_far.regional, basis.opening, lexis_factors),
        birth_rows(regions, so_far.regional, basis.regional.fertility[:, None], basis.male_share, fertile_ages),
        pair_rows(regions, so_far.pair_flows),
        Rows("foreign_flows", foreign_flows, regions.dates),
        *factor_rows(regions, so_far.factors),
        Rows(
            "assumptions",
            long_table(whole.cell_axes[1:], value=so_far.emigration_index),
            {"assumption": "emigration_index", "year": basis.year, "end_date": whole.end_date},
        ),
    ]


def _assumption_rows(basis: Basis) -> list[Rows]:
    fertility = long_table([{"area": basis.territory.regions}, {"age": AGES}], value=basis.regional.fertility)
    return [
        Rows("assumptions", fertility, {"assumption": "regional_fertility_rate", "year": basis.year}),
        Rows("pair_rates", _PAIR_RATES, {"assumption": "rates.origin_destination_rates.rate"}),
        *(
            Rows(
                "assumptions",
                f"select '{view}.{value}' as assumption, {value} as value, {keys.format(year=basis.year)} from {view} "
                f"where {value} is not null" + (" and flow = 'emigration'" if view in _OF_EMIGRATION else ""),
            )
            for view, (keys, values) in _ASSUMPTIONS.items()
            for value in values
        ),
    ]
