"""Several scenarios side by side, read back from the result views."""

from ..running.history import Run
from ..session import PathLike, connect
from . import console
from .console import people


def print_scenarios(runs: list[Run], db: PathLike | None) -> None:
    with connect(db, "read") as database:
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
    console.output().print()
    console.output().print(console.table(headings, lines, left=(1,)))
    for run in runs[1:]:
        for warning in sorted(set(run.warnings) - set(runs[0].warnings)):
            console.tell(f"Warning ({run.scenario})", warning, "yellow")
