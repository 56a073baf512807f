"""A territory's past, as yearly series."""

from collections.abc import Mapping

from ...sql import query
from ...warehouse.workspace import Workspace

Series = Mapping[float, float]

_QUERIES = {
    "staging.population": "past/population",
    "rates.fertility_indicators": "past/fertility",
    "rates.life_tables": "past/life_expectancy",
    "staging.events": "past/vital_events",
    "rates.migration_totals": "past/foreign_flows",
}
"""By the view that each reads."""


def observed_series(
    views: Workspace, area: str, years: range, with_rates: bool = True
) -> dict[str, dict[float, float]]:
    """`population` on 1 January, to the end of the `years`; then `births`, `deaths`, `immigration`, `emigration`,
    `tfr`, `e0 M`, `e0 F`, and their mean `e0`. One that is not loaded is absent.
    """
    wanted, found = list(_QUERIES)[: None if with_rates else 1], {}
    views.evaluate(*wanted)
    for view in wanted:
        for name, year, value in sorted(views.database.rows(*query(_QUERIES[view], area=area))):
            if value is not None and years.start <= year < years.stop + (name == "population"):
                found.setdefault(name, {})[year] = value
    men, women = found.get("e0 M", {}), found.get("e0 F", {})
    return found | {"e0": {year: (men[year] + women[year]) / 2 for year in men if year in women}}
