"""Many futures of one territory at once. They take the place of the regions, with no moves between them."""

import numpy as np

from .accounts import Accounts, People, Rates
from .axes import OPEN_AGE, WOMEN, Array, ratio
from .plan import Year
from .step import project_year

LOG_FACTORS = np.linspace(3, -3, 241)
"""Of the force of mortality. They span some thirty years of life expectancy each way."""


def deviated_year(opening_by_age: Array, central: Year, deviations: Array) -> Accounts:
    """One year of each trajectory, whose stocks are `(trajectory, sex, birthplace, age)`.

    `deviations` is `(component, trajectory)`: the logarithm of a factor on fertility, years of life expectancy, and the
    logarithms of factors on immigrants and on the rates of emigration. With all of them zero, this is the central year.
    """
    fertility, life, immigration, emigration = deviations[..., None, None, None]
    given, exposure = central.national_rates, central.national.exposure
    rates = Rates(
        fertility=_as_rates(given.fertility, exposure[:, WOMEN]) * np.exp(fertility[..., 0]),
        male_share=given.male_share,
        mortality=_with_force(given.mortality, _mortality_factors(given.mortality, life)),
        emigration=_with_force(_as_rates(given.emigration, exposure), np.exp(emigration), given.mortality),
        immigration=given.immigration * np.exp(immigration),
    )
    return project_year(opening_by_age, rates)


def _as_rates(given: Array | People, exposure: Array) -> Array:
    return ratio(given.counts, exposure) if isinstance(given, People) else given


def _with_force(rates: Array, factors: Array, others: Array | float = 0) -> Array:
    """The rates whose force is so many times theirs. No factor takes them past emptying a cohort."""
    room = 2 - np.minimum(others, 2)
    staying = ratio(np.maximum(room - rates, 0), room + rates) ** factors
    return room * (1 - staying) / (1 + staying)


def _mortality_factors(rates: Array, years: Array) -> Array:
    """Those that add `years` to the life expectancy of each sex and birthplace."""
    survival = (np.maximum(2 - rates[0], 0) / (2 + rates[0])) ** np.exp(LOG_FACTORS)[:, None, None, None]
    person_years = np.cumprod(survival, axis=-1)
    lives = person_years[..., :OPEN_AGE].sum(axis=-1) + ratio(person_years[..., OPEN_AGE], 1 - survival[..., OPEN_AGE])
    gains = (lives - lives[len(LOG_FACTORS) // 2]).reshape(len(LOG_FACTORS), -1).T
    logs = np.array([np.interp(years.ravel(), group, LOG_FACTORS) for group in gains])
    return np.exp(logs.T).reshape(len(years), *rates.shape[1:3], 1)
