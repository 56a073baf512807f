"""A probabilistic projection: trajectories around the central path, kept as quantiles."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from ...projector import indicators
from ...projector.accounts import Accounts
from ...projector.axes import (
    AGES,
    BIRTHPLACE_DIM,
    PERSON_DIMS,
    WOMEN,
    Array,
    ratio,
)
from ...projector.deviations import Deviation, draw_deviations, fit_deviation
from ...projector.errors import ImpossibleAssumptionError
from ...projector.life_table import LifeTable
from ...projector.plan import Year
from ...projector.trajectories import deviated_year
from ...warehouse.rows import Rows
from ..components.projection_context import Context, figure
from ..errors import DataError, SettingsError
from ..running.arrays import long_table, rows_where
from ..running.indicator_tables import ALL_SEXES, LIFE_EXPECTANCIES, with_both_sexes
from ..running.past_series import Series
from ..settings.hypotheses import OBSERVED

PROBABILITIES = np.array([0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975])
HISTORIES = {"fertility": "tfr", "mortality": "e0", "immigration": "immigration", "emigration": "emigration"}
GROUPS = AGES[::5]
WILDEST = 1e12


def with_trajectories(
    context: Context, past: Mapping[str, Series], opening: Array, standards: LifeTable, years: Iterable[Year]
) -> Iterator[Year]:
    """The central years, as they are. Each one's quantiles are added to the run's stored rows meanwhile."""
    own = context.settings.uncertainty
    processes = [_deviation(context, name, past.get(series, {})) for name, series in HISTORIES.items()]
    deviations = draw_deviations(processes, len(context.years), own.trajectories, own.seed)
    if (deviations[[0, 2, 3]] > np.log(WILDEST)).any():
        name = list(HISTORIES)[int((deviations.max(axis=(1, 2)) * [1, 0, 1, 1]).argmax())]
        raise SettingsError(
            f"In one trajectory, {name} is over {WILDEST:.0e} times the central path's. State a lower "
            f"uncertainty.{name}.sd or persistence. An sd of 0.05 is 5%."
        )
    stocks = opening.repeat(own.trajectories, axis=0)
    context.stored += _stock_rows(context, context.years[0], stocks)
    for position, (year, central) in enumerate(zip(context.years, years, strict=True)):
        try:
            accounts = deviated_year(stocks, central, deviations[:, position])
        except ImpossibleAssumptionError:
            raise SettingsError(
                f"In {year}, a trajectory loses more people than it has. Lower uncertainty.emigration.sd."
            ) from None
        stocks = accounts.closing
        context.stored += [
            *_event_rows(year, accounts, standards[position]),
            *_stock_rows(context, year + 1, stocks),
        ]
        yield central


def _deviation(context: Context, name: str, series: Series) -> Deviation:
    """A component whose model is zero has none."""
    settings, key = context.settings, f"uncertainty.{name}"
    own, is_life = getattr(settings.uncertainty, name), name == "mortality"
    if settings.has_none(name):
        return Deviation(0, 0)
    persistence = None if own.persistence == OBSERVED else float(own.persistence)
    if own.sd != OBSERVED and (persistence is not None or not own.sd):
        found, basis = Deviation(float(own.sd), persistence or 0), ""
    else:
        first, excluded = context.years[0] - settings.uncertainty.history_years, settings.mortality.excluded_years
        values = {
            int(year): value if is_life else float(np.log(value))
            for year, value in series.items()
            if year >= first and value > 0 and not (is_life and year in excluded)
        }
        if sum(year - 1 in values for year in values) + 1 < settings.uncertainty.min_years:
            raise DataError(
                f"The uncertainty of {name} needs {settings.uncertainty.min_years} years of it in a row, and there are "
                f"{len(values)} before {context.years[0]}. Load more, or state {key}.sd and {key}.persistence."
            )
        found = fit_deviation(values, is_life, persistence, own.max_persistence)
        found = found if own.sd == OBSERVED else Deviation(float(own.sd), found.persistence)
        basis = f", on {min(values)}-{max(values)}"
    shocks = f"{figure(found.sd)} years" if is_life else f"{found.sd:.1%}"
    context.note(
        key, f"yearly shocks of {shocks}, persistence {found.persistence:.2f}{basis}", "data" if basis else "user"
    )
    return found


def _by_sex(cells: Array) -> Array:
    """`(trajectory, sex, birthplace, age)` as `(trajectory, sex, age)`, with both sexes together as a third."""
    by_sex = cells.sum(axis=BIRTHPLACE_DIM)
    return np.concatenate([by_sex, by_sex.sum(axis=1, keepdims=True)], axis=1)


def _stock_rows(context: Context, year: int, stocks: Array) -> list[Rows]:
    people, ages = _by_sex(stocks), context.settings.indicators
    structure = indicators.structure_indicators(people[:, -1], ages.working_age, ages.old_age)
    groups = long_table(
        [{"probability": PROBABILITIES}, {"sex": ALL_SEXES}, {"age_group": GROUPS}],
        value=np.quantile(np.add.reduceat(people, GROUPS, axis=-1), PROBABILITIES, axis=0),
    )
    return [
        _quantiles(year, {"population": people.sum(axis=-1)}, ALL_SEXES),
        _quantiles(year, structure),
        Rows("quantiles", groups, {"year": year, "quantity": "population"}),
    ]


def _event_rows(year: int, accounts: Accounts, standard: LifeTable) -> list[Rows]:
    flows = {
        name: getattr(accounts, name).sum(axis=PERSON_DIMS)
        for name in ("births", "deaths", "immigration", "emigration")
    }
    fertility = ratio(
        accounts.births_by_mother.sum(axis=BIRTHPLACE_DIM), accounts.exposure[:, WOMEN].sum(axis=BIRTHPLACE_DIM)
    )
    standard = with_both_sexes(standard)
    exposure = _by_sex(accounts.exposure)
    rates = np.where(exposure > 0, ratio(_by_sex(accounts.deaths), exposure), standard.cohort_death_rates())
    lives = LifeTable.from_cohort_rates(rates, standard).ex
    totals = {"net_migration": flows["immigration"] - flows["emigration"], "tfr": indicators.total_fertility(fertility)}
    return [
        _quantiles(year, flows | totals),
        _quantiles(year, {name: lives[..., age] for name, age in LIFE_EXPECTANCIES.items()}, ALL_SEXES),
    ]


def _quantiles(year: int, values: Mapping[str, Array], sexes: tuple[str, ...] = ("all",)) -> Rows:
    """`values` are `(trajectory, sex)`, or `(trajectory)` for both. What some trajectory lacks has no rows."""
    cells = np.stack([each.reshape(len(each), len(sexes)) for each in values.values()], axis=1)
    table = long_table(
        [{"probability": PROBABILITIES}, {"quantity": list(values)}, {"sex": sexes}],
        value=np.quantile(cells, PROBABILITIES, axis=0),
    )
    return Rows("quantiles", rows_where(table, ~np.isnan(table["value"])), {"year": year})
