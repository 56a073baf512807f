"""A foreign flow's yearly totals in three stages: a nowcast and its trend, then two targets (INE 2022, chapter 5)."""

import numpy as np

from ....projector.axes import Array
from ....projector.stages import StagedPath, year_from_first_half
from ...errors import DataError, SettingsError
from ...settings.hypotheses import OBSERVED, REGISTER
from ...settings.presets import COMBINED
from ..projection_context import Context, figure
from . import patterns

STAGE_KEYS = ("stages", *(f"{group}.nowcast" for group in patterns.GROUP_KEYS))


def staged_flow(context: Context, flow: str, group: str) -> Array:
    stages, setting = getattr(context.settings, flow).stages, f"{flow}.{group}.flow"
    latest, base = patterns.latest_flow(context, flow, group), context.years[0]
    nowcast = _base_year_flow(context, flow, group)
    last = (latest.year, latest.value) if nowcast is None else (base, nowcast)
    first_year = last[0] - stages.curve_years
    if first_year not in context.window_of(flow):
        raise DataError(
            f"The curve of {flow} goes through {first_year}, which is outside the loaded years of "
            f"migration.window_years. Load that year, widen the window, or change {flow}.stages.curve_years."
        )
    first = patterns.latest_flow(context, flow, group, latest.year - first_year)

    turn_year = base + stages.trend_years - 1
    targets = [(year, value * stages.target_factor) for year, value in context.targets(setting, latest.value)]
    if targets[0][0] <= turn_year:
        raise SettingsError(
            f"Setting {setting}: its first target is in {targets[0][0]}, and the curve of the first stage runs to "
            f'{turn_year}. Give later targets, or a whole path with {flow}.model = "totals".'
        )
    path = StagedPath(((first_year, first.value), last), turn_year, targets, stages.join_years)
    values = path.at(np.array(context.years))
    description = ", ".join(f"{figure(value)} in {year}" for year, value in targets)
    context.note(setting, description, "data" if context.settings.at(setting) == OBSERVED else None)
    if stages.target_factor != 1 and group == "foreign":
        context.note(f"{flow}.stages.target_factor", f"{stages.target_factor:g}, included in the targets")
    advice = f"Change {flow}.{group}.nowcast or {flow}.stages.curve_years."
    return context.kept_path(setting, values, advice)


def _base_year_flow(context: Context, flow: str, group: str) -> float | None:
    setting, stages = f"{flow}.{group}.nowcast", getattr(context.settings, flow).stages
    given, base = context.settings.at(setting), context.years[0]
    if given == OBSERVED:
        return None
    if isinstance(given, float):
        context.note(setting, f"{figure(given)} in {base}")
        return given

    halves, position = context.half_years.get(flow), context.settings.groups.index(group)
    quarters, ratio = given, stages.second_half_ratio
    if halves:
        context.warnings += [found for found in halves.warnings if found not in context.warnings]
        if halves.whole_year is not None and context.settings.at(setting) == COMBINED:
            nowcast = float(halves.whole_year[position])
            context.note(setting, f"{figure(nowcast)} in {base}, by the combined estimate of {halves.as_of}", "data")
            return nowcast
        quarters = halves.quarters[position] if given == REGISTER else given
        ratio = halves.second_half_ratio[position] if ratio == REGISTER else ratio
    if np.isnan(quarters).any():
        raise DataError(f"The register gives no estimate of {flow} for January to June {base}. State {setting}.")
    if np.isnan(ratio):
        raise DataError(
            f"The register has no whole year of {group} {flow} to compare its halves. Load it, or state "
            f"{flow}.stages.second_half_ratio."
        )
    nowcast = year_from_first_half(quarters[0], quarters[1], ratio, stages.one_off)
    basis = "twice the first" if stages.one_off else "their sum"
    description = f"quarters of {figure(quarters[0])} and {figure(quarters[1])}, then {ratio:.4g} times {basis}"
    context.note(setting, f"{figure(nowcast)} in {base}: {description}", "data" if given == REGISTER else None)
    return nowcast
