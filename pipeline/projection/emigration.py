"""The models of emigration abroad."""

from dataclasses import replace

import numpy as np

from ...projector.axes import OPEN_AGE, Array
from ..arrays import SEXES
from ..errors import DataError
from ..settings.hypotheses import REGRESSION
from . import patterns
from .parts import ByYear, Context, Observed, Part, constant, table_part, uniform
from .regression import regressed_departures


def project_emigration(context: Context, foreign_arrivals: Array) -> Part:
    settings = context.settings.emigration
    if settings.model == "zero":
        part = Part(constant(np.zeros((1, len(SEXES), 1, OPEN_AGE + 1))))
    elif settings.model == "table":
        table = context.table("emigration")
        part = table_part(context, table, lambda years, areas: patterns.user_moves(table, years, areas))
    else:
        return _from_calendars(context, foreign_arrivals)
    if not context.regional_years or part.regional:
        return part
    assert part.national is not None
    if settings.model == "zero" or settings.regions.model == "uniform":
        return replace(part, regional=uniform(context, part.national))
    # The observed pattern places the territory's emigrants: the consistency factors bring it to the table's level.
    patterns.keep_departure_patterns(context, "emigration")
    index = patterns.differentials(context, "emigration", "synthetic_index", [context.territory.whole])
    return replace(part, regional=constant(index[..., None, None] * _regional_unit_rates(context)))


def _from_calendars(context: Context, foreign_arrivals: Array) -> Part:
    """Rates are an index for each sex times the observed calendar. The index is given, or solved to give the totals."""
    settings, whole = context.settings.emigration, [context.territory.whole]
    patterns.keep_departure_patterns(context, "emigration")
    national = patterns.step_rates(patterns.calendars(context, "emigration", whole), patterns.is_by_cohort(context))
    national = national[:, :, None]
    if settings.model == "totals":
        index, totals = np.ones((len(context.years), len(SEXES))), _totals(context, foreign_arrivals)[..., None]
    else:
        index, totals = (
            _index(context)[:, None] * patterns.differentials(context, "emigration", "sex_differential", whole),
            None,
        )

    def scaled(rates: Array) -> ByYear:
        return lambda position: index[position][:, None, None] * rates

    if not context.regional_years:
        return Part(scaled(national), None, totals)
    is_observed = settings.regions.model == "observed"
    return Part(
        scaled(national),
        scaled(_regional_unit_rates(context)) if is_observed else uniform(context, scaled(national)),
        totals,
    )


def _regional_unit_rates(context: Context) -> Array:
    """Per unit of the territory's index for the sex, `(region, sex, birthplace, cohort)`."""
    regions = context.territory.regions
    rates = patterns.differentials(context, "emigration", "differential", regions)[..., None]
    rates = rates * patterns.calendars(context, "emigration", regions)
    return patterns.step_rates(rates, patterns.is_by_cohort(context))[:, :, None]


def _index(context: Context) -> Array:
    whole = [context.territory.whole]

    def observe() -> Observed:
        latest = patterns.differentials(context, "emigration", "latest_index", whole, ("all",))
        return Observed(float(latest[0, 0]), context.last_year_of("emigration"))

    index = context.path("emigration.index", observe)
    if index.any() and not patterns.calendars(context, "emigration", whole).any():
        raise DataError("No departures abroad are loaded to give their ages. Load them, or set emigration.index to 0.")
    return index


def _totals(context: Context, foreign_arrivals: Array) -> Array:
    """`(year, sex)`."""

    def path(group: str) -> Array:
        return context.path(f"emigration.{group}.flow", lambda: patterns.latest_flow(context, "emigration", group))

    is_regressed = context.settings.emigration.foreign.flow == REGRESSION
    national = patterns.totals_by_sex(context, "emigration", "national", path("national"))
    foreign = regressed_departures(context, foreign_arrivals) if is_regressed else path("foreign")
    return national + patterns.totals_by_sex(context, "emigration", "foreign", foreign)
