"""Arrivals from the rest of the loaded territory, where a projection is of one part of it (Eustat 2017)."""

from abc import abstractmethod

import numpy as np

from ....projector.axes import PERSON_DIMS, REGION_DIM, Array, ratio
from ....projector.cohorts import cohort_flows
from ....warehouse.rows import Rows
from ...errors import DataError, SettingsError
from ...running.arrays import AGES, SEXES, long_table, read_array
from ...running.findings import Finding
from ...running.provenance import Reading
from ...running.territory import read_stock
from ..model import Model
from ..projection_context import Context, span
from . import patterns

SETTING = "immigration.rest"
RATES = "rates.rest_arrival_rates"


class OutsideArrivalsModel(Model):
    section = SETTING

    @abstractmethod
    def arrivals(self, context: Context) -> tuple[Array, Array | None] | None:
        """The territory's and the regions', `(year, region, sex, birthplace, cohort)`, if there are any."""


class ObservedRates(OutsideArrivalsModel):
    name = "rates"
    uses = ("run", "table")
    trends = ("internal",)

    def arrivals(self, context: Context) -> tuple[Array, Array | None]:
        views, birthplaces = context.views, context.settings.birthplaces
        window = context.window_of("internal")
        wanted = [*window, window.stop]
        lacking = np.isnan(_loaded_stocks(context, wanted)).any(axis=(1, 2))
        if lacking.any():
            raise DataError(
                f"The rates of arrival from outside {context.territory.whole} need the population of every other "
                f'region on 1 January {wanted[int(lacking.argmax())]}. Load it, or set {SETTING}.model = "zero".'
            )
        context.keep(Reading(RATES, "birthplace, sex, age", ("rate",)))
        rates = read_array(views, RATES, "rate", 0, sex=SEXES, birthplace=birthplaces, age=AGES)
        stocks = _population(context)
        exposure = (stocks[:-1] + stocks[1:]) / 2
        is_by_cohort = patterns.is_by_cohort(context)
        people = (rates * (cohort_flows(exposure) if is_by_cohort else exposure)[:, :, None])[:, None]
        totals = people.sum(axis=(REGION_DIM, *PERSON_DIMS))
        context.note(f"{SETTING}.flow", span(context.years, totals), "data")
        context.keep_path(f"{SETTING}.flow", totals)
        if not context.regional_years:
            return people if is_by_cohort else cohort_flows(people), None

        regions, view = context.territory.regions, "rates.arrival_shares"
        keys = "region as area, birthplace, sex, age"
        context.keep(Reading(view, keys, ("share",), "flow = 'rest'", f"{view}.rest"))
        people = people * read_array(
            views, view, "share", 0, flow="rest", region=regions, sex=SEXES, birthplace=birthplaces, age=AGES
        )
        by_region = long_table([{"year": context.years}, {"area": regions}], value=people.sum(axis=PERSON_DIMS))
        context.stored.append(Rows("assumptions", by_region, {"assumption": f"{SETTING}.migrants"}))
        people = people if is_by_cohort else cohort_flows(people)
        return people.sum(axis=REGION_DIM, keepdims=True), people


class Zero(OutsideArrivalsModel):
    name = "zero"

    def arrivals(self, context: Context) -> None:
        return None


def _loaded_stocks(context: Context, years: list[int]) -> Array:
    return read_array(context.views, "staging.outside_stocks", "population", np.nan, year=years, sex=SEXES, age=AGES)


def _population(context: Context) -> Array:
    """The rest's stock `(year, sex, age)` on each 1 January of the projection, the last included."""
    dates, run = range(context.years.start, context.years.stop + 1), context.settings.immigration.rest.run
    if SETTING in context.tables:
        return context.table(SETTING).array(dates, [context.territory.whole])[:, 0, :, 0]
    if run:
        return _of_run(context, run, dates)
    year = context.window_of("internal").stop
    message = (
        f"The population outside {context.territory.whole} stays as on 1 January {year}, so arrivals from it do not "
        f"change. Project the whole territory, and give that run with --set {SETTING}.run=N."
    )
    context.warnings.append(Finding("warning", "constant_rest", message))
    context.note(f"{SETTING}.run", f"none: the population of the rest stays as in {year}", "data")
    return _loaded_stocks(context, [year]).repeat(len(dates), axis=0)


def _of_run(context: Context, run: int, dates: range) -> Array:
    """The run's total less the territory. After the run's regions end, the territory keeps its share of each age."""
    views, territory = context.views, context.territory
    found = views.database.row(
        """
        select runs.method, runs.scenario, runs.period from warehouse.results.runs as runs
        where runs.run_id = ? and runs.kind = 'projection'
            and runs.territory = (
                select arg_max(region, load_id) from raw.regions
                where parent is null and (load_id = 0 or load_id in (select load_id from staging.loads))
            )
        """,
        run,
    )
    if not found:
        raise SettingsError(
            f"Setting {SETTING}.run = {run}: that is no projection of all of ref.regions. See padron runs."
        )
    method, scenario, period = found
    first, last = map(int, period.split("-"))
    if first > dates[0] or last < dates[-1]:
        raise SettingsError(
            f"Setting {SETTING}.run = {run}: it covers {period}, and this projection needs {dates[0]}-{dates[-1]}."
        )
    views.database.execute(
        """
        create or replace temp table run_stocks as
        select
            year(date) as year, sex, age,
            macros.exact_sum(if(region is null, population, null)) as total,
            macros.exact_sum(if(list_contains(?, region), population, null)) as own
        from store.population where run_id = ? group by all
        """,
        territory.regions,
        run,
    )
    years = range(first, dates.stop)
    total, own = (
        read_array(views, "run_stocks", name, np.nan, year=years, sex=SEXES, age=AGES) for name in ("total", "own")
    )
    known = ~np.isnan(own[:, 0, 0])
    if known.any():
        shares = ratio(own, total)[np.minimum(np.arange(len(years)), known.sum() - 1)]
    else:
        year = context.window_of("internal").stop
        inside = read_stock(views, [territory.whole], year)[:, :, 0]
        shares = ratio(inside, inside + _loaded_stocks(context, [year]))
    context.note(f"{SETTING}.run", f"run {run} ({method}, {scenario}, {period}), less {territory.whole}")
    return (total * (1 - shares))[-len(dates) :]
