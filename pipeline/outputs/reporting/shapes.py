"""A user's GeoJSON file as one SVG path for each region."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ....projector.axes import Array
from ...errors import InputError
from ...reading.formats.text import read_text
from ...reading.vocabulary.words import bare

SIZE = 1000
_CODE_NAME = re.compile("c[oó]d|prov|regi|(?<![a-z])ine", re.IGNORECASE)


@dataclass(frozen=True)
class Shapes:
    paths: dict[str, str]
    width: int
    height: int
    file_name: str
    key: str
    """The property that told the regions."""
    left_out: int


def read_shapes(path: Path, key: str | None, names: Mapping[str, list[str]]) -> Shapes:
    """`names` are those that each region's code may go by."""
    features = _features(path)
    key, regions = _matched(path, features, key, names)
    rings: dict[str, list[Array]] = {code: [] for code in names}
    for number, code in regions.items():
        rings[code] += _rings(features[number], f"{path}, feature {number + 1}")
    points = np.concatenate([ring for own in rings.values() for ring in own])
    low, high = points.min(axis=0), points.max(axis=0)
    is_degrees = bool((np.abs(points) <= [360, 90]).all())
    stretch = np.array([np.cos(np.radians((low[1] + high[1]) / 2)) if is_degrees else 1, 1])
    if not (longest := ((high - low) * stretch).max()):
        raise InputError(f"{path}: all its shapes are one point. Export it again.")
    stretch *= SIZE / longest

    def outline(ring: Array) -> str:
        """Whole units of the drawing are detail enough, and keep the page small."""
        steps = np.round((ring - [low[0], high[1]]) * stretch * [1, -1]).astype(int)
        moves = np.diff(steps, axis=0)
        moves = moves[moves.any(axis=1)].ravel().tolist() or [0, 0]
        return f"M{steps[0, 0]} {steps[0, 1]}l{' '.join(map(str, moves))}z"

    width, height = np.maximum(np.ceil((high - low) * stretch), 1).astype(int).tolist()
    paths = {code: "".join(map(outline, own)) for code, own in rings.items()}
    return Shapes(paths, width, height, path.name, key, len(features) - len(regions))


def _features(path: Path) -> list[dict[str, Any]]:
    try:
        document = json.loads(read_text(path))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: it is not JSON ({error.msg}). Export it as GeoJSON.") from None
    features = document.get("features") if isinstance(document, dict) else None
    if not (features and isinstance(features, list) and all(isinstance(each, dict) for each in features)):
        raise InputError(f"{path} is not a GeoJSON FeatureCollection with features. Export it as one.")
    return features


def _matched(
    path: Path, features: list[dict[str, Any]], key: str | None, names: Mapping[str, list[str]]
) -> tuple[str, dict[int, str]]:
    """The property that names the regions, and the region of each feature that is one."""
    known: dict[str, str | None] = {}
    for code, own in names.items():
        for name in set(map(_spelling, own)):
            known[name] = None if name in known else code
    known |= {_spelling(code): code for code in names}
    found: dict[str, dict[int, str]] = {}
    not_counts: set[str] = set()
    for number, feature in enumerate(features):
        properties = feature["properties"] if isinstance(feature.get("properties"), dict) else {}
        for name, value in ({"id": feature["id"]} if "id" in feature else {}).items() | _scalars(properties):
            found.setdefault(name, {})
            if code := known.get(_spelling(value)):
                found[name][number] = code
                if not re.fullmatch(r"[1-9]\d*(\.0)?", str(value)):
                    not_counts.add(name)
    if key is not None and key not in found:
        raise InputError(f"{path} has no property {key!r}. It has: {', '.join(sorted(found))}.")
    ranked = [key] if key else sorted(found, key=lambda name: (-len(set(found[name].values())), name))
    best = found[ranked[0]] if ranked else {}
    if missing := sorted(names.keys() - set(best.values())):
        by = f"By its property {ranked[0]!r}, it" if best or key else "It"
        raise InputError(
            f"{path} must have every region's code or name in one property, which --geojson-key can name. {by} lacks "
            f"{', '.join(f'{code} ({names[code][0]})' for code in missing[:8])}{' and others' * (len(missing) > 8)}."
        )
    rivals = [name for name in ranked[1:] if 2 * len(set(found[name].values())) > len(names)]
    for other in rivals:
        if any(best.get(number) != code for number, code in found[other].items()):
            raise InputError(
                f"{path}: its properties {ranked[0]!r} and {other!r} name different regions. Add --geojson-key."
            )
    if not key and {ranked[0], *rivals}.isdisjoint(not_counts) and not _CODE_NAME.search(ranked[0]):
        raise InputError(
            f"{path}: its property {ranked[0]!r} may hold the regions' codes, or merely number its shapes. If they are "
            f"codes, add --geojson-key {ranked[0]}; otherwise give it a property with the codes."
        )
    return ranked[0], best


def _scalars(properties: dict[str, Any]) -> set[tuple[str, object]]:
    return {(name, value) for name, value in properties.items() if isinstance(value, str | int | float)}


def _spelling(value: object) -> str:
    """Whatever its case, accents, order of words or leading zeros."""
    words = bare(str(value).removesuffix(".0")).split()
    return " ".join(sorted(word.lstrip("0") or "0" for word in words))


def _rings(feature: dict[str, Any], where: str) -> list[Array]:
    try:
        geometry = feature["geometry"]
        polygons = {"Polygon": [geometry["coordinates"]], "MultiPolygon": geometry["coordinates"]}[geometry["type"]]
        rings = [np.array(ring, dtype=float)[:, [0, 1]] for polygon in polygons for ring in polygon]
    except (KeyError, TypeError, ValueError, IndexError):
        rings = []
    if not rings or not all(ring.ndim == 2 and np.isfinite(ring).all() for ring in rings):
        raise InputError(f"{where}: its geometry is not a Polygon or MultiPolygon with coordinates. Export it again.")
    return rings
