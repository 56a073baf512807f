"""Several scenarios side by side, read back from the result views."""

from rich.table import Table

from ....warehouse.database import Database
from ...running.history import Run
from .layout import people, table


def scenario_table(database: Database, runs: list[Run]) -> Table:
    rows = database.rows(
        """
        with last_years as (
            select
                run_id, year(start_date) as year, sum(closing) as closing, sum(births) as births,
                sum(immigration - emigration) as balance
            from results.components_total where list_contains(?, run_id) group by run_id, start_date
            qualify start_date = max(start_date) over (partition by run_id)
        )
        select run_id, scenario, year, closing, balance, value
        from last_years inner join results.runs using (run_id) inner join results.indicators using (run_id, year)
        where area = territory and indicator = 'tfr'
        order by run_id
        """,
        [run.run_id for run in runs],
    )
    lines = [
        [str(run_id), scenario, str(year), f"{tfr:.2f}", people(balance, "+"), people(closing)]
        for run_id, scenario, year, closing, balance, tfr in rows
    ]
    headings = ["Run", "Scenario", "Last year", "Children per woman", "Net migration", "Population"]
    return table(headings, lines, left=(1,))
