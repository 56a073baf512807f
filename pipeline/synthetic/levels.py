"""The published figures that set the demo's levels.

Fertility, mean age at birth and life expectancy by province are those printed for 2010 in INE, Estimaciones de la
Población Actual. Metodología (2012), sections 3.2 and 4.2. Populations (1 January 2012) and yearly flows are round
approximations of INE's Cifras de Población and Estadística de Migraciones.
"""

from pathlib import Path

import numpy as np

LEVELS_YEAR = 2010
YEAR = 2012
FIRST_YEAR = 2002

POPULATION_MILLIONS = np.array([41.0, 41.8, 42.5, 43.3, 44.0, 44.8, 45.7, 46.2, 46.5, 46.7, 46.8])
"""Spain on 1 January, from `FIRST_YEAR` to `YEAR`."""
NATIONAL_TFR = np.array([1.259, 1.306, 1.325, 1.341, 1.377, 1.392, 1.459, 1.394, 1.384, 1.357, 1.340])
"""From `FIRST_YEAR` to `YEAR`. The last is an assumption."""

FIRST_REGISTER_YEAR = 2006
MOVES_THOUSANDS = {
    "immigration": [600, 600, 600, 390, 360, 370, 300],
    "emigration": [290, 290, 290, 380, 400, 410, 450],
    "internal": [520, 520, 520, 510, 500, 500, 470],
}
"""From `FIRST_REGISTER_YEAR` to `YEAR`. The series start in 2008, so the years before repeat it."""


def provinces() -> np.ndarray:
    """One record a province: region, thousands, tfr, mean_age, e0_men, e0_women."""
    types = ["U2", float, float, float, float, float]
    return np.genfromtxt(Path(__file__).with_name("provinces.csv"), delimiter=",", names=True, dtype=types)
