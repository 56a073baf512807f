"""The regions' growth on a map: the user's shapes, or a tile for each."""

import csv
import math
from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from ..language import Language
from .charts import decimals_of, round_step
from .shapes import Shapes

TILE, GAP = 56, 3
LEAST_COLUMNS = 5


@dataclass(frozen=True)
class Patch:
    path: str
    tip: str
    shade: str
    centre: tuple[float, float] | None = None
    label: str = ""
    value: str = ""


@dataclass(frozen=True)
class Map:
    title: str
    width: float
    height: float
    patches: list[Patch]
    legend: list[tuple[str, str]]
    note: str


def growth_map(
    say: Language,
    title: str,
    growth: Mapping[str, float | None],
    names: Mapping[str, str],
    is_spanish: bool,
    shapes: Shapes | None,
    decimals: int,
) -> Map:
    """Three shades each side of zero, in round steps that a few extreme regions do not set."""
    sizes = [abs(value) for value in growth.values() if value is not None]
    step = round_step(max(float(np.quantile(sizes or [0], 0.75)) / 3, 1e-5))
    breaks = [step * count for count in range(-2, 3)]
    edges = [say.percent(each, decimals_of(step * 100), signed=True) for each in breaks]
    legend = [say("map.under", value=edges[0]), *(say("map.between", low=a, high=b) for a, b in pairwise(edges))]
    shades = [(f"shade{number}", text) for number, text in enumerate([*legend, say("map.over", value=edges[-1])])]
    shades += [("empty", say("map.none"))] * (None in growth.values())

    def patch(code: str, path: str, centre: tuple[float, float] | None = None, label: str = "") -> Patch:
        value = growth[code]
        shade = "empty" if value is None else f"shade{bisect_right(breaks, value)}"
        number = say.number(None if value is None else 100 * value, decimals, signed=True)
        return Patch(path, f"{names[code]}: {say.percent(value, decimals, signed=True)}", shade, centre, label, number)

    if shapes:
        note = say("map.shapes", file=shapes.file_name, key=shapes.key)
        note += f" {say('map.left_out', count=shapes.left_out)}" * bool(shapes.left_out)
        return Map(title, shapes.width, shapes.height, [patch(*each) for each in shapes.paths.items()], shades, note)

    tiles = _spanish_tiles(list(growth)) if is_spanish else _listed_tiles(list(growth))
    columns, rows = [tile[1] for tile in tiles.values()], [tile[2] for tile in tiles.values()]
    side, patches = TILE - GAP, []
    for code, (label, column, row) in tiles.items():
        x, y = TILE * (column - min(columns)), round(TILE * (row - min(rows)))
        patches.append(patch(code, f"M{x} {y}h{side}v{side}h-{side}z", (x + side / 2, y + side / 2), label))
    width, height = max(np.ptp(columns) + 1, LEAST_COLUMNS) * TILE, (np.ptp(rows) + 1) * TILE
    return Map(title, float(width), float(height), patches, shades, say("map.tiles" if is_spanish else "map.listed"))


def _spanish_tiles(codes: list[str]) -> dict[str, tuple[str, float, float]]:
    lines = (Path(__file__).parent / "spain_tiles.csv").read_text(encoding="utf-8").splitlines()
    return {
        code: (label, float(column), float(row)) for code, label, column, row in csv.reader(lines[1:]) if code in codes
    }


def _listed_tiles(codes: list[str]) -> dict[str, tuple[str, float, float]]:
    across = max(math.ceil(math.sqrt(len(codes))), LEAST_COLUMNS)
    return {
        code: (code if len(code) <= 6 else f"…{code[-5:]}", number % across, number // across)
        for number, code in enumerate(sorted(codes))
    }
