"""The models that place the territory's arrivals from abroad in its regions."""

from abc import abstractmethod

import numpy as np

from ....projector.axes import AGE_DIM, BIRTHPLACE_DIM, Array, ratio
from ....projector.cohorts import cohort_flows, cohort_stock
from ....projector.relative import regional_shares
from ...running.arrays import AGES, SEXES, read_array
from ...running.provenance import Reading
from ...running.territory import read_stock
from ..model import Model
from ..projection_context import Context, among
from . import patterns

KEYS = "nullif(nationality, 'all') as nationality, birthplace, sex"
TRENDS = ("immigration", "regional_immigration")


class RegionalArrivalsModel(Model):
    section = "immigration.regions"

    @abstractmethod
    def spread(self, context: Context) -> Array | None:
        """`(region, sex, group, cohort)`, summing to 1 for each sex and group that has arrivals.

        None places the arrivals of each cohort like its population.
        """

    def shares(self, context: Context) -> Array:
        """Each region's, `(region, sex, birthplace, cohort)`, of arrivals that are not given by group."""
        if (spread := self.spread(context)) is None:
            return regional_shares(cohort_stock(read_stock(context.views, context.territory.regions, context.years[0])))
        groups = context.settings.groups
        latest = np.array([patterns.latest_flow(context, "immigration", group).value for group in groups])
        return regional_shares(patterns.as_birthplaces(context, latest[:, None] * spread, axis=BIRTHPLACE_DIM))


class OwnCalendars(RegionalArrivalsModel):
    """Each region has its share of all the arrivals, and its own ages."""

    name = "observed"
    trends = TRENDS

    def spread(self, context: Context) -> Array:
        regions, view = context.territory.regions, "rates.foreign_flow_shares"
        calendars = _calendars(context, context.lenders)
        context.keep(Reading(view, f"area, {KEYS}", ("area_share",), f"flow = 'immigration' and {among(regions)}"))
        shares = read_array(context.views, view, "area_share", 0, flow="immigration", area=regions, **_labels(context))
        shares *= calendars.any(axis=AGE_DIM)
        # A loaded total can be more than its regions' sum, so their shares are taken of that sum.
        return _by_cohort(context, calendars * ratio(shares, shares.sum(axis=0))[..., None])


class Smoothed(RegionalArrivalsModel):
    """Each region has its share of each age of the territory's calendar."""

    name = "smoothed"
    trends = TRENDS

    def spread(self, context: Context) -> Array:
        calendar, view = _calendars(context, [context.territory.whole]), "rates.arrival_shares"
        context.keep(Reading(view, f"region as area, {KEYS}, age", ("share",), "flow = 'immigration'"))
        cells = {"region": context.territory.regions, **_labels(context), "age": AGES}
        return _by_cohort(context, calendar * read_array(context.views, view, "share", 0, flow="immigration", **cells))


class AgeGroups(Smoothed):
    """The same, by groups of ages. `rates.arrival_shares` tells the two apart."""

    name = "age_groups"
    uses = ("age_group_years",)


class Uniform(RegionalArrivalsModel):
    name = "uniform"

    def spread(self, context: Context) -> None:
        return None


def national_spread(context: Context) -> Array:
    """As a model's `spread`, with the territory as one region."""
    return _by_cohort(context, _calendars(context, [context.territory.whole]))


def _labels(context: Context) -> dict[str, object]:
    return {"sex": SEXES, **patterns.group_labels(context.settings)}


def _calendars(context: Context, areas: list[str]) -> Array:
    view = "rates.arrival_calendars"
    context.keep(Reading(view, f"area, {KEYS}, age", ("calendar",), among(areas)))
    return read_array(context.views, view, "calendar", 0, area=areas, **_labels(context), age=AGES)


def _by_cohort(context: Context, spread: Array) -> Array:
    return spread if patterns.is_by_cohort(context) else cohort_flows(spread)
