"""The yearly tables of the years between the latest stock and the one estimated."""

import numpy as np

from .....projector.axes import Array
from .....projector.migration_levels import ARRIVALS, DEPARTURES, INTERNAL_OUT
from ....components.forecast_context import Context
from .source import Series, read_series

_CELLS = """
    select
        *, age as first_age, age as last_age, 1 as month, 12 as months, 1 as covered, [depth] as rank,
        false as is_provisional, false as is_partial, is_finest as is_exhaustive
    from staging.table_cells where year >= ? and year < ?
"""


class YearlyTables:
    name = "table"

    def __init__(self, context: Context) -> None:
        self.context, start = context, context.start
        self.series: list[Series] = []
        if max(start.table_years.values(), default=0) >= start.year:
            context.views.evaluate("staging.table_cells")
            self.series = read_series(context.views.database, context.territory, _CELLS, start.year, start.quarter.year)

    def totals(self, component: str, year: int, shares: Array) -> Array:
        past, flows = self.context.past, {"immigration": ARRIVALS, "emigration": DEPARTURES, "internal": INTERNAL_OUT}
        by_year = past.flows[:, flows[component]] if component in flows else getattr(past, component)
        return np.sum(by_year[year - self.context.past_years.start]) * shares
