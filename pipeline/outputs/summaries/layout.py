"""The tables, counts and ranges of months that summaries are made of. Users' text is never read as markup."""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import groupby

from rich import box
from rich.table import Table
from rich.text import Text

UNWRAPPED = 10_000
"""The width for a file, a pipe or a string, where a cut or folded figure would be misread."""


def table(headings: Sequence[str], rows: Iterable[Sequence[str]], left: Iterable[int] = (0,)) -> Table:
    """Columns are aligned right, as figures are, but for those at the positions in `left`."""
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    left = set(left)
    for position, heading in enumerate(headings):
        grid.add_column(Text(heading), justify="left" if position in left else "right", overflow="fold")
    for row in rows:
        grid.add_row(*map(Text, row))
    return grid


def people(count: float, sign: str = "") -> str:
    return f"{round(count):{sign},}"


def month_ranges(months: list[date], with_years: bool = False) -> str:
    """Months, with those in a row as a range.

    >>> month_ranges([date(2012, month, 1) for month in (1, 2, 3, 7)])
    'Jan-Mar, Jul'
    >>> month_ranges([date(2025, 12, 1), date(2026, 1, 1)], with_years=True)
    'Dec 2025-Jan 2026'
    """
    numbered = groupby(enumerate(months), lambda pair: 12 * pair[1].year + pair[1].month - pair[0])
    runs = [[month.strftime("%b %Y" if with_years else "%b") for _, month in run] for _, run in numbered]
    return ", ".join(run[0] + f"-{run[-1]}" * (len(run) > 1) for run in runs) or "-"
