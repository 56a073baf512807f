"""Events that are counted by week, month or quarter, and the season that they show."""

import numpy as np

from .....projector.axes import MONTHS, Array
from .....projector.months.seasons import days_in_months, fit_season
from ....components.forecast_context import COMPONENTS, Context
from ....periods import date_after
from ....running.arrays import read_array
from .source import read_series

VIEW = "rates.counted_months"

# A final figure holds over a provisional one; then the more detailed; then the later.
_CELLS = """
    select
        * exclude (month, is_partial), year(month) as year, month(month) as month,
        bool_or(is_partial) over own as is_partial, false as is_exhaustive,
        [(not is_provisional)::integer, max(cells) over own, max(load_id) over own] as rank
    from workings.counted_cells where year(month) between ? and ? and (? or component in ('births', 'deaths'))
    window own as (partition by series)
"""


class Counted:
    name = "counted"

    def __init__(self, context: Context) -> None:
        self.context, views, territory, start = context, context.views, context.territory, context.start
        views.evaluate("workings.counted_cells", VIEW)
        years = (start.year, start.quarter.year)
        self.series = read_series(views.database, territory, _CELLS, *years, not territory.is_part)
        whole_months = f"(select *, year(month) as year, month(month) as number from {VIEW} where covered = 1)"
        cells = {"component": COMPONENTS, "year": context.past_years, "number": range(1, MONTHS + 1)}
        self._months = read_array(views, whole_months, "events", np.nan, **cells)
        if territory.is_part:
            self._months[2:] = np.nan
            if views.database.value(
                "select count(*) from staging.counted_blocks where component not in ('births', 'deaths')"
            ):
                context.warn(
                    "unused_counts",
                    f"The counted migration is not used, because only {territory.whole} has its population loaded, and "
                    "its moves include those with the rest of ref.regions. Load it as a territory of its own, with "
                    "padron load regions FILE.",
                )
        self._note_residents()

    def totals(self, component: str, year: int, shares: Array) -> Array:
        return self._months[COMPONENTS.index(component), year - self.context.past_years.start]

    def season(self, component: str) -> Array | None:
        """From the latest whole years with no shock; else any, but for deaths not one alone; else twelve months."""
        context, years = self.context, np.array(self.context.past_years)
        daily = self._months[COMPONENTS.index(component)] / np.array([days_in_months(year) for year in years.tolist()])
        is_whole, is_shock = ~np.isnan(daily).any(axis=1), context.past.is_shock
        for is_chosen, fewest in ((is_whole & ~is_shock, 1), (is_whole, 2 if component == "deaths" else 1)):
            if is_chosen.sum() >= fewest:
                chosen = np.flatnonzero(is_chosen)[-context.settings.counted.season_years :]
                context.note(f"{component}.season", f"the median of {', '.join(map(str, years[chosen]))}")
                return fit_season(daily[chosen])
        months = np.where(is_shock[:, None], np.nan, daily).ravel()
        runs = np.flatnonzero(~np.isnan(np.lib.stride_tricks.sliding_window_view(months, MONTHS)).any(axis=1))
        if not len(runs):
            return None
        first = int(runs[-1])
        context.note(
            f"{component}.season", f"the twelve months from {date_after(context.past_years.start, first):%Y-%m}"
        )
        return fit_season(np.roll(months[first : first + MONTHS], first)[None])

    def _note_residents(self) -> None:
        context = self.context
        used = context.views.database.rows(
            """
            select distinct component, share, basis from rates.resident_shares
            semi join (from staging.counted_blocks where year(month) >= ?) using (series) order by all
            """,
            context.start.year,
        )
        for component, share, basis in used:
            setting = f"counted.non_resident_{component}"
            if basis != "none":
                description = f"{100 * (1 - share):.2f}% of the territory's counted total"
                context.note(setting, description, "user" if basis == "setting" else "data")
            elif len(context.territory.regions) > 1:
                context.warn(
                    "non_residents",
                    f"The counted {component} of {context.territory.whole} are all taken as residents', since no year "
                    f"has both them and a yearly table that agrees with them. If they include others, set {setting} "
                    "to their share.",
                )
