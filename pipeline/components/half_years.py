"""What is already known of a projection's base year."""

from dataclasses import dataclass
from datetime import date

from ...projector.axes import Array
from ..running.findings import Finding


@dataclass(frozen=True)
class HalfYears:
    """One flow's estimates, by group. NaN where the register does not give one."""

    as_of: date
    quarters: Array
    """The base year's first two, `(group, quarter)`."""
    second_half_ratio: Array
    """The mean over the earlier whole years."""
    warnings: list[Finding]
    whole_year: Array | None = None
    """`(group)`, from the combined estimate's sources."""
