"""The models of emigration out of the territory."""

from dataclasses import replace

import numpy as np

from ....projector.axes import OPEN_AGE, Array
from ...errors import DataError
from ...running.arrays import SEXES
from ...settings.hypotheses import OBSERVED, REGRESSION
from ..projection_context import ByYear, Context, Observed, Part, constant, figure, table_part, uniform
from . import patterns
from .regression import regressed_departures
from .stages import staged_flow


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
    return replace(part, regional=constant(index[..., None] * _regional_unit_rates(context)))


def _from_calendars(context: Context, foreign_arrivals: Array) -> Part:
    """Rates are an index for each sex and birthplace times the observed calendar. It is given, or solved for totals."""
    settings, whole = context.settings.emigration, [context.territory.whole]
    patterns.keep_departure_patterns(context, "emigration")
    national = patterns.observed_step_rates(context, patterns.calendars(context, "emigration", whole))
    if settings.model == "index":
        index, totals = _index(context) * patterns.differentials(context, "emigration", "sex_differential", whole), None
    else:
        totals = _totals(context, foreign_arrivals)
        index = np.ones_like(totals)

    def scaled(rates: Array) -> ByYear:
        return lambda position: index[position][..., None] * rates

    if not context.regional_years:
        return Part(scaled(national), None, totals)
    is_observed = settings.regions.model == "observed"
    regional = scaled(_regional_unit_rates(context)) if is_observed else uniform(context, scaled(national))
    return Part(scaled(national), regional, totals)


def _regional_unit_rates(context: Context) -> Array:
    """Per unit of the territory's index, `(region, sex, birthplace, cohort)`."""
    rates = patterns.regional_levels(context, "emigration", "differential")[..., None]
    return patterns.observed_step_rates(context, rates * patterns.calendars(context, "emigration", context.lenders))


def _index(context: Context) -> Array:
    """Of both sexes, `(year, 1, birthplace)`."""
    whole, years = [context.territory.whole], patterns.index_years(context, "emigration")
    latest = patterns.differentials(context, "emigration", "latest_index", whole, ("all",))
    if context.settings.by_birthplace:
        assert context.settings.emigration.index == OBSERVED
        native, foreign = map(figure, latest.ravel().tolist())
        context.note("emigration.index", f"{native} for the native-born and {foreign} for the rest, {years}", "data")
        return latest.repeat(len(context.years), axis=0)
    index = context.path(
        "emigration.index", lambda: Observed(latest.item(), context.window_of("emigration")[-1], years)
    )
    if index.any() and not patterns.calendars(context, "emigration", whole).any():
        raise DataError("No departures abroad are loaded to give their ages. Load them, or set emigration.index to 0.")
    return index[:, None, None]


def _totals(context: Context, foreign_arrivals: Array) -> Array:
    """`(year, sex, birthplace)`."""

    def flow(group: str) -> Array:
        if context.settings.emigration.model == "stages":
            return staged_flow(context, "emigration", group)
        if context.setting(f"emigration.{group}.flow") == REGRESSION:
            return regressed_departures(context, foreign_arrivals)
        return patterns.flow_path(context, "emigration", group)

    totals = patterns.totals_by_sex(context, "emigration", [flow(group) for group in context.settings.groups])
    return patterns.as_birthplaces(context, totals, axis=-1)
