"""The models of immigration from abroad."""

from dataclasses import dataclass

import numpy as np

from ...projector.axes import OPEN_AGE, Array, ratio
from ...projector.cohorts import cohort_flows, cohort_stock
from ..arrays import AGES, NATIONALITIES, SEXES, read_array
from ..errors import DataError
from ..provenance import Reading
from ..territory import read_stock
from . import patterns
from .parts import Context


@dataclass(frozen=True)
class Immigration:
    """People, `(year, region, sex, birthplace, cohort)`."""

    national: Array
    regional: Array | None
    foreign_totals: Array
    """Foreign nationals by year; everyone, where the model does not tell them apart."""


def project_immigration(context: Context) -> Immigration:
    settings = context.settings.immigration
    national, regional, foreign = MODELS[settings.model](context)
    if context.regional_years and regional is None:
        regional = national[: len(context.regional_years)] * _regional_shares(context)
    return Immigration(national, regional, national.sum(axis=(1, 2, 3, 4)) if foreign is None else foreign)


Arrivals = tuple[Array, Array | None, Array | None]
"""The territory's, the regions' if the model has them, and the foreign totals if it has those."""


def _totals(context: Context) -> Arrivals:
    flows = [
        context.path(
            f"immigration.{group}.flow", lambda group=group: patterns.latest_flow(context, "immigration", group)
        )
        for group in NATIONALITIES
    ]
    totals = np.stack(
        [
            patterns.totals_by_sex(context, "immigration", group, flow)
            for group, flow in zip(NATIONALITIES, flows, strict=True)
        ],
        axis=1,
    )
    has_regions = bool(context.regional_years) and context.settings.immigration.regions.model == "observed"
    spread = _spread(context, context.territory.regions if has_regions else [context.territory.whole])
    lacking = np.argwhere(totals.any(axis=0) & (spread.sum(axis=(0, -1)) == 0))
    if len(lacking):
        group, sex = NATIONALITIES[lacking[0][0]], ("men", "women")[lacking[0][1]]
        raise DataError(
            f"No arrivals of {group} {sex} are loaded to give their ages. Load them, or change immigration.{group}.flow."
        )
    people = np.einsum("yns,ansc->yasc", totals, spread)[..., None, :]
    return people.sum(axis=1, keepdims=True), people if has_regions else None, flows[1]


def _spread(context: Context, areas: list[str]) -> Array:
    """`(area, nationality, sex, cohort)`, summing to 1 for each nationality and sex that has arrivals."""
    groups = {"area": areas, "nationality": NATIONALITIES, "sex": SEXES}
    shares = read_array(context.views, "rates.foreign_flow_shares", "area_share", 0, flow="immigration", **groups)
    calendars = read_array(context.views, "rates.arrival_calendars", "calendar", 0, **groups, age=AGES)
    context.keep(
        Reading("rates.foreign_flow_shares", "area, nationality, sex", ("area_share",), "flow = 'immigration'"),
        Reading("rates.arrival_calendars", "area, nationality, sex, age", ("calendar",)),
    )
    # A loaded total can be more than its regions' sum, so their shares are taken of that sum.
    spread = ratio(shares, shares.sum(axis=0))[..., None] * calendars
    return spread if patterns.is_by_cohort(context) else cohort_flows(spread)


def _regional_shares(context: Context) -> Array:
    """Each region's share of the territory's arrivals, `(region, sex, birthplace, cohort)`."""
    settings, regions = context.settings.immigration, context.territory.regions
    if settings.model != "zero" and settings.regions.model == "observed":
        latest = [patterns.latest_flow(context, "immigration", group).value for group in NATIONALITIES]
        weights = np.einsum("n,ansc->asc", np.array(latest), _spread(context, regions))[:, :, None]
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
    return np.zeros((len(context.years), 1, len(SEXES), 1, OPEN_AGE + 1)), None, None


MODELS = {"totals": _totals, "table": _table, "zero": _zero}
