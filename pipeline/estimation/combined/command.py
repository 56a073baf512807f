"""One run of the combined method."""

from datetime import date

import numpy as np

from ....projector.axes import MONTHS
from ....warehouse.database import Database
from ....warehouse.runs import NewRun, RunHeader, held_outside_workspace
from ....warehouse.scope import Scope
from ....warehouse.workspace import workspace
from ...components.forecast_context import Context
from ...components.forecast_start import find_start
from ...errors import DataError
from ...periods import Quarter
from ...running import provenance
from ...running.territory import Territory
from ...session import Progress
from ...settings.combined_schema import CombinedSettings
from ...settings.presets import COMBINED
from .intervals import interval_rows
from .known_totals import hold
from .monthly_year import MonthlyYear
from .release import release_rows
from .years import open_sources


def combined_run(
    database: Database, quarter: Quarter, as_of: date, settings: CombinedSettings, progress: Progress
) -> NewRun:
    start = find_start(database, quarter, as_of, settings)
    with workspace(database, Scope(territory=settings.territory or None)) as views:
        territory = Territory.read(views)
        regions = held_outside_workspace(database, provenance.REGIONS)
    with open_sources(database, start, progress) as sources:
        context = sources.context
        progress(f"Estimating each month from January {start.year}")
        years, held = hold(context, sources.years())
        _say_unseen(context, years)
        _say_bridge(context)
        progress("Finding the past errors")
        released = release_rows(sources, years, territory)
        rows = [*released.rows, *interval_rows(context, years, held, territory, released.stocks), regions]
    header = RunHeader("estimate", COMBINED, "central", str(quarter), as_of, settings.to_json(), start.run)
    return NewRun(header, rows, [(each.check_name, each.message) for each in context.warnings])


def _say_unseen(context: Context, years: list[MonthlyYear]) -> None:
    months = MONTHS * (len(years) - 1) + context.start.quarter.months[-1]
    unseen = np.concatenate([year.unseen for year in years])[:months].sum(axis=0)
    excess = (
        f"The deaths and departures exceed the people of their cohorts by {unseen.sum():,.0f}, most of all in region "
        f"{context.territory.describe(context.territory.regions[int(unseen.argmax())])}."
    )
    if unseen.sum() > context.settings.checks.max_control_gap * years[0].opening.sum():
        raise DataError(f"{excess} Check the units and the regions of the counts and of the stock.")
    if unseen.sum() >= 1:
        context.warn("unseen_arrivals", f"{excess} Those are taken to have arrived from abroad.")


def _say_bridge(context: Context) -> None:
    start = context.start
    latest, year = max(start.year, start.loaded_year), start.quarter.year
    if latest < year:
        context.warn(
            "bridged",
            f"The latest stock is that of 1 January {latest}, so the run bridges {year - latest} year(s) to its own. "
            f"Its population on 1 January {year} is an estimate too.",
        )
    if start.year < latest:
        context.warn(
            "bridged",
            f"The stock of 1 January {latest} has no birthplace. It is met in every cell, and split by following that "
            f"of {start.year}.",
        )
    if start.run:
        context.note("stock", f"1 January {start.year}, as published by run {start.run}")
    else:
        context.note("stock", f"1 January {start.year}, as loaded")
