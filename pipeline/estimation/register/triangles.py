"""The register's counts as arrays, and where its deliveries stop."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from ....projector.axes import MONTHS, Array
from ....projector.delays.triangle import SIGNIFICANT
from ....warehouse.database import Database

ENDED = 2 * MONTHS
"""A series that has brought nothing for longer than this no longer exists."""


def read_counts(database: Database, series: Sequence[str], first: int, last_move: int, last_receipt: int) -> Array:
    """`(series, month of the move, month of receipt)`, from month number `first`, which also holds earlier moves."""
    found = database.columns(
        """
        select
            list_position($1, series) - 1 as series, greatest(month_number - $2, 0) as moved,
            greatest(receipt_number - $2, 0) as received, registered
        from staging.register_counts where month_number <= $3
        """,
        *(list(series), first, last_move),
    )
    counts = np.zeros((len(series), last_move - first + 1, last_receipt - first + 1))
    np.add.at(counts, (found["series"], found["moved"], found["received"]), found["registered"])
    return counts


def last_whole_month(database: Database) -> tuple[int, date]:
    """The number of the last month of receipt that did not stop sooner than any of the twelve before it.

    Also the day of the last receipt. As of a day within a month, each month of receipt ends on that day.
    """
    (latest, day, pause), *earlier = database.rows(
        """
        select
            receipt_number, max(last_receipt),
            if(as_of = last_day(as_of), last_day(ends), ends) - max(last_receipt)
        from (
            select *, (as_of - to_months((macros.month_number(as_of) - receipt_number)::integer))::date as ends
            from staging.register_counts cross join (select as_of from staging.context)
        )
        group by receipt_number, as_of, ends order by receipt_number desc limit 13
        """
    )
    return latest - (pause > 1 + max((row[2] for row in earlier), default=pause)), day


def silent_months(receipts: Array) -> int:
    """For how many of the latest months a series has brought nothing, if that is neither its habit nor chance."""
    months = np.flatnonzero(receipts)
    if len(months) < 2:
        return 0
    silent, usual = len(receipts) - 1 - months[-1], receipts[: months[-1] + 1][-MONTHS:].mean()
    is_odd = np.diff(months[-ENDED:]).max() <= silent <= ENDED and silent * usual > SIGNIFICANT**2
    return int(silent) if is_odd else 0
