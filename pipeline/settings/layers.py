"""A projection's settings, layer by layer: the preset, its edition's hypotheses, and the user's own."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ..errors import SettingsError
from ..session import PathLike
from .overrides import overridden, read_config, validated
from .presets import PROJECTION_PRESETS, Document, leaves, projection_preset
from .projection_schema import ProjectionSettings

COMPONENTS = ("fertility", "mortality", "immigration", "emigration", "internal")


@dataclass(frozen=True)
class Chosen:
    settings: ProjectionSettings
    sources: dict[str, str]
    """`edition` or `user`, by the dotted key of each setting that is not the preset's."""


def projection_settings(
    method: PathLike, base_year: int, config: PathLike | None, overrides: Mapping[str, object]
) -> Chosen:
    """`method` is a preset's name or a TOML file that names one. The config file, then the overrides, go over it."""
    paths = [Path(path) for path in (None if method in PROJECTION_PRESETS else method, config) if path]
    if method not in PROJECTION_PRESETS and not Path(method).exists() and not Path(method).suffix:
        raise SettingsError(f"{method} is neither a preset ({', '.join(PROJECTION_PRESETS)}) nor a TOML file.")
    files = [read_config(path) for path in paths]
    name = method if method in PROJECTION_PRESETS else files[0].get("method")
    if name not in PROJECTION_PRESETS:
        raise SettingsError(f'{method} must name the preset that it starts from, like method = "ine-2013".')

    preset = projection_preset(str(name))
    edition = leaves(preset.pop("editions").get(str(base_year), {}))
    user: Document = {}
    for path, document in zip(paths, files, strict=True):
        user |= _beside(path.parent, _edits(document, preset, edition, base_year))
    user |= _beside(Path(), overrides)
    if user.get("method", name) != name:
        raise SettingsError(f"The settings are for method {user['method']}, and the run is of {name}.")
    if user.get("use_edition") is False:
        edition = {}

    document = overridden(overridden(preset, edition), user)
    if "regional_years" not in user and isinstance(document["years"], int):
        # Regions follow a changed horizon where the preset has them for all of it.
        is_whole = preset["regional_years"] == preset["years"]
        document["regional_years"] = document["years"] if is_whole else min(preset["regional_years"], document["years"])
    settings = validated(ProjectionSettings, document, preset)
    _refuse_contradictions(settings, user)
    return Chosen(settings, dict.fromkeys(edition, "edition") | dict.fromkeys(leaves(overridden({}, user)), "user"))


def _edits(document: Document, preset: Document, edition: Document, base_year: int) -> Document:
    """What a file changes. A written preset repeats every value, and those must not hide the edition's."""
    editions = document.pop("editions", {})
    own_edition = editions.get(str(base_year), {}) if isinstance(editions, dict) else None
    if not isinstance(own_edition, dict):
        raise SettingsError("editions must hold a table of settings for each base year, like [editions.2013].")
    changed = {key: value for key, value in leaves(document).items() if value != leaves(preset).get(key)}
    if document.get("use_edition") is False:
        return changed
    return changed | {key: value for key, value in leaves(own_edition).items() if value != edition.get(key)}


def _beside(folder: Path, settings: Mapping[str, object]) -> Document:
    """The settings, with each table's file taken as relative to this folder."""
    tables = {f"{component}.table" for component in COMPONENTS}
    return {
        key: str(folder / value) if key in tables and isinstance(value, str | Path) and value else value
        for key, value in settings.items()
    }


def _refuse_contradictions(settings: ProjectionSettings, user: Document) -> None:
    if settings.regional_years > settings.years:
        raise SettingsError(f"Setting regional_years = {settings.regional_years}: it cannot be more than years.")
    for key in leaves(overridden({}, user)):
        for group, reason in settings.unused_keys().items():
            if f"{key}.".startswith(f"{group}."):
                raise SettingsError(f"Setting {key} would have no effect, because {reason}. Change one of the two.")
