"""The presets that ship with the product. A projection's is laid over `projection.toml`, which explains every key."""

import json
import tomllib
from functools import cache, reduce
from pathlib import Path
from typing import Any

ESTIMATE_PRESET, COMBINED = "ine-2012", "combined"
ESTIMATE_PRESETS = (ESTIMATE_PRESET, COMBINED)
PROJECTION_PRESETS = ("ine-2009", "ine-2013", "ine-2022", "eustat-2017")
SHARED_SECTIONS = ("vital_statistics", "register", "checks")
"""Those that a projection takes from the estimate's preset."""

Document = dict[str, Any]


def preset_text(name: str) -> str:
    return (Path(__file__).parent / f"{name}.toml").read_text(encoding="utf-8")


def read_preset(name: str) -> Document:
    return tomllib.loads(preset_text(name))


def estimate_preset(name: str) -> Document:
    """`combined` reads a register, and checks its data, as `ine-2012` does."""
    official = read_preset(ESTIMATE_PRESET)
    return (
        official
        if name == ESTIMATE_PRESET
        else read_preset(name) | {key: official[key] for key in ("register", "checks")}
    )


def projection_preset(name: str) -> Document:
    estimate = read_preset(ESTIMATE_PRESET)
    return merged(
        {section: estimate[section] for section in SHARED_SECTIONS} | read_preset("projection"), read_preset(name)
    )


@cache
def places_in_presets(setting: str) -> set[str]:
    """The regions that the presets name in a setting that is a list or a table of them."""
    presets = map(projection_preset, PROJECTION_PRESETS)
    return {place for preset in presets for place in reduce(dict.__getitem__, setting.split("."), preset)}


@cache
def default_settings() -> str:
    """What the views use on a connection that gives them no settings, as JSON."""
    counted = {"counted": read_preset(COMBINED)["counted"]}
    return json.dumps(merged(read_preset("projection"), read_preset(ESTIMATE_PRESET)) | counted)


def is_group(value: object) -> bool:
    """A table of settings. A path is a table too, but is one value, replaced whole."""
    return isinstance(value, dict) and "points" not in value


def merged(base: Any, patch: Any) -> Any:  # noqa: ANN401
    if not (isinstance(base, dict) and is_group(patch)):
        return patch
    return base | {key: merged(base.get(key), value) for key, value in patch.items()}


def leaves(document: Document, prefix: str = "") -> Document:
    """The settings by their dotted keys."""
    found = {}
    for name, value in document.items():
        found |= leaves(value, f"{prefix}{name}.") if is_group(value) else {prefix + name: value}
    return found
