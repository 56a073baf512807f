"""What is public about the Spain of today in a third quarter: yearly tables that lag, and national monthly totals."""

from collections.abc import Sequence

import numpy as np

from ...projector.axes import AGES, MONTHS, NATIVE, NEWBORN, Array
from ...projector.cohorts import share_before_birthday
from ...warehouse.rows import Columns
from ..reading.vocabulary.members import ABROAD
from ..running.arrays import NATIONALITIES, SEXES, Axis, long_table, rows_where
from . import levels
from .history import PARTY, Year, simulate
from .tidy import counted, stock_table

LAG_YEARS = 2
"""The yearly tables end this long before the demo's year."""
PAIR_YEARS = 5
MONTHLY_YEARS = 6
LAST_MONTH = 9
BIRTHPLACES = ("native", "foreign")

_MONTHLY_SWINGS = {"births": np.full(MONTHS, 0.01), "deaths": np.array([7, 5, 3, 2, 2, 2, 3, 3, 2, 2, 2, 4]) / 100}
"""The standard deviation of each month's share of its year. Influenza and heat make deaths vary most."""
_WAVES = {(2020, 3): 1.5, (2020, 4): 1.7, (2020, 10): 1.2, (2020, 11): 1.25, (2021, 1): 1.15, (2022, 7): 1.2}
"""The months of the pandemic's years with the most deaths, as multiples of their usual weight."""


def published_tables(rng: np.random.Generator, year: int) -> dict[str, list[Columns]]:
    """The parts of each file, by its name: its kind, after `monthly_` for the national totals."""
    history = list(simulate(rng, year))
    final = history[:-LAG_YEARS]
    years, regions = np.array([each.year for each in final]), levels.provinces()["region"]
    stocks = np.stack([final[0].opening, *(each.closing for each in final)])
    cells: list[Axis] = [{"region": regions}, {"sex": SEXES}]
    mothers: list[Axis] = [{"mother_birthplace": BIRTHPLACES}, {"mother_age": AGES}]
    births = _by_age(rng, np.stack([each.births for each in final]))
    return {
        "population": [stock_table(np.append(years, years[-1] + 1), [*cells, {"birthplace": BIRTHPLACES}], stocks)],
        "births": [counted([{"year": years}, *cells, *mothers], "births", births)],
        "deaths": [_deaths(rng, final, [{"year": years}, *cells], stocks.sum(axis=3))],
        "migration": _migration(rng, final, regions),
        **{f"monthly_{kind}": [_monthly(rng, history[-MONTHLY_YEARS:], kind)] for kind in levels.SEASONS},
    }


def _triangles(rng: np.random.Generator, by_cohort: np.ndarray, before_birthday: Array) -> np.ndarray:
    """`(..., 2, age)`: the events after the year's birthday, and those before it."""
    younger = rng.binomial(by_cohort, before_birthday)
    return np.stack([by_cohort - younger, np.roll(younger, -1, axis=-1)], axis=-2)


def _by_age(rng: np.random.Generator, by_cohort: np.ndarray) -> np.ndarray:
    return _triangles(rng, by_cohort, np.where(AGES == NEWBORN, 0, 0.5)).sum(axis=-2)


def _deaths(rng: np.random.Generator, final: Sequence[Year], axes: list[Axis], stocks: Array) -> Columns:
    """By age and birth year. `stocks` is `(year, region, sex, age)`, with one more year than `final`."""
    # A death at an age that nobody has on either 1 January would have no rate, so it comes before the birthday.
    is_empty = (stocks[:-1] + stocks[1:] == 0) & (AGES != NEWBORN)
    before_birthday = np.where(is_empty, 1, share_before_birthday(stocks[:-1], 0.5))
    deaths = _triangles(rng, np.stack([each.deaths.sum(axis=2) for each in final]), before_birthday)
    table = counted([*axes, {"is_before": [0, 1]}, {"age": AGES}], "deaths", deaths)
    year, age, is_before = np.asarray(table["year"]), np.asarray(table["age"]), np.asarray(table.pop("is_before"))
    return {**table, "birth_year": year - age - is_before}


def _migration(rng: np.random.Generator, final: Sequence[Year], regions: np.ndarray) -> list[Columns]:
    years = np.array([each.year for each in final])
    people: list[Axis] = [{"sex": SEXES}, {"birthplace": BIRTHPLACES}, {"age": AGES}]
    # Some native-born children are foreign nationals, and some of the born abroad have become nationals.
    national_share = np.where(np.arange(2)[:, None] == NATIVE, np.where(AGES < 16, 0.5, 1), 0.08)

    def abroad(by_cohort: list[np.ndarray], here: str, there: str) -> Columns:
        moves = _by_age(rng, np.stack(by_cohort))
        nationals = rng.binomial(moves, national_share)
        places: Axis = {here: regions, there: np.full(len(regions), ABROAD)}
        axes: list[Axis] = [{"nationality": NATIONALITIES}, {"year": years}, places, *people]
        return counted(axes, "migrants", np.stack([nationals, moves - nationals]))

    internal = PARTY * _by_age(rng, np.stack([each.parties for each in final[-PAIR_YEARS:]]))
    pairs: list[Axis] = [{"year": years[-PAIR_YEARS:]}, {"origin": regions}, {"destination": regions}]
    return [
        abroad([each.immigration for each in final], "destination", "origin"),
        abroad([each.emigration for each in final], "origin", "destination"),
        counted([*pairs, *people], "migrants", internal),
    ]


def _monthly(rng: np.random.Generator, history: Sequence[Year], kind: str) -> Columns:
    """Spain's totals, with non-residents, to `LAST_MONTH` of the last year."""
    years, months = np.array([each.year for each in history]), np.arange(1, MONTHS + 1)
    weights = levels.SEASONS[kind] * rng.lognormal(0, _MONTHLY_SWINGS[kind], (len(years), MONTHS))
    if kind == "deaths":
        weights *= [[_WAVES.get((year, month), 1) for month in months.tolist()] for year in years]
    totals = np.array([getattr(each, kind).sum() for each in history]) * (1 + levels.NON_RESIDENTS[kind])
    counts = rng.multinomial(np.round(totals).astype(int), weights / weights.sum(axis=1, keepdims=True))
    is_last = years == years[-1]
    axes: list[Axis] = [{"year": years, "status": np.where(is_last, "estimated", "final")}, {"month": months}]
    table = long_table(axes, **{kind: counts.astype(float)})
    table = {name: table[name] for name in ("year", "month", kind, "status")}
    return rows_where(table, ~is_last[:, None] | (months <= LAST_MONTH))
