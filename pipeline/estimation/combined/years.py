"""The years from a stock to a quarter, each month of each component from the best source that has it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from ....projector.axes import (
    AGE_DIM,
    MONTHS,
    Array,
)
from ....projector.margins import Margin
from ....projector.months.counts import meet
from ....projector.months.events import MonthlyEvents
from ....warehouse.database import Database
from ....warehouse.workspace import workspace
from ...components.forecast_context import COMPONENTS, FLOWS, IN_WORDS, Context
from ...components.forecast_start import Start
from ...errors import DataError
from ...running import capacity
from ...running.findings import DATA_SCOPES, findings, warnings_or_refuse
from ...running.territory import Territory
from ...session import Progress
from .forecast import Forecast
from .meeting import Meeting
from .monthly_year import SOURCES, MonthlyYear, Origins
from .pairs import pairs_in_use
from .sources.counted import Counted
from .sources.register import Register, read_register
from .sources.source import Series, Source
from .sources.tables import YearlyTables

VIEWS = (
    *(
        "staging.stocks",
        "staging.birth_details",
        "staging.events",
        "workings.loaded_life_tables",
        "rates.lexis_factors",
    ),
    *("staging.recent_moves", "staging.recent_pairs", "rates.counted_months", "rates.mortality_levels"),
)


class Sources:
    """The forecast, and the sources that are laid over it."""

    def __init__(self, context: Context, register: Register) -> None:
        self.context, self.register, counted = context, register, Counted(context)
        self.sources: list[Source] = [register, counted, YearlyTables(context)]
        moves = [each for source in self.sources for each in source.series if each.component == "internal"]
        self.pairs = pairs_in_use(context, moves)
        by_region, by_pair = capacity.COMBINED_YEAR
        arrays = (len(context.start.years) * by_region, len(context.start.years) * by_pair)
        capacity.refuse_too_large(context.views, context.territory, len(self.pairs), arrays, len(context.birthplaces))
        self.forecast = Forecast(context, counted, self.sources, self.pairs)

    def years(self) -> list[MonthlyYear]:
        context, found = self.context, []
        opening = context.stock(context.start.year)
        for year in context.start.years:
            found.append(self._year(year, opening))
            opening = found[-1].closing
        self.forecast.note_migration(found[-1].year, found[-1].opening)
        self._warn_of_forecasts(found)
        return found

    def by_nationality(self, year: MonthlyYear, flow: str) -> Array | None:
        """A flow across the border as `(month, region, sex, nationality)`, unless nothing tells the two apart."""
        events = getattr(year.events, flow).sum(axis=AGE_DIM)
        nationals = self.forecast.migration.national_shares(flow)
        given = [each for listed in self._series(flow, year.year).values() for each in listed]
        series = [each for each in given if each.is_split("nationality") and not each.is_partial]
        if nationals is None and not series:
            return None
        own = (events * (1 / 2 if nationals is None else nationals)).sum(axis=-1)
        totals = events.sum(axis=-1)
        cells = np.stack([own, np.maximum(totals - own, 0)], axis=-1)[..., None]
        counts = [each.counts(self.context.territory, None, "nationality") for each in series]
        kept = Margin(np.arange(totals.size).repeat(2).reshape(cells.shape), totals.ravel())
        return meet(cells, np.zeros(1, int), counts, np.ones(1), kept).events[..., 0]

    def _series(self, component: str, year: int) -> dict[str, list[Series]]:
        return {
            source.name: [each for each in source.series if (each.component, each.year) == (component, year)]
            for source in self.sources
        }

    def _year(self, year: int, opening: Array) -> MonthlyYear:
        context, expected = self.context, self.forecast.year(year, opening)
        origins = Origins.all_forecast()
        own = origins if context.is_inside.all() else Origins.all_forecast()
        meeting = Meeting(context, year, opening, self.pairs, self.forecast.edges, origins, own)
        events = {
            name: meeting.best(
                name, cells, self._series(name, year), expected.levels[name] if self.forecast.last_years[name] else None
            )
            for name, cells in (expected.events | {"internal": expected.moves.cells}).items()
        }
        moves = replace(expected.moves, cells=events.pop("internal"))
        last = context.start.quarter.months[-1] if year == context.start.quarter.year else MONTHS
        for flow in FLOWS:
            is_guess = np.isnan(expected.levels[flow]) & (origins.shares[0, COMPONENTS.index(flow)] > 1 / 2)
            if is_guess[:last].any():
                raise DataError(
                    f"Nothing gives the {IN_WORDS[flow]} of {year}-{is_guess.argmax() + 1:02}: no yearly table before "
                    f"{context.start.quarter.year}, no counts and no register. Load them, even as one total a quarter: "
                    "padron load migration FILE"
                )
        monthly = MonthlyEvents(**events, moves=moves)
        return MonthlyYear(year, opening, monthly, origins, own, expected.rates, np.zeros((MONTHS, 1))).opening_with(
            opening
        )

    def _warn_of_forecasts(self, years: Sequence[MonthlyYear]) -> None:
        context = self.context
        shares = np.concatenate([year.origins.shares for year in years], axis=-1)
        months = shares.shape[-1] - MONTHS + context.start.quarter.months[-1]
        largest = shares[SOURCES.index("forecast"), :, :months].max(axis=-1)
        used = [
            name
            for place, name in enumerate(COMPONENTS[: 4 + (len(context.territory.regions) > 1)])
            if largest[place] > 1 / 2
        ]
        if flat := [IN_WORDS[name] for name in used if self.forecast.seasons[name] is None]:
            context.warn(
                "flat_season",
                f"The season is flat for {', '.join(flat)}, which have no twelve counted months outside a shock. Load "
                "them by month or quarter to give them one.",
            )
        for name in used:
            last = max(context.start.table_years.get(name, 0), self.forecast.last_years[name] or 0)
            if 0 < last < context.start.year - 1 and not self.forecast.follows[name]:
                context.warn(
                    "late_statistics",
                    f"The yearly {IN_WORDS[name]} end in {last}, and the forecast rests on that year. Load the later "
                    "ones.",
                )


@contextmanager
def open_sources(database: Database, start: Start, progress: Progress) -> Iterator[Sources]:
    """They can read the views only inside the block."""
    progress("Reading the counts, the tables and any register")
    register = read_register(database, start)
    with workspace(database, start.scope) as views:
        views.evaluate(*VIEWS, *(name for name, _ in views.checks(*DATA_SCOPES, "counted")))
        found = findings(views, *DATA_SCOPES, since=start.first_regional_year) + findings(
            views, "counted", since=start.year
        )
        warnings = warnings_or_refuse(found, f"The estimate of {start.quarter}")
        yield Sources(Context(views, Territory.read(views), start, warnings + register.warnings), register)
