"""`padron preset`: a method's settings as a commented file to edit."""

from collections.abc import MutableMapping
from typing import Any

import tomlkit

from ..errors import SettingsError
from .presets import ESTIMATE_PRESETS, PROJECTION_PRESETS, leaves, preset_text, read_preset

APART = ("editions", "scenarios")
"""The tables that are copied as they are, with their comments."""


def preset(name: str) -> str:
    """A preset as commented TOML: for `estimate --config`, or to give to `project` in place of the name."""
    if name in ESTIMATE_PRESETS:
        return preset_text(name)
    if name not in PROJECTION_PRESETS:
        raise SettingsError(
            f"{name!r} is not a preset. They are: {', '.join([*ESTIMATE_PRESETS, *PROJECTION_PRESETS])}."
        )
    document = tomlkit.parse(preset_text("projection"))
    for key, value in leaves({key: value for key, value in read_preset(name).items() if key not in APART}).items():
        *groups, last = key.split(".")
        table: MutableMapping[str, Any] = document
        for group in groups:
            table = table[group]
        table[last] = value
    # The preset's first paragraph cites its source, and its last ones are its scenarios and editions.
    paragraphs = preset_text(name).split("\n\n")
    editions = [paragraph for paragraph in paragraphs if any(f"[{name}" in paragraph for name in APART)]
    return "\n\n".join([f"{paragraphs[0].splitlines()[0]}\n#\n{tomlkit.dumps(document).rstrip()}", *editions])
