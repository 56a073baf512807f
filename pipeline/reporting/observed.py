"""The territory's past, from the loads that a run saw."""

from dataclasses import dataclass, field
from datetime import date

from ...projector.axes import Array
from ...warehouse.workspace import workspace
from .charts import Series
from .subject import Subject, stock_array

_SERIES = {
    "staging.population": """
        select 'population', year(date), sum(population) from staging.population
        where area = $1 and dayofyear(date) = 1 group by all
    """,
    "rates.fertility_indicators": "select 'tfr', year, tfr from rates.fertility_indicators where area = $1",
    "rates.life_tables": "select 'e0 ' || sex, year, ex from rates.life_tables where area = $1 and age = 0",
    "staging.events": """
        select kind, year(period), sum(events) from staging.events where area = $1 and span = 'year' group by all
    """,
    "rates.migration_totals": """
        select if(flow = 'rest', 'immigration', flow), year, sum(migrants) from (
            from rates.migration_totals where area = $1 and flow != 'internal'
            -- For a part of the territory, a year that lacks its moves with the rest is incomplete.
            qualify bool_or(flow = 'rest') over (partition by year) = bool_or(flow = 'rest') over ()
        )
        group by all
    """,
}


@dataclass(frozen=True)
class Observed:
    series: dict[str, dict[float, float]] = field(default_factory=dict)
    stocks: dict[date, Array] = field(default_factory=dict)
    """On each 1 January, as `(sex, age)`."""

    def __getitem__(self, name: str) -> Series:
        return self.series.get(name, {})


def observed(subject: Subject, years: int, with_rates: bool) -> Observed:
    """Up to that many years before the run's own."""
    database, run, area = subject.database, subject.standing.run, subject.standing.territory
    first, stored = subject.year - years, subject.records("from store.runs where run_id = ?", run.run_id)[0]
    variables = {
        "seen_by": run.run_id,
        "period": run.period,
        "as_of": run.as_of if run.kind == "estimate" else date(subject.year - 1, 12, 31),
        "settings": stored["settings"],
        "territory": area,
        "splits": "",
        "first_year": first,
        "first_migration_year": first,
        **({"opening_run": stored["opening_run"]} if stored["opening_run"] else {}),
    }
    found = Observed()
    with workspace(database, {name: str(value) for name, value in variables.items()}) as views:
        wanted = list(_SERIES)[: None if with_rates else 1]
        views.evaluate(*wanted)
        for view in wanted:
            for name, year, value in database.rows(_SERIES[view], area):
                if value is not None and first <= year < subject.year + (name == "population"):
                    found.series.setdefault(name, {})[year] = value
        for day in (date(int(year), 1, 1) for year in sorted(found["population"])):
            found.stocks[day] = stock_array(database, "staging.population where area = ? and date = ?", area, day)
    return found
