"""The models of immigration from abroad."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from ....projector.axes import (
    AGE_DIM,
    BIRTHPLACE_DIM,
    FOREIGN,
    OPEN_AGE,
    PERSON_DIMS,
    REGION_DIM,
    SEX_WORDS,
    Array,
    ratio,
)
from ...errors import DataError
from ...running.arrays import SEXES
from ...settings.hypotheses import GROUPS
from ..model import TABLE_KEYS, Model
from ..projection_context import Context
from . import patterns
from .outside_arrivals import OutsideArrivalsModel
from .regional_arrivals import RegionalArrivalsModel, Uniform, national_spread
from .stages import STAGE_KEYS, staged_flow


@dataclass(frozen=True)
class Immigration:
    """People, `(year, region, sex, birthplace, cohort)`."""

    national: Array
    regional: Array | None
    foreign_totals: Array
    """Foreign nationals from abroad by year; everyone, where the model does not tell them apart."""


class ImmigrationModel(Model):
    section = "immigration"

    @abstractmethod
    def project(self, context: Context) -> Immigration:
        """With the regions' arrivals only if it has its own."""


class Totals(ImmigrationModel):
    name = "totals"
    uses = (*patterns.GROUP_KEYS, "flow", "regions", "rest")
    trends = ("immigration",)

    def project(self, context: Context) -> Immigration:
        groups = context.settings.groups
        if context.settings.immigration.flow == GROUPS:
            return _from_flows(context, [patterns.flow_path(context, "immigration", group) for group in groups])
        total = context.path("immigration.flow", lambda: patterns.latest_flow(context, "immigration", None))
        years = range(len(context.window_of("immigration")))
        observed = [
            sum(patterns.latest_flow(context, "immigration", group, back).value for back in years) for group in groups
        ]
        return _from_flows(context, [total * share for share in ratio(np.array(observed), np.sum(observed), empty=0.5)])


class Stages(ImmigrationModel):
    name = "stages"
    uses = (*patterns.GROUP_KEYS, *STAGE_KEYS, "regions", "rest")
    trends = ("immigration",)

    def project(self, context: Context) -> Immigration:
        return _from_flows(context, [staged_flow(context, "immigration", group) for group in context.settings.groups])


class Table(ImmigrationModel):
    name = "table"
    uses = (*TABLE_KEYS, "regions", "rest")

    def project(self, context: Context) -> Immigration:
        table, territory = context.table("immigration"), context.territory
        if table.has([territory.whole]):
            return _ungrouped(patterns.user_moves(table, context.years, [territory.whole]))
        people = patterns.user_moves(table, context.years, territory.regions)
        return _ungrouped(people.sum(axis=REGION_DIM, keepdims=True), people)


class Zero(ImmigrationModel):
    name = "zero"

    def project(self, context: Context) -> Immigration:
        shape = (len(context.years), 1, len(SEXES), len(context.settings.birthplaces), OPEN_AGE + 1)
        return _ungrouped(np.zeros(shape))


def project_immigration(context: Context) -> Immigration:
    settings, regional_years = context.settings, len(context.regional_years)
    model = ImmigrationModel.chosen(settings)
    abroad = model.project(context)
    national, regional = abroad.national, abroad.regional
    if regional_years and regional is None:
        placing = RegionalArrivalsModel.chosen(settings) if "regions" in model.uses else Uniform()
        regional = national[:regional_years] * placing.shares(context)
    has_outside = context.territory.is_part and "rest" in model.uses
    if has_outside and (outside := OutsideArrivalsModel.chosen(settings).arrivals(context)):
        to_territory, to_regions = outside
        national = national + to_territory
        if regional is not None and to_regions is not None:
            regional = regional[:regional_years] + to_regions[:regional_years]
    return Immigration(national, regional, abroad.foreign_totals)


def _ungrouped(national: Array, regional: Array | None = None) -> Immigration:
    return Immigration(national, regional, national.sum(axis=(REGION_DIM, *PERSON_DIMS)))


def _from_flows(context: Context, flows: list[Array]) -> Immigration:
    """From each group's yearly totals."""
    settings, totals = context.settings, patterns.totals_by_sex(context, "immigration", flows)
    by_region = RegionalArrivalsModel.chosen(settings).spread(context) if context.regional_years else None
    spread = national_spread(context) if by_region is None else by_region
    lacking = np.argwhere(totals.any(axis=0) & (spread.sum(axis=(REGION_DIM, AGE_DIM)) == 0))
    if len(lacking):
        sex, group = SEX_WORDS[lacking[0][0]], settings.groups[lacking[0][1]]
        raise DataError(
            f"No arrivals of {group} {sex} are loaded to give their ages. Load them, or change "
            f"immigration.{group}.flow."
        )

    def people(years: int, shares: Array) -> Array:
        return patterns.as_birthplaces(context, totals[:years, None, :, :, None] * shares, axis=BIRTHPLACE_DIM)

    regional = None if by_region is None else people(len(context.regional_years), by_region)
    return Immigration(people(len(context.years), spread.sum(axis=REGION_DIM, keepdims=True)), regional, flows[FOREIGN])
