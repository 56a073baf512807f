"""The sets of settings that a backtest compares."""

import re
from collections.abc import Mapping
from pathlib import Path

from ..errors import InputError, SettingsError
from ..session import PathLike
from ..settings.overrides import NOT_FOR_ESTIMATOR, estimate_settings, read_config
from ..settings.presets import leaves
from ..settings.schema import RunSettings
from . import NAIVE

BASE = "base"
Overrides = Mapping[str, object]
_WHAT_IS_COUNTED = r"register\.(national_country|series\..*\.(flow|type|nationality|routes))"
_IN_FLOWS = r"(register|checks)\..*"
_NEVER_SCORED = r"register\.(detailed_flows|former_countries)"


def named_variants(settings: Overrides, compare: Mapping[str, Overrides | PathLike]) -> dict[str, Overrides]:
    """Each is laid over the base, less the base's settings that its own estimator has no use for."""
    variants = {BASE: settings}
    for name, given in compare.items():
        if name in (BASE, NAIVE):
            raise InputError(f"A variant cannot be called {name}. Give it another name.")
        changes = dict(given) if isinstance(given, Mapping) else leaves(read_config(Path(given)))
        unused = NOT_FOR_ESTIMATOR.get(str(changes.get("register.estimator")), "")
        variants[name] = {key: value for key, value in settings.items() if not re.fullmatch(unused, key)} | changes
    return variants


def estimate_variants(
    config: PathLike | None, variants: Mapping[str, Overrides], flows_only: bool
) -> dict[str, RunSettings]:
    """Refuses a variant that would be scored against the wrong outcomes, or that changes what is not scored."""
    chosen = {name: estimate_settings(config, overrides) for name, overrides in variants.items()}
    base = leaves(chosen[BASE].model_dump(by_alias=True))
    for name, settings in chosen.items():
        for key, value in leaves(settings.model_dump(by_alias=True)).items():
            if value == base.get(key):
                continue
            if re.fullmatch(_WHAT_IS_COUNTED, key):
                raise SettingsError(
                    f"Variant {name} changes {key}, and so which records are counted. Test it apart, with --set."
                )
            if re.fullmatch(_NEVER_SCORED, key) or (flows_only and not re.fullmatch(_IN_FLOWS, key)):
                raise SettingsError(f"Variant {name} changes {key}, which has no effect on what this backtest scores.")
    return chosen
