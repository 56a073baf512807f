"""What the summary adds for the combined method: its interval, each month's source, and what the forecast assumed."""

from datetime import date

from rich.table import Table

from ....sql import query
from ....warehouse.database import Database
from ...running.history import Run
from .layout import month_ranges, people, table


def combined_parts(database: Database, run: Run, area: str, end: date) -> list[Table | str]:
    """Nothing for another method's run."""
    sources = database.rows(*query("summaries/sources", run_id=run.run_id))
    if not sources:
        return []
    intervals = database.rows(
        "select probability, lower, upper from results.area_intervals where (run_id, area, date) = (?, ?, ?) "
        "and lower < upper",
        *(run.run_id, area, end),
    )
    hypotheses = database.rows(
        "select setting, description from results.hypotheses where run_id = ? order by all", run.run_id
    )
    ranges = [
        f" The {chance:.0%} interval for {end:%B %Y} is from {people(low)} to {people(high)}."
        for chance, low, high in intervals
    ]
    return [
        "".join(["The figures are provisional.", *ranges]),
        table(
            ["Component", "Source", "Months", "People"],
            [[name, origin, month_ranges(months, True), people(events)] for name, origin, months, events in sources],
            left=(0, 1, 2),
        ),
        table(["What it rests on", ""], hypotheses, left=(0, 1)),
    ]
