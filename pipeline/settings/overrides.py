"""Laying the user's settings over a preset, and saying what is wrong with them."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ..errors import SettingsError
from ..formats.text import read_text
from ..session import PathLike
from .presets import ESTIMATE_PRESET, Document, leaves, merged, read_preset
from .schema import RunSettings

Model = TypeVar("Model", bound=BaseModel)
NOT_FOR_ESTIMATOR = {
    "official": r"register\.pooled\..*",
    "pooled": r"register\.(max_coefficient|growth_base_months|trend_months|season_years)"
    r"|register\.series\..*\.(trend_weight|extrapolated_months)",
}


def estimate_settings(config: PathLike | None, overrides: Mapping[str, object]) -> RunSettings:
    """The preset, then the file, then the overrides, whose keys are dotted paths."""
    preset = read_preset(ESTIMATE_PRESET)
    document = merged(preset, read_config(Path(config))) if config else preset
    document = overridden(document, overrides)
    settings, usual = validated(RunSettings, document, preset), leaves(preset)
    estimator = settings.padron_register.estimator
    for key, value in leaves(document).items():
        if re.fullmatch(NOT_FOR_ESTIMATOR[estimator], key) and value != usual.get(key, value):
            raise SettingsError(f'Setting {key} would have no effect, because register.estimator is "{estimator}".')
    return settings


def parse_assignments(assignments: Iterable[str]) -> dict[str, object]:
    """`key=value` texts as overrides. A value is read as TOML, and failing that as plain text.

    >>> parse_assignments(["register.seed=7", "register.series.emigration_expiry.type=BCA"])
    {'register.seed': 7, 'register.series.emigration_expiry.type': 'BCA'}
    """
    overrides: dict[str, object] = {}
    for assignment in assignments:
        key, equals, text = (part.strip() for part in assignment.partition("="))
        if not key or not equals:
            raise SettingsError(f"--set {assignment}: write key=value, like --set register.max_coefficient=4.")
        try:
            overrides[key] = tomllib.loads(f"value = {text}")["value"]
        except tomllib.TOMLDecodeError:
            overrides[key] = text
    return overrides


def read_config(path: Path) -> Document:
    try:
        return tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(f"{path} is not valid TOML: {error}.") from None


def overridden(document: Document, overrides: Mapping[str, object]) -> Document:
    for key, value in overrides.items():
        for part in reversed(key.split(".")):
            value = {part: value}
        document = merged(document, value)
    return document


def validated(model: type[Model], document: Document, preset: Document) -> Model:
    try:
        return model.model_validate(document)
    except ValidationError as error:
        raise SettingsError("\n".join(_explain(problem, preset) for problem in error.errors())) from None


def _explain(problem: ErrorDetails, preset: Document) -> str:
    key, value = ".".join(map(str, problem["loc"])), problem["input"]
    if problem["type"] == "extra_forbidden":
        full_key = next(iter(leaves(value, f"{key}.")), key) if isinstance(value, dict) else key
        known = list(leaves(preset))
        close = [name for name in known if name.endswith(f".{full_key}")] or get_close_matches(full_key, known, n=1)
        return f"There is no setting {full_key}." + (f" Did you mean {' or '.join(close)}?" if close else "")
    if problem["type"] == "missing":
        return f"The setting {key} is missing."
    if problem["type"] == "model_type":
        return f"{key} is a group of settings; name one of them, like {key}.KEY."
    reason = problem["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    return f"Settings {key}: {reason}." if isinstance(value, dict) else f"Setting {key} = {value!r}: {reason}."
