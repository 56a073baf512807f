"""The hierarchy of regions, as a run needs it."""

from dataclasses import dataclass
from typing import Self

from ..projector.axes import Array
from ..warehouse.workspace import Workspace
from .arrays import read_array


@dataclass(frozen=True)
class Territory:
    whole: str
    regions: list[str]
    """The finest regions, in the order of the arrays' region axis."""
    areas: list[str]
    """Every level: the whole territory first."""
    names: dict[str, str]
    membership: Array
    """`(area, region)`: 1 where the area holds the region."""

    @classmethod
    def read(cls, views: Workspace) -> Self:
        views.evaluate("ref.regions")
        rows = views.database.rows("select region, name, is_finest from ref.regions order by level, region")
        areas = [code for code, _, _ in rows]
        regions = sorted(code for code, _, is_finest in rows if is_finest)
        membership = read_array(views, "ref.region_areas", "is_finest", empty=0, area=areas, region=regions)
        return cls(areas[0], regions, areas, {code: name for code, name, _ in rows}, membership)

    def describe(self, code: str) -> str:
        return f"{code} ({self.names[code]})"
