"""Refusing a run that is too large, before the long work. docs/performance.md has the measurements behind this."""

from ...projector.axes import AGES
from ...projector.moves import FULL_REGIONS
from ...warehouse.attaching import MEMORY_VARIABLE
from ...warehouse.workspace import Workspace
from ..errors import DataError
from .arrays import SEXES
from .territory import Territory

MAX_REGIONS, MAX_PAIRS = 10_000, 920_000
"""The largest run that has been measured. A pair counts once for each birthplace."""
ARRAY_BYTES = 8 * len(SEXES) * len(AGES)

PROJECTION, ESTIMATE, DETAILED_ESTIMATE, COMBINED_YEAR = (80, 1.5), (160, 8), (160, 16), (300, 5)
"""How many arrays by sex and age a run holds at its peak, for each region and for each pair."""


def count_pairs(views: Workspace, territory: Territory, moves: str, *sources: str) -> int:
    """`moves` is a relation with `origin` and `destination`, on these views. Among a few regions, any number fits."""
    if not FULL_REGIONS < len(territory.regions) <= MAX_REGIONS:
        return 0
    views.evaluate(*sources)
    return views.database.value(f"select count(*) from (select distinct origin, destination from {moves})")


def refuse_too_large(
    views: Workspace, territory: Territory, pairs: int, arrays: tuple[float, float], birthplaces: int = 1
) -> None:
    regions = len(territory.regions)
    advice = "Join the smallest regions as you load them, with --crosswalk."
    advice += " Or project one area at a time, with --set territory=CODE." * (arrays == PROJECTION)
    if regions > MAX_REGIONS:
        raise DataError(f"{territory.whole} has {regions:,} finest regions, and the limit is {MAX_REGIONS:,}. {advice}")
    if pairs * birthplaces > MAX_PAIRS:
        most = MAX_PAIRS // birthplaces
        raise DataError(f"{pairs:,} pairs of regions have moves, and the limit is {most:,}. {advice}")
    needed = ARRAY_BYTES * birthplaces * (arrays[0] * regions + arrays[1] * pairs)
    allowed = views.database.value("select parse_formatted_bytes(current_setting('memory_limit'))")
    if needed > allowed:
        raise DataError(
            f"{regions:,} regions and {pairs:,} pairs need about {needed / 1e9:.2g} GB for their arrays, and "
            f"the limit is {allowed / 1e9:.2g} GB ({MEMORY_VARIABLE}, or else 80% of this machine's memory). {advice}"
        )
