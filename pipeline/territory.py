"""The hierarchy of regions, as a run needs it."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Self

from ..projector.axes import Array
from ..warehouse.workspace import Workspace
from .arrays import AGES, SEXES, read_array
from .errors import SettingsError
from .settings.presets import ESTIMATE_PRESET, read_preset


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

    def refuse_unknown(self, last_age_in: Collection[str]) -> None:
        """The presets' own exceptions to the Brass ages are Spanish, and simply do not apply elsewhere."""
        preset = read_preset(ESTIMATE_PRESET)["mortality"]["regions"]["last_age_in"]
        unknown = sorted(set(last_age_in) - {*self.names, *self.names.values(), *preset})
        if unknown:
            raise SettingsError(
                f"Setting mortality.regions.last_age_in: {unknown[0]} is no code or name of ref.regions."
            )

    def describe(self, code: str) -> str:
        return f"{code} ({self.names[code]})"


def read_stock(views: Workspace, areas: list[str], year: int) -> Array:
    """On 1 January, `(area, sex, birthplace, age)`, with all birthplaces together."""
    stock = read_array(
        views, "staging.population", "population", date=date(year, 1, 1), area=areas, sex=SEXES, age=AGES
    )
    return stock[:, :, None]
