"""The territory's shock years."""

from collections.abc import Collection, Mapping

import numpy as np

from ...projector.shocks import shock_years
from ...warehouse.workspace import Workspace

VIEW = "rates.mortality_levels"
TRENDS = ("mortality", "mortality_pattern", "e0", "brass", "regional_pattern")


def find_shocks(views: Workspace, least_excess: float, excluded: Collection[int] = ()) -> dict[int, float]:
    """The excess of each, as a share. The `excluded` years are taken as not loaded."""
    views.evaluate(VIEW)
    rows = [
        row
        for row in views.database.rows(f"select year, mx, deaths from {VIEW} order by year")
        if row[1] and row[0] not in excluded
    ]
    years, rates, deaths = np.array(rows).reshape(-1, 3).T
    return shock_years(years.astype(int), rates, deaths, least_excess)


def in_words(shocks: Mapping[int, float]) -> str:
    """
    >>> in_words({2020: 0.162, 2022: 0.07})
    '2020 (+16%), 2022 (+7%)'
    """
    return ", ".join(f"{year} ({excess:+.0%})" for year, excess in shocks.items())


def shocks_in_windows(views: Workspace) -> tuple[dict[int, float], list[int]]:
    """The shock years that a trend of mortality is fitted on, and the years that the settings exclude."""
    views.evaluate("workings.trend_years")
    database = views.database
    used = database.values(
        "select year from workings.trend_years where is_observed and list_contains(?, model)", TRENDS
    )
    least, excluded = database.rows("select max_excess_mortality, excluded_years from staging.settings")[0]
    return {year: excess for year, excess in find_shocks(views, least, excluded).items() if year in used}, excluded
