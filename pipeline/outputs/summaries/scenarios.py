"""Several scenarios side by side, read back from the result views."""

from rich.table import Table

from ....sql import query
from ....warehouse.database import Database
from ...running.history import Run
from .layout import people, table


def scenario_table(database: Database, runs: list[Run]) -> Table:
    rows = database.rows(*query("summaries/scenarios", run_ids=[run.run_id for run in runs]))
    lines = [
        [str(run_id), scenario, str(year), f"{tfr:.2f}", people(balance, "+"), people(closing)]
        for run_id, scenario, year, closing, balance, tfr in rows
    ]
    headings = ["Run", "Scenario", "Last year", "Children per woman", "Net migration", "Population"]
    return table(headings, lines, left=(1,))
