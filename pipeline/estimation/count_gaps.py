"""The official estimate takes its births and deaths from trends. This sets them beside those that are counted."""

from ...projector.accounts import Accounts
from ...warehouse.workspace import Workspace
from ..periods import Quarter
from ..running.findings import Finding

STANDARD_ERRORS = 3


def count_gaps(views: Workspace, quarter: Quarter, so_far: Accounts, largest_gap: float) -> list[Finding]:
    """Over the days of the year so far that are counted for the whole territory."""
    database, months = views.database, quarter.months[-1]
    if not database.value("select count(*) from raw.counted_events where year(end_date) >= ?", quarter.year):
        return []
    views.evaluate("rates.counted_months")
    counted = database.rows(
        """
        select component, macros.exact_sum(events), macros.exact_sum(covered), strftime(max(month), '%Y-%m')
        from rates.counted_months where component in ('births', 'deaths') and year(month) = ? and month(month) <= ?
        group by component order by component
        """,
        quarter.year,
        months,
    )
    found = []
    for component, events, covered, last in counted:
        own = float(getattr(so_far, component).sum()) * covered / months
        if abs(own - events) > max(largest_gap * events, STANDARD_ERRORS * events**0.5):
            message = (
                f"The estimate has {own:,.0f} {component} in the months of its year that are counted, up to {last}, "
                f"against {events:,.0f} counted. It takes them from a trend, with no season; --method combined uses "
                "the counts."
            )
            found.append(Finding("warning", "counts_differ", message))
    return found
