"""The presets that ship with the product."""

import json
import tomllib
from pathlib import Path
from typing import Any

ESTIMATE_PRESET = "ine-2012"


def read_preset(name: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).parent / f"{name}.toml").read_text(encoding="utf-8"))


def default_settings() -> str:
    """What the views use on a connection that gives them no settings, as JSON."""
    return json.dumps(read_preset(ESTIMATE_PRESET))
