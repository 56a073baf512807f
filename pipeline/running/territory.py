"""The hierarchy of regions, as a run needs it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...projector.axes import Array
from ...projector.groups import Groups
from ...warehouse.workspace import Workspace
from ..errors import SettingsError
from ..periods import year_start
from ..settings.presets import places_in_presets
from .arrays import AGES, SEXES, read_array, read_cells


@dataclass(frozen=True)
class Territory:
    whole: str
    regions: list[str]
    """The finest regions, in the order of the arrays' region axis."""
    areas: list[str]
    """Every level: the whole territory first."""
    names: dict[str, str]
    membership: Groups
    """The regions of each area."""
    is_part: bool
    """Whether other loaded regions lie outside it."""

    @classmethod
    def read(cls, views: Workspace) -> Self:
        views.evaluate("ref.regions", "staging.outside_regions")
        rows = views.database.rows("select region, name, is_finest from ref.regions order by level, region")
        areas = [code for code, _, _ in rows]
        regions = sorted(code for code, _, is_finest in rows if is_finest)
        held = read_cells(views, "ref.region_areas", "1", {"area": areas, "region": regions})[0]
        membership = Groups.of(len(areas), *np.divmod(held, len(regions)))
        is_part = views.database.value("select len(regions) > 0 from staging.outside_regions")
        return cls(areas[0], regions, areas, {code: name for code, name, _ in rows}, membership, is_part)

    def refuse_unknown(self, setting: str, places: Collection[str]) -> None:
        """The presets' own places are Spanish, and simply do not apply elsewhere."""
        unknown = sorted(set(places) - {*self.names, *self.names.values()})
        unknown = [place for place in unknown if place not in places_in_presets(setting)]
        if unknown:
            raise SettingsError(f"Setting {setting}: {unknown[0]} is no code or name of a region of {self.whole}.")

    def describe(self, code: str) -> str:
        return f"{code} ({self.names[code]})"


def read_stock(
    views: Workspace, areas: list[str], year: int, birthplaces: Sequence[str] = ("all",), empty: float | None = None
) -> Array:
    """On 1 January, `(area, sex, birthplace, age)`."""
    cells = {"area": areas, "sex": SEXES, "birthplace": birthplaces, "age": AGES}
    return read_array(views, "staging.stocks", "population", empty, date=year_start(year), **cells)


def opening_run(views: Workspace) -> int | None:
    """The run whose stock stands on 1 January of the year in hand, if no loaded one does."""
    views.evaluate("staging.openings")
    return views.database.value("select run_id from staging.openings inner join staging.context on date = first_month")
