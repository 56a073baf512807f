"""The models of immigration from outside the territory."""

from dataclasses import dataclass

import numpy as np

from ....projector.axes import OPEN_AGE, Array, ratio
from ....projector.cohorts import cohort_flows, cohort_stock
from ...errors import DataError
from ...projection.base_year_migration import group_labels
from ...running.arrays import AGES, SEXES, read_array
from ...running.provenance import Reading
from ...running.territory import read_stock
from ...settings.hypotheses import GROUPS
from ..catalogue import has_rest_arrivals
from ..projection_context import Context
from . import patterns
from .outside_arrivals import rest_arrivals
from .stages import staged_flow


@dataclass(frozen=True)
class Immigration:
    """People, `(year, region, sex, birthplace, cohort)`."""

    national: Array
    regional: Array | None
    foreign_totals: Array
    """Foreign nationals from abroad by year; everyone, where the model does not tell them apart."""


def project_immigration(context: Context) -> Immigration:
    national, regional, foreign = MODELS[context.settings.immigration.model](context)
    foreign, regional_years = (
        national.sum(axis=(1, 2, 3, 4)) if foreign is None else foreign,
        len(context.regional_years),
    )
    if regional_years and regional is None:
        regional = national[:regional_years] * _regional_shares(context)
    if has_rest_arrivals(context.settings, context.territory):
        from_rest, to_regions = rest_arrivals(context)
        national = national + from_rest
        if regional is not None and to_regions is not None:
            regional = regional[:regional_years] + to_regions[:regional_years]
    return Immigration(national, regional, foreign)


Arrivals = tuple[Array, Array | None, Array | None]
"""The territory's, the regions' if the model has them, and the foreign totals if it has those."""


def _totals(context: Context) -> Arrivals:
    groups = context.settings.groups
    if context.settings.immigration.flow == GROUPS:
        return _from_flows(context, [patterns.flow_path(context, "immigration", group) for group in groups])
    total = context.path("immigration.flow", lambda: patterns.latest_flow(context, "immigration", None))
    years = range(len(context.window_of("immigration")))
    observed = [
        sum(patterns.latest_flow(context, "immigration", group, back).value for back in years) for group in groups
    ]
    return _from_flows(context, [total * share for share in ratio(np.array(observed), np.sum(observed), empty=0.5)])


def _stages(context: Context) -> Arrivals:
    return _from_flows(context, [staged_flow(context, "immigration", group) for group in context.settings.groups])


def _from_flows(context: Context, flows: list[Array]) -> Arrivals:
    """From each group's yearly totals."""
    settings, totals = context.settings, patterns.totals_by_sex(context, "immigration", flows)
    has_regions = bool(context.regional_years) and settings.immigration.regions.model != "uniform"
    spread = _spread(context, has_regions)
    lacking = np.argwhere(totals.any(axis=0) & (spread.sum(axis=(0, -1)) == 0))
    if len(lacking):
        sex, group = ("men", "women")[lacking[0][0]], settings.groups[lacking[0][1]]
        raise DataError(
            f"No arrivals of {group} {sex} are loaded to give their ages. Load them, or change "
            f"immigration.{group}.flow."
        )

    def people(years: int, shares: Array) -> Array:
        return patterns.as_birthplaces(context, totals[:years, None, :, :, None] * shares, axis=-2)

    regional = people(len(context.regional_years), spread) if has_regions else None
    return people(len(context.years), spread.sum(axis=0, keepdims=True)), regional, flows[1]


def _spread(context: Context, has_regions: bool) -> Array:
    """`(region, sex, group, cohort)`, summing to 1 for each sex and group that has arrivals."""
    views, territory, labels = context.views, context.territory, {"sex": SEXES, **group_labels(context.settings)}
    has_own_calendars = has_regions and context.settings.immigration.regions.model == "observed"
    areas = context.lenders if has_own_calendars else [territory.whole]
    keys, in_areas = "nullif(nationality, 'all') as nationality, birthplace, sex", patterns.among(areas)
    context.keep(Reading("rates.arrival_calendars", f"area, {keys}, age", ("calendar",), in_areas))
    spread = read_array(views, "rates.arrival_calendars", "calendar", 0, area=areas, **labels, age=AGES)
    if has_own_calendars:
        view, in_regions = "rates.foreign_flow_shares", patterns.among(territory.regions)
        context.keep(Reading(view, f"area, {keys}", ("area_share",), f"flow = 'immigration' and {in_regions}"))
        shares = read_array(views, view, "area_share", 0, flow="immigration", area=territory.regions, **labels)
        shares *= spread.any(axis=-1)
        # A loaded total can be more than its regions' sum, so their shares are taken of that sum.
        spread = spread * ratio(shares, shares.sum(axis=0))[..., None]
    elif has_regions:
        view = "rates.arrival_shares"
        context.keep(Reading(view, f"region as area, {keys}, age", ("share",), "flow = 'immigration'"))
        spread = spread * read_array(
            views, view, "share", 0, flow="immigration", region=territory.regions, **labels, age=AGES
        )
    return spread if patterns.is_by_cohort(context) else cohort_flows(spread)


def _regional_shares(context: Context) -> Array:
    """Each region's share of the territory's arrivals, `(region, sex, birthplace, cohort)`."""
    settings, regions = context.settings, context.territory.regions
    if settings.immigration.model != "zero" and settings.immigration.regions.model != "uniform":
        latest = np.array([patterns.latest_flow(context, "immigration", group).value for group in settings.groups])
        weights = patterns.as_birthplaces(context, latest[:, None] * _spread(context, has_regions=True), axis=-2)
    else:
        weights = cohort_stock(read_stock(context.views, regions, context.years[0]))
    # A cohort that no region has takes the regions' shares of all ages.
    overall = ratio(weights.sum(axis=(1, 2, 3), keepdims=True), weights.sum(), empty=1 / len(regions))
    return np.where(weights.sum(axis=0) > 0, ratio(weights, weights.sum(axis=0)), overall)


def _table(context: Context) -> Arrivals:
    table, territory = context.table("immigration"), context.territory
    if table.has([territory.whole]):
        return patterns.user_moves(table, context.years, [territory.whole]), None, None
    people = patterns.user_moves(table, context.years, territory.regions)
    return people.sum(axis=1, keepdims=True), people, None


def _zero(context: Context) -> Arrivals:
    return np.zeros((len(context.years), 1, len(SEXES), len(context.settings.birthplaces), OPEN_AGE + 1)), None, None


MODELS = {"totals": _totals, "stages": _stages, "table": _table, "zero": _zero}
