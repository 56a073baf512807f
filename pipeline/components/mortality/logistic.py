"""The territory's life tables from a logistic path of life expectancy and a model table (INE 2022; Eustat 2017)."""

import numpy as np

from ....projector.axes import AGES, OPEN_AGE, SEX_WORDS, Array
from ....projector.errors import UnreachableLifeExpectancyError
from ....projector.heligman_pollard import fit_heligman_pollard
from ....projector.life_table import LifeTable
from ....projector.logistic import fit_logistic
from ....projector.model_tables import tables_on_the_way
from ....projector.smoothing import smooth_mortality
from ....warehouse.rows import Rows
from ...errors import DataError, SettingsError
from ...running.arrays import SEXES, long_table, read_array
from ...running.findings import Finding
from ...settings.hypotheses import OBSERVED
from ..projection_context import Context, span
from .model_tables import model_table

VIEW = "rates.life_tables"
E0_TOLERANCE = 1e-6


def logistic_tables(context: Context, pattern: LifeTable) -> LifeTable:
    """`(year, 1, sex, age)`, from the territory's latest usual table `(sex, age)`."""
    by_sex = [_tables_of(context, sex, pattern[sex]) for sex in range(len(SEXES))]
    qx, ax = (np.stack([getattr(tables, name) for tables in by_sex], axis=1)[:, None] for name in ("qx", "ax"))
    return LifeTable(qx, ax)


def _tables_of(context: Context, sex: int, pattern: LifeTable) -> LifeTable:
    """One sex's, `(year, age)`. A shock's years are a second projection, from the latest table of all."""
    settings, people = context.settings.mortality, SEX_WORDS[sex]
    setting, shock_years = f"mortality.e0_{people}", settings.shock_years
    e0, final_e0 = _life_expectancy(context, sex, "e0")
    model = model_table(context, sex, people, getattr(settings.logistic, people).level or final_e0)
    tables = tables_on_the_way(_graduated(context, sex, pattern, "mortality.first_table"), model, e0)
    if shock_years:
        labels = {"year": context.window_of("shock_e0")[-1], "area": context.territory.whole, "sex": SEXES[sex]}
        latest = LifeTable(
            *(read_array(context.views, VIEW, name, **labels, age=AGES.tolist()) for name in ("qx", "ax"))
        )
        e0[:shock_years] = _life_expectancy(context, sex, "shock_e0")[0][:shock_years]
        shocked = tables_on_the_way(_graduated(context, sex, latest, "mortality.shock_table"), model, e0[:shock_years])
        tables = LifeTable(
            *(np.concatenate([getattr(shocked, name), getattr(tables, name)[shock_years:]]) for name in ("qx", "ax"))
        )
    missed = np.abs(tables.ex[:, 0] - e0) > E0_TOLERANCE
    if missed.any():
        raise SettingsError(f"Setting {setting}: no life table gives it in {context.years[int(missed.argmax())]}.")
    source = "data" if context.settings.at(setting) == OBSERVED else None
    context.note(setting, span(context.years, e0), source)
    context.keep_path(setting, e0)
    return tables


def _life_expectancy(context: Context, sex: int, trend: str) -> tuple[Array, float]:
    """In each projected year, and in the last target year. `trend` names the window."""
    people, window = SEX_WORDS[sex], context.window_of(trend)
    curve, section = getattr(context.settings.mortality.logistic, people), f"mortality.logistic.{people}"
    excluded = context.settings.mortality.excluded_years if trend == "e0" else []
    years = np.setdiff1d(window, excluded)
    labels = {"year": years.tolist(), "area": context.territory.whole, "sex": SEXES[sex], "age": 0}
    observed = read_array(context.views, VIEW, "ex", np.nan, **labels)
    if len(years) < 3 or np.isnan(observed).any():
        raise DataError(
            f"The curve of {people}'s life expectancy needs at least three years, each with deaths. Load them, or "
            "change mortality.logistic.window_years or mortality.excluded_years."
        )
    setting = f"mortality.e0_{people}"
    has_targets = context.settings.at(setting) != OBSERVED
    targets = context.targets(setting, 0)
    # One number is the target of the last year alone.
    targets = targets if isinstance(context.settings.at(setting), dict) else targets[-1:]
    if targets[0][0] < context.years[0]:
        raise SettingsError(f"Setting {setting}: a target in {targets[0][0]} is before the base year.")
    if curve.lower[0] >= observed.min() or (not has_targets and curve.upper <= observed.max()):
        raise SettingsError(
            f"Settings {section}.lower and .upper must lie below and above the observed life expectancies, which go "
            f"from {observed.min():.2f} to {observed.max():.2f}."
        )
    try:
        path = fit_logistic(
            years, observed, tuple(curve.lower), targets[-1] if has_targets else curve.upper, curve.gap_years
        )
    except UnreachableLifeExpectancyError as error:
        raise SettingsError(
            f"Setting {setting}: a logistic curve through {years[0]}-{years[-1]} can reach about {error.lowest:.1f} to "
            f"{error.highest:.1f} in {targets[-1][0]}, not {targets[-1][1]:g}. Change it, or use "
            'mortality.model = "totals".'
        ) from None
    if trend == "e0":
        description = f"asymptotes {path.lower.item():.2f} and {path.upper.item():.2f}, on {years[0]}-{years[-1]}"
        context.note(section, description, "data")
    projected = np.array(context.years)
    e0 = path.through(targets, projected) if has_targets else path.at(projected)
    return e0, path.at(np.array([targets[-1][0]])).item()


def _graduated(context: Context, sex: int, table: LifeTable, name: str) -> LifeTable:
    settings = context.settings.mortality
    if settings.logistic.graduation == "moving_average":
        order, passes = settings.smoothing_order, settings.smoothing_passes
        table = LifeTable(smooth_mortality(table.qx, order, passes), smooth_mortality(table.ax, order, passes))
    else:
        law = fit_heligman_pollard(table.qx[:OPEN_AGE])
        table = LifeTable(np.append(law.qx(AGES[:OPEN_AGE]), 1), table.ax)
        if not law.is_converged:
            message = f"The Heligman-Pollard fit for {SEX_WORDS[sex]} did not converge. Its best curve is used."
            context.warnings.append(Finding("warning", "heligman_pollard", message))
    for column in ("qx", "ax"):
        cells = long_table([{"age": AGES}], value=getattr(table, column))
        context.stored.append(Rows("assumptions", cells, {"assumption": f"{name}.{column}", "sex": SEXES[sex]}))
    return table
