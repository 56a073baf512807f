"""A projection's settings, layer by layer: the preset, its edition's hypotheses, a survey, the user's, a scenario."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from ..errors import SettingsError
from ..session import PathLike
from ..settings.overrides import overridden, read_config, validated
from ..settings.presets import PROJECTION_PRESETS, Document, leaves, projection_preset
from .settings import ProjectionSettings
from .unused_settings import unused_keys

CENTRAL, ALL = "central", "all"
ASSUMED = "assumed."
"""In an edition, the prefix of the hypotheses that its office did not publish."""
FIXED_IN_SCENARIOS = ("method", "territory", "use_edition", "edition_area", "survey", "scenario_regions")


@dataclass(frozen=True)
class Chosen:
    settings: ProjectionSettings
    sources: dict[str, str]
    """`edition`, `assumed`, `survey`, `user` or `scenario`, by the dotted key of each that is not the preset's."""
    scenarios: dict[str, Document]
    """What each changes, by dotted key."""
    scenario: str = CENTRAL

    def in_scenario(self, name: str) -> Self:
        if name == CENTRAL:
            return self
        if name not in self.scenarios:
            known = ", ".join([CENTRAL, *self.scenarios])
            raise SettingsError(f"There is no scenario {name}. There are: {known}. Define one under [scenarios.NAME].")
        changes, central = self.scenarios[name], self.settings.model_dump(by_alias=True)
        regions = {} if self.settings.scenario_regions else {"regional_years": 0}
        try:
            if fixed := changes.keys() & FIXED_IN_SCENARIOS:
                raise SettingsError(f"Setting {min(fixed)} is the same in every scenario. Set it outside them.")
            settings = _checked(overridden(central, regions | changes), central, changes)
        except SettingsError as error:
            raise SettingsError(f"Scenario {name}: {error}") from None
        sources = {key: source for key, source in self.sources.items() if key not in changes}
        return replace(self, settings=settings, sources=sources | dict.fromkeys(changes, "scenario"), scenario=name)


def projection_settings(
    method: PathLike,
    base_year: int,
    config: PathLike | None,
    overrides: Mapping[str, object],
    whole: str,
    read_survey: Callable[[Path], Document],
) -> Chosen:
    """`method` is a preset's name or a TOML file that names one. The config file, then the overrides, go over it.

    `whole` is the code of all the loaded territory, and `read_survey` gives a survey's targets by dotted key.
    """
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
    user |= _beside(Path(), leaves(overridden({}, overrides)))
    if user.get("method", name) != name:
        raise SettingsError(f"The settings are for method {user['method']}, and the run is of {name}.")
    own = preset | user
    if own["use_edition"] is False or str(own["territory"] or whole) != str(own["edition_area"]):
        edition = {}
    survey = read_survey(Path(own["survey"])) if own["survey"] and isinstance(own["survey"], str) else {}

    layers = {
        "edition": {key: value for key, value in edition.items() if not key.startswith(ASSUMED)},
        "assumed": {key.removeprefix(ASSUMED): value for key, value in edition.items() if key.startswith(ASSUMED)},
        "survey": survey,
        "user": user,
    }
    document = overridden(preset, {key: value for layer in layers.values() for key, value in layer.items()})
    if "regional_years" not in user and isinstance(document["years"], int):
        # Regions follow a changed horizon where the preset has them for all of it.
        is_whole = preset["regional_years"] == preset["years"]
        document["regional_years"] = document["years"] if is_whole else min(preset["regional_years"], document["years"])
    scenarios = _scenarios(document.pop("scenarios", {}))
    sources = {key: source for source, layer in layers.items() for key in layer if not key.startswith("scenarios.")}
    return Chosen(_checked(document, preset, survey | user), sources, scenarios)


def _edits(document: Document, preset: Document, edition: Document, base_year: int) -> Document:
    """What a file changes. A written preset, which has editions, repeats every value, and those must not hide them."""
    editions = document.pop("editions", None)
    given, usual = leaves(document), leaves(preset)
    changed = {key: value for key, value in given.items() if value != usual.get(key)}
    if editions is None:
        return changed | {key: value for key, value in given.items() if {key, ASSUMED + key} & edition.keys()}
    own_edition = editions.get(str(base_year), {}) if isinstance(editions, dict) else None
    if not isinstance(own_edition, dict):
        raise SettingsError("editions must hold a table of settings for each base year, like [editions.2013].")
    if document.get("use_edition") is False:
        return changed
    edited = {key: value for key, value in leaves(own_edition).items() if value != edition.get(key)}
    return changed | {key.removeprefix(ASSUMED): value for key, value in edited.items()}


def _beside(folder: Path, settings: Document) -> Document:
    """The settings, with each file taken as relative to this folder."""
    return {
        key: str(folder / value)
        if key.endswith((".table", "survey")) and value and isinstance(value, str | Path)
        else value
        for key, value in settings.items()
    }


def _scenarios(given: object) -> dict[str, Document]:
    if not isinstance(given, dict) or not all(isinstance(changes, dict) for changes in given.values()):
        raise SettingsError("scenarios must hold a table of settings for each one, like [scenarios.long_lives].")
    for name in given:
        if name in (CENTRAL, ALL) or not re.fullmatch(r"\w[\w-]*", name):
            raise SettingsError(f"A scenario cannot be called {name!r}. Use letters, digits and _; not central or all.")
    return {name: leaves(changes) for name, changes in given.items()}


def _checked(document: Document, known: Document, given: Document) -> ProjectionSettings:
    settings = validated(ProjectionSettings, document, known)
    if problem := settings.contradiction():
        raise SettingsError(problem)
    for group, reason in unused_keys(settings):
        for key in given:
            if f"{key}.".startswith(f"{group}."):
                raise SettingsError(f"Setting {key} would have no effect, because {reason}. Change one of the two.")
    return settings
