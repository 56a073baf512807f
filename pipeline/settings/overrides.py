"""Laying the user's settings over a preset, and saying what is wrong with them."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from os import PathLike
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ..errors import SettingsError
from ..reading.formats.text import read_text
from .combined_schema import CombinedSettings
from .presets import COMBINED, ESTIMATE_PRESET, ESTIMATE_PRESETS, Document, estimate_preset, leaves, merged
from .schema import RunSettings, Settings

Model = TypeVar("Model", bound=BaseModel)
Method = TypeVar("Method", bound=Settings)
EstimateSettings = RunSettings | CombinedSettings
NOT_FOR_COMBINED = (
    r"register\.(detailed_flows|former_countries|pooled\.(interval|replay_months))|checks\.max_excess_mortality"
)
NOT_FOR_ESTIMATOR = {
    "official": r"register\.pooled\..*",
    "pooled": r"register\.(max_coefficient|growth_base_months|trend_months|season_years)"
    r"|register\.series\..*\.(trend_weight|extrapolated_months)",
}


def estimate_settings(config: str | PathLike[str] | None, overrides: Mapping[str, object]) -> RunSettings:
    """Those of `ine-2012`: the preset, then the file, then the overrides, whose keys are dotted paths."""
    return _layered(RunSettings, ESTIMATE_PRESET, config, overrides)


def method_settings(
    method: str, config: str | PathLike[str] | None, overrides: Mapping[str, object]
) -> EstimateSettings:
    """The same for either method of estimating."""
    if method not in ESTIMATE_PRESETS:
        raise SettingsError(f"--method is {method!r}. It must be {' or '.join(ESTIMATE_PRESETS)}.")
    return (
        _layered(CombinedSettings, method, config, overrides)
        if method == COMBINED
        else estimate_settings(config, overrides)
    )


def _layered(
    model: type[Method], method: str, config: str | PathLike[str] | None, overrides: Mapping[str, object]
) -> Method:
    preset = estimate_preset(method)
    document = overridden(merged(preset, read_config(Path(config))) if config else preset, overrides)
    usual, given = leaves(preset), leaves(document)
    (other,) = set(ESTIMATE_PRESETS) - {method}
    if strays := (given.keys() - usual.keys()) & leaves(estimate_preset(other)).keys():
        raise SettingsError(
            f"Setting {min(strays)} belongs to the method {other}, and this run's is {method}. Leave it out, or add "
            f"--method {other}."
        )
    settings = validated(model, document, preset)
    estimator = settings.padron_register.estimator
    unused = {NOT_FOR_ESTIMATOR[estimator]: f'register.estimator is "{estimator}"'}
    unused |= {NOT_FOR_COMBINED: f"the method is {COMBINED}"} if method == COMBINED else {}
    for keys, reason in unused.items():
        for key, value in given.items():
            if re.fullmatch(keys, key) and value != usual.get(key, value):
                raise SettingsError(f"Setting {key} would have no effect, because {reason}.")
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
