"""Where a year's estimate starts: the latest stock, and the area that has it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from ...projector.shocks import LONGEST_SHOCK
from ...warehouse.database import Database
from ...warehouse.scope import Scope
from ...warehouse.workspace import Workspace, workspace
from ..errors import DataError, SettingsError
from ..periods import Quarter
from ..running.scopes import quarter_scope
from ..settings.combined_schema import CombinedSettings

_STOCKS = """
    with loaded as (
        select year(date) as year, area, count(*) as regions
        from staging.coverage inner join ref.region_areas using (region)
        where kind = 'population' and macros.is_year_start(date) and is_finest group by all
    )
    select area, max(year) from loaded
    semi join (select area, count(*) as regions from ref.region_areas where is_finest group by area)
        using (area, regions)
    inner join (from ref.region_areas where region = ?) using (area)
    group by area, level order by max(year) desc, level
"""
BIRTHPLACE_YEARS = 2
"""A stock with no birthplace takes it from one at most this much older, through the years between them."""
_SPLIT_STOCK = """
    select year(date) from raw.population as stocks
    semi join staging.sources as sources
        on (stocks.load_id, stocks.date, stocks.region) = (sources.load_id, sources.period, sources.region)
    semi join (from staging.regions where is_finest) using (region)
    where macros.is_year_start(date) and year(date) >= ? and birthplace is not null and age = 0
    group by date having count(distinct region) = (select count(*) from staging.regions where is_finest)
    order by date desc
"""


@dataclass(frozen=True)
class Start:
    quarter: Quarter
    as_of: date
    settings: CombinedSettings
    area: str
    """What is computed: the largest area around the run's territory that has its latest stock."""
    loaded_year: int
    """Of the latest 1 January whose stock is loaded for all its regions."""
    year: int
    """Of the opening stock: that one, a later one that is published, or an earlier one that has birthplace."""
    run: int | None
    """The fourth quarter that published it."""
    table_years: Mapping[str, int]
    """The latest of each component's yearly tables."""

    @property
    def years(self) -> range:
        return range(self.year, self.quarter.year + 1)

    @property
    def first_regional_year(self) -> int:
        """The earliest that a region's patterns can rest on."""
        settings = self.settings
        spans = {"births": settings.fertility.pattern_years}
        spans["deaths"] = settings.mortality.pattern_years + LONGEST_SHOCK + len(settings.mortality.excluded_years)
        firsts = [min(self.table_years.get(name, self.year), self.year - 1) + 1 - span for name, span in spans.items()]
        return min(*firsts, self.first_migration_year)

    @property
    def first_migration_year(self) -> int:
        flows = [self.table_years.get(name, self.year) for name in ("immigration", "emigration", "internal")]
        return min(min(flows) + 1 - self.settings.migration.pattern_years, self.year)

    @property
    def first_year(self) -> int:
        """The earliest that a total can be wanted of."""
        settings = self.settings
        spans = (settings.migration.mean_years, settings.intervals.history_years + 1, settings.mortality.trend_years)
        return min(min(self.loaded_year, self.year) - max(spans), self.first_regional_year)

    @property
    def scope(self) -> Scope:
        return quarter_scope(self.quarter, self.as_of, self.settings) | Scope(
            territory=self.area,
            trends=("lexis",),
            splits=("birthplace",),
            first_year=self.first_year,
            first_area_year=self.first_regional_year,
            first_regional_year=self.year - 1,
            first_migration_year=self.first_migration_year,
        )


def find_start(database: Database, quarter: Quarter, as_of: date, settings: CombinedSettings) -> Start:
    known = quarter_scope(quarter, as_of, settings)
    with workspace(database, known) as views:
        area, loaded_year = _latest_stock(views, quarter, settings.territory)
    with workspace(database, known | Scope(territory=area)) as views:
        views.evaluate("staging.openings", "staging.sources")
        published = database.row("select year(date), run_id from staging.openings order by date desc")
        table_years = dict(
            database.rows(
                """
                select if(kind = 'life_table', 'deaths', kind), max(year) from staging.sources
                semi join staging.regions using (region) where span = 'year' and month is null and year < ? group by all
                """,
                quarter.year,
            )
        )
        split_year = database.value(_SPLIT_STOCK, loaded_year - BIRTHPLACE_YEARS)
    year, run = published if published and published[0] > loaded_year else (split_year or loaded_year, None)
    ends = {"stock": max(year, loaded_year)} | {f"yearly table of {name}": last for name, last in table_years.items()}
    oldest = min(ends, key=lambda name: ends[name])
    if quarter.year - ends[oldest] > settings.max_lag_years:
        raise DataError(
            f"The estimate of {quarter} cannot be made: the latest {oldest} is of {ends[oldest]}, which is too early. "
            "Load the later years, or raise the setting max_lag_years."
        )
    return Start(quarter, as_of, settings, area, loaded_year, year, run, table_years)


def _latest_stock(views: Workspace, quarter: Quarter, code: str) -> tuple[str, int]:
    database = views.database
    views.evaluate("staging.coverage", "ref.region_areas", "staging.territory")
    whole = database.value("select area from staging.territory")
    if not database.value("select count(*) from ref.region_areas where region = ?", code or whole):
        raise SettingsError(
            f"Setting territory = {code!r}: ref.regions has no such code. Name one of its areas, or leave it out."
        )
    if found := database.row(_STOCKS, code or whole):
        return found
    raise DataError(
        f"The estimate of {quarter} cannot be made: no 1 January up to {quarter.year} has the population of every "
        f"finest region of {code or whole}. Load it with padron load population FILE. If you have no figures for those "
        "regions, load your own with padron load regions FILE, or name an area that has them with --set territory=CODE."
    )
