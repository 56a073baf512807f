"""The years from a stock to a quarter, each month of each component from the best source that has it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from ...projector.axes import MONTHS, Array
from ...projector.cohorts import cohort_stock
from ...projector.margins import Margin
from ...projector.months.counts import meet
from ...projector.months.events import MonthlyEvents
from ...projector.months.lexis import AGE, COHORT
from ...projector.shocks import STANDARD_ERRORS
from ...projector.ungrouping import standard_hazard, standard_migrants, standard_pattern
from ...warehouse.database import Database
from ...warehouse.workspace import workspace
from .. import capacity
from ..checking import DATA_SCOPES, findings, warnings_or_refuse
from ..errors import DataError
from ..session import Progress
from ..territory import Territory
from .context import COMPONENTS, FLOWS, IN_WORDS, Context
from .counted import Counted
from .destinations import pairs_in_use
from .forecast import Forecast
from .monthly_year import SOURCES, MonthlyYear, Origins
from .register import Register, read_register
from .source import Series, Source
from .start import Start
from .tables import YearlyTables

VIEWS = (
    *("staging.stocks", "staging.birth_details", "staging.events", "staging.loaded_life_tables", "rates.lexis_factors"),
    *("staging.recent_moves", "staging.recent_pairs", "rates.counted_months", "rates.mortality_levels"),
)


class Sources:
    """The forecast, and the sources that are laid over it."""

    def __init__(self, context: Context, register: Register) -> None:
        self.context, self.register, counted = context, register, Counted(context)
        self.sources: list[Source] = [register, counted, YearlyTables(context)]
        moves = [each for source in self.sources for each in source.series if each.component == "internal"]
        self.pairs = pairs_in_use(context, moves)
        arrays = (
            len(context.start.years) * capacity.COMBINED_YEAR[0],
            len(context.start.years) * capacity.COMBINED_YEAR[1],
        )
        capacity.refuse_too_large(context.views, context.territory, len(self.pairs), arrays, len(context.birthplaces))
        self.forecast = Forecast(context, counted, self.sources, self.pairs)

    def years(self) -> list[MonthlyYear]:
        context, found = self.context, []
        opening = context.stock(context.start.year)
        for year in context.start.years:
            found.append(self._year(year, opening))
            opening = found[-1].closing
        self.forecast.note_migration(found[-1].year, found[-1].opening)
        self._warn_of_seasons(found)
        return found

    def by_nationality(self, year: MonthlyYear, flow: str) -> Array | None:
        """A flow across the border as `(month, region, sex, nationality)`, unless nothing tells the two apart."""
        events = getattr(year.events, flow).sum(axis=-1)
        nationals = self.forecast.migration.national_shares(flow)
        series = [
            each for _, each in self._series(flow, year.year) if each.is_split("nationality") and not each.is_partial
        ]
        if nationals is None and not series:
            return None
        own = (events * (1 / 2 if nationals is None else nationals)).sum(axis=-1)
        totals = events.sum(axis=-1)
        cells = np.stack([own, np.maximum(totals - own, 0)], axis=-1)[..., None]
        counts = [each.counts(self.context.territory, None, "nationality") for each in series]
        kept = Margin(np.arange(totals.size).repeat(2), totals.ravel())
        return meet(
            cells, np.zeros(1, int), counts, np.ones(1), replace(kept, groups=kept.groups.reshape(cells.shape))
        ).events[..., 0]

    def _series(self, component: str, year: int) -> list[tuple[str, Series]]:
        return [
            (source.name, each)
            for source in self.sources
            for each in source.series
            if (each.component, each.year) == (component, year)
        ]

    def _year(self, year: int, opening: Array) -> MonthlyYear:
        context, expected = self.context, self.forecast.year(year, opening)
        shape = (len(COMPONENTS), MONTHS)
        origins = Origins(
            np.zeros((len(SOURCES), *shape)), np.zeros(shape), np.zeros(shape, bool), np.zeros(shape, bool)
        )
        events = {
            name: self._best(name, year, cells, _fallback(name, opening), origins)
            for name, cells in expected.events.items()
        }
        between = (self.pairs.origin != self.pairs.destination).astype(float).reshape(-1, 1, 1, 1)
        moves = replace(expected.moves, cells=self._best("internal", year, expected.moves.cells, between, origins))
        last = context.start.quarter.months[-1] if year == context.start.quarter.year else MONTHS
        for flow in FLOWS:
            is_guess = ~expected.has_level[flow] & (origins.shares[0, COMPONENTS.index(flow)] > 1 / 2)
            if is_guess[:last].any():
                raise DataError(
                    f"Nothing gives the {IN_WORDS[flow]} of {year}-{is_guess.argmax() + 1:02}: no yearly table before "
                    f"{context.start.quarter.year}, no counts and no register. Load them, even as one total a quarter: "
                    "padron load migration FILE"
                )
        monthly = MonthlyEvents(**events, moves=moves)
        return MonthlyYear(year, opening, monthly, origins, expected.rates, np.zeros((MONTHS, 1))).opening_with(opening)

    def _best(self, component: str, year: int, cells: Array, fallback: Array, origins: Origins) -> Array:
        """The expected events, made to meet each source in turn. It fills the component's part of `origins`."""
        context, place = self.context, COMPONENTS.index(component)
        pairs, ages = (self.pairs, self.forecast.edges) if component == "internal" else (None, AGE)
        groups = "birthplace" if len(context.birthplaces) > 1 else None
        origins.shares[0, place], words = 1, IN_WORDS[component]
        for name in SOURCES[1:]:
            given = [each for source, each in self._series(component, year) if source == name]
            series = [
                each
                for each in given
                if not each.is_subset("nationality") and (groups or not each.is_subset("birthplace"))
            ]
            if len(series) < len(given):
                message = f"Counted {words} of one nationality or birthplace alone are not used. Load both."
                context.warn("unused_counts", message)
            if not series:
                continue
            met = meet(cells, ages, [each.counts(context.territory, pairs, groups) for each in series], fallback)
            share = met.shares.max(axis=0)
            if name == "counted" and self.forecast.last_years[component]:
                self._warn_if_far(
                    component, year, float((met.events * met.covered).sum()), float((cells * met.covered).sum())
                )
            cells = met.events
            origins.shares[:, place] *= 1 - share
            origins.shares[SOURCES.index(name), place] = share
            is_regional = [each.is_by_region(context.territory) for each in series]
            origins.by_region[place] = np.vstack([origins.by_region[place], met.shares[is_regional]]).max(axis=0)
            is_marked = met.shares[[each.is_provisional for each in series]].max(axis=0, initial=0)
            is_final = met.shares[[not each.is_provisional for each in series]].max(axis=0, initial=0)
            origins.is_provisional[place] = (is_marked > is_final + 1e-9) | (
                origins.is_provisional[place] & (share < 1 - 1e-9)
            )
            if met.missed.max() > context.settings.checks.max_count_gap:
                context.warn(
                    "counts_disagree",
                    f"Two series of the {words} of {year} disagree by {met.missed.max():.1%}. A "
                    "final one holds over a provisional one, and then the more detailed.",
                )
        return cells

    def _warn_if_far(self, component: str, year: int, counted: float, expected: float) -> None:
        limit, chance = (
            self.context.settings.checks.max_history_ratio,
            STANDARD_ERRORS * np.sqrt(max(counted, expected)),
        )
        if max(counted, expected) > limit * min(counted, expected) and abs(counted - expected) > chance:
            self.context.warn(
                "unusual_counts",
                f"The counted {IN_WORDS[component]} of {year} come to {counted:,.0f}, where {expected:,.0f} are "
                "expected. Check their units, and that they are all there.",
            )

    def _warn_of_seasons(self, years: Sequence[MonthlyYear]) -> None:
        context = self.context
        shares = np.concatenate([year.origins.shares for year in years], axis=-1)
        months = shares.shape[-1] - MONTHS + context.start.quarter.months[-1]
        largest = shares[SOURCES.index("forecast"), :, :months].max(axis=-1)
        flat = [
            IN_WORDS[component]
            for place, component in enumerate(COMPONENTS[: 4 + (len(context.territory.regions) > 1)])
            if largest[place] > 1 / 2 and self.forecast.seasons[component] is None
        ]
        if flat:
            context.warn(
                "flat_season",
                f"The season is flat for {', '.join(flat)}, since no twelve months of them are counted. Load them by "
                "month or quarter to give them one.",
            )


def _fallback(component: str, opening: Array) -> Array:
    """Where to put events that are counted in cells where none were expected: among the people, at standard rates."""
    people = cohort_stock(opening) + 1e-6
    people[..., 0] = people[..., 1]
    rates = {"births": standard_pattern("births"), "deaths": standard_hazard()}.get(component, standard_migrants())
    return (people[:, 1:] if component == "births" else people)[..., COHORT] * (rates[AGE] + 1e-9)


@contextmanager
def open_sources(database: Database, start: Start, progress: Progress) -> Iterator[Sources]:
    """They can read the views only inside the block."""
    progress("Reading the counts, the tables and any register")
    register = read_register(database, start)
    with workspace(database, start.variables()) as views:
        scopes = (*DATA_SCOPES, "counted")
        views.evaluate(*VIEWS, *(name for name, _ in views.checks(*scopes)))
        found = findings(views, *scopes, since=start.first_regional_year)
        warnings = warnings_or_refuse(found, f"The estimate of {start.quarter}")
        yield Sources(Context(views, Territory.read(views), start, warnings + register.warnings), register)
