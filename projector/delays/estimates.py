"""What an estimator is given, and what it gives."""

from dataclasses import dataclass, field

from ..axes import Array


@dataclass(frozen=True)
class Windows:
    """All in periods."""

    year: int
    history: int
    """Of the series' trend and season."""
    pooled: int
    """Of the triangle."""
    ahead: int
    """How far past the present to estimate."""
    least_share: float
    """A period of report is disturbed if it brings less than this share of the usual, or more than its inverse."""


@dataclass(frozen=True)
class Completed:
    """A series' latest periods, with the events not yet reported. Each array ends `Windows.ahead` past the present."""

    events: Array
    covariance: Array
    """Of the errors of `events`."""
    level: Array
    """The logarithm of the trend, without season or noise."""
    variances: dict[str, Array] = field(default_factory=dict)
    """Those that were fitted. A replay takes them as they are."""
    set_aside: int = 0
    """How many of the latest periods of report were disturbed, and not read."""
