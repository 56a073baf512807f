"""The components put together, and projected year after year."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...projector.accounts import People, Rates
from ...projector.axes import AGE_DIM, BIRTHPLACE_DIM, Array
from ...projector.moves import Moves
from ...projector.plan import Plan, Year, project
from ..components.fertility.assumptions import Fertility
from ..components.fertility.national import project_fertility
from ..components.migration.emigration import project_emigration
from ..components.migration.immigration import Immigration, project_immigration
from ..components.migration.internal import Internal, project_internal
from ..components.mortality.assumptions import Mortality
from ..components.mortality.national import project_mortality
from ..components.projection_context import Context
from ..components.yearly_rates import ByYear, YearlyRates
from ..running.refusals import naming_cells
from ..running.territory import read_stock


@dataclass(frozen=True)
class Assumptions:
    fertility: Fertility
    mortality: Mortality
    immigration: Immigration
    emigration: YearlyRates
    internal: Internal
    birthplaces: int

    @classmethod
    def of(cls, context: Context) -> Self:
        fertility, mortality = project_fertility(context), project_mortality(context)
        immigration = project_immigration(context)
        emigration = project_emigration(context, immigration.foreign_totals)
        return cls(
            fertility, mortality, immigration, emigration, project_internal(context), len(context.settings.birthplaces)
        )

    def plan(self, position: int, has_regions: bool) -> Plan:
        given = {"fertility": self.fertility.rates, "mortality": self.mortality.rates, "emigration": self.emigration}

        def rates(level: dict[str, ByYear | None], immigration: Array, internal: Moves | None = None) -> Rates:
            values = {
                name: self._for_each(by_year(position)) if by_year else np.zeros(0) for name, by_year in level.items()
            }
            assert not isinstance(values["mortality"], People)
            return Rates(
                values["fertility"],
                float(self.fertility.male_share[position]),
                values["mortality"],
                values["emigration"],
                immigration[position],
                internal,
            )

        national = rates({name: own.national for name, own in given.items()}, self.immigration.national)
        emigrants = None if self.emigration.totals is None else self.emigration.totals[position]
        if not has_regions:
            return Plan(national, emigrants=emigrants)
        assert self.immigration.regional is not None
        regional = {name: own.regional for name, own in given.items()}
        return Plan(
            national,
            rates(regional, self.immigration.regional, self.internal.moves(position)),
            emigrants,
            None if self.internal.totals is None else float(self.internal.totals[position]),
            pooled=tuple(name for name, own in given.items() if own.national is None),
        )

    def _for_each(self, rates: Array | People) -> Array | People:
        """A model that does not split by birthplace gives its rates to each."""
        if isinstance(rates, People):
            return rates
        return np.broadcast_to(rates, (*rates.shape[:BIRTHPLACE_DIM], self.birthplaces, rates.shape[AGE_DIM]))


def opening_stocks(context: Context) -> tuple[Array, Array | None]:
    """The territory's and the regions'. With regions, the territory's is their sum, whatever total is loaded.

    Without, it is still their sum where that is the total, so that scenarios with and without share it to the last bit.
    """
    territory, year, birthplaces = context.territory, context.years[0], context.settings.birthplaces
    regional = read_stock(context.views, territory.regions, year, birthplaces, empty=np.nan)
    summed = regional.sum(axis=0, keepdims=True)
    if context.regional_years:
        return summed, regional
    total = read_stock(context.views, [territory.whole], year, birthplaces)
    return summed if np.allclose(summed, total, rtol=1e-12, atol=0) else total, None


def projected_years(context: Context, assumptions: Assumptions, opening: tuple[Array, Array | None]) -> Iterator[Year]:
    national, regional = opening
    for position, year in enumerate(context.years):
        plan = assumptions.plan(position, has_regions=year in context.regional_years)
        with naming_cells(
            context.territory, year, lambda component: _advice(context, component), context.settings.birthplaces
        ):
            projected = project(national, regional, plan)
        yield projected
        national, regional = projected.national.closing, projected.regional.closing if projected.regional else None


def _advice(context: Context, component: str) -> str:
    settings = [setting for setting, _, _ in context.hypotheses if setting.startswith(component)]
    levels = [setting for setting in settings if not setting.endswith(("share", "internal.index", "rest.flow"))]
    return f"Change the setting {' or '.join(levels or [f'{component}.model'])}."
