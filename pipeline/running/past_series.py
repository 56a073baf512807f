"""A territory's past, as yearly series."""

from collections.abc import Mapping

from ...warehouse.workspace import Workspace

Series = Mapping[float, float]

_SERIES = {
    "staging.population": """
        select 'population', year(date), macros.exact_sum(population) from staging.population
        where area = $1 and dayofyear(date) = 1 group by all
    """,
    "rates.fertility_indicators": "select 'tfr', year, tfr from rates.fertility_indicators where area = $1",
    "rates.life_tables": """
        select 'e0 ' || sex, year, ex from rates.life_tables where area = $1 and age = 0 and sex in ('M', 'F')
    """,
    "staging.events": """
        select kind, year(period), macros.exact_sum(events) from staging.events
        where area = $1 and span = 'year' group by all
    """,
    "rates.migration_totals": """
        select if(flow = 'rest', 'immigration', flow), year, macros.exact_sum(migrants) from (
            from rates.migration_totals where area = $1 and flow != 'internal'
            -- For a part of the territory, a year that lacks its moves with the rest is incomplete.
            qualify bool_or(flow = 'rest') over (partition by year) = bool_or(flow = 'rest') over ()
        )
        group by all
    """,
}


def observed_series(
    views: Workspace, area: str, years: range, with_rates: bool = True
) -> dict[str, dict[float, float]]:
    """`population` on 1 January, to the end of the `years`; then `births`, `deaths`, `immigration`, `emigration`,
    `tfr`, `e0 M`, `e0 F`, and their mean `e0`. One that is not loaded is absent.
    """
    wanted, found = list(_SERIES)[: None if with_rates else 1], {}
    views.evaluate(*wanted)
    for view in wanted:
        for name, year, value in sorted(views.database.rows(_SERIES[view], area)):
            if value is not None and years.start <= year < years.stop + (name == "population"):
                found.setdefault(name, {})[year] = value
    men, women = found.get("e0 M", {}), found.get("e0 F", {})
    return found | {"e0": {year: (men[year] + women[year]) / 2 for year in men if year in women}}
