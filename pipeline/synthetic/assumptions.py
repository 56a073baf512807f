"""The opening stock and the yearly rates of the Spain of today. The age shapes and the swings are assumptions."""

from dataclasses import replace

import numpy as np

from ...projector.accounts import Accounts, Rates
from ...projector.axes import Array
from ...projector.cohorts import cohort_flows, cohort_rates, moving_rates
from ...projector.margins import split_in_two
from ...projector.moves import Moves, Pairs
from ...projector.step import project_year
from . import curves, levels

FIRST_YEAR = int(levels.HISTORY["year"][0])
VITAL_SWING, MIGRATION_SWING, INTERNAL_SWING = 0.015, 0.05, 0.025
"""The standard deviation of a province's level in a year, as a share."""
STEERING = 20
"""How strongly movers favour a province that is behind its published size: its arrivals over its departures rise
by this many times the gap."""

_BORN_ABROAD = curves.through({0: 0.01, 12: 0.14, 18: 0.16, 27: 0.24, 33: 0.23, 52: 0.11, 62: 0.07, 80: 0.03})
_ARRIVALS = curves.through({0: 11, 13: 12, 22: 27, 27: 32, 42: 21, 52: 13, 67: 6, 82: 1, 92: 0})
_MOVING = np.stack(
    [
        curves.through({0: 0.9, 14: 0.5, 20: 0.8, 28: 2.2, 35: 1.6, 45: 0.8, 65: 0.5, 85: 0.35}),
        curves.through({0: 1.3, 14: 0.9, 27: 1.4, 45: 0.9, 85: 0.7}),
    ]
)
"""Relative rates of leaving, `(birthplace, age)`."""
_MOVING_BY_SEX = np.array([1.06, 0.94])[:, None, None]
_INTERNAL_BY_BIRTHPLACE = np.array([[1], [1.6]])
_MOTHERS_DELAY = np.array([0.5, -1.6])
"""Years above the province's mean age at birth, by the mother's birthplace."""


def opening_stock(provinces: np.ndarray) -> Array:
    """`(region, sex, birthplace, age)` on 1 January of `FIRST_YEAR`."""
    people = curves.stocks(provinces, np.array([FIRST_YEAR]), levels.OPENING_MILLIONS.sum(keepdims=True))[0]
    share = provinces["born_abroad"][:, None, None] ** 1.2
    national = _BORN_ABROAD * 1e6 * levels.OPENING_MILLIONS[1] / (people * _BORN_ABROAD).sum()
    by_birthplace = split_in_two(people, np.stack([1 - share, share], axis=-1), 1 - national)
    return np.round(np.moveaxis(by_birthplace, -1, 2))


def yearly_rates(rng: np.random.Generator, provinces: np.ndarray, level: np.void, opening: Array) -> Rates:
    """The rates that give the events of `level`, a record of `levels.HISTORY`, from this opening stock."""
    regions, elapsed = len(provinces), level["year"] - levels.LEVELS_YEAR

    def swings(deviation: float) -> Array:
        return rng.lognormal(0, deviation, (regions, 1, 1, 1))

    mean_age = provinces["mean_age"][:, None] + _MOTHERS_DELAY + 1.5 * np.tanh(elapsed / 9)
    fertility = curves.fertility(provinces["tfr"][:, None] ** 0.7, mean_age) * swings(VITAL_SWING)[:, 0]
    # The gap between the sexes has closed at half its earlier pace. The level comes from the year's deaths.
    mortality = curves.life_tables(provinces, np.array([levels.LEVELS_YEAR + elapsed / 2]))[0].cohort_death_rates()[
        :, :, None
    ]
    pandemic = 1 + level["pandemic"] * provinces["excess_2020"][:, None, None, None]
    # The native-born return to every province, and the born abroad go where others have.
    settled = provinces["thousands_2025"][:, None] * provinces["born_abroad"][:, None] ** np.array([0.3, 0.9])
    arrivals = settled[:, None, :, None] * swings(MIGRATION_SWING) * np.ones((2, 1, 1)) * cohort_flows(_ARRIVALS)
    moving = _MOVING_BY_SEX * moving_rates(_MOVING, is_by_cohort=False)
    pairs = _pair_rates(provinces, level["year"], opening, swings(INTERNAL_SWING).ravel())
    rates = Rates(
        fertility=cohort_rates(fertility),
        male_share=curves.MALE_SHARE,
        mortality=mortality * pandemic * swings(VITAL_SWING) * np.ones((2, 1)),
        emigration=np.array([[0.002], [0.05]]) * moving * swings(MIGRATION_SWING),
        immigration=arrivals * _factors(level["immigration"], arrivals),
        internal=Moves(
            Pairs(regions, np.arange(regions**2)), pairs.reshape(-1, 1, 1, 1) * moving * _INTERNAL_BY_BIRTHPLACE
        ),
    )
    # Scaling a rate changes its exposure a little, which a second round corrects.
    for _ in range(2):
        rates = _at_level(rates, project_year(opening, rates), level)
    return rates


def _pair_rates(provinces: np.ndarray, year: int, opening: Array, swings: Array) -> Array:
    """`(origin, destination)`: a gravity model, which steers each province towards its published share of Spain."""
    sizes = opening.sum(axis=(1, 2, 3))
    progress = (year + 1 - FIRST_YEAR) / (levels.STOCK_YEAR - FIRST_YEAR)
    path = provinces["thousands"] ** (1 - progress) * provinces["thousands_2025"] ** progress
    pull = swings * (path / path.sum() / (sizes / sizes.sum())) ** (STEERING / 2)
    size = (sizes / sizes.mean()) ** 0.88
    rates = np.outer(size / sizes / pull, size * pull) * (1 - np.eye(len(sizes)))
    return 0.01 * rates / np.average(rates.sum(axis=1), weights=sizes)


def _at_level(rates: Rates, trial: Accounts, level: np.void) -> Rates:
    assert rates.internal is not None
    internal = rates.internal.level * 1000 * level["internal"] / trial.internal_out.sum()
    return replace(
        rates,
        fertility=np.asarray(rates.fertility) * _factors(level["births"], trial.births_by_mother),
        mortality=rates.mortality * 1000 * level["deaths"] / trial.deaths.sum(),
        emigration=np.asarray(rates.emigration) * _factors(level["emigration"], trial.emigration),
        internal=replace(rates.internal, level=internal),
    )


def _factors(thousands: Array, events: Array) -> Array:
    """`(birthplace, 1)`: what brings `events` `(..., birthplace, cohort)` to the thousands of each birthplace."""
    return (1000 * thousands / events.sum(axis=-1).reshape(-1, 2).sum(axis=0))[:, None]
