"""The published figures that set the demo's levels.

Fertility, mean age at birth and life expectancy by province are those printed for 2010 in INE, Estimaciones de la
Población Actual. Metodología (2012), sections 3.2 and 4.2. Populations (1 January 2012) and yearly flows are round
approximations of INE's Cifras de Población and Estadística de Migraciones.

The figures for the Spain of today are round approximations of INE's Estadística Continua de Población, Movimiento
Natural de la Población, its monthly estimates of births and deaths, and its statistics of migration.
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

TODAY = range(2024, 2027)
"""The years of a demo with no register. Before, its tables would end in the pandemic; after, INE has no levels."""

OPENING_MILLIONS = np.array([39.95, 6.74])
"""The native-born and the born abroad when `HISTORY` starts. INE has 40.2 and 6.3, but its stocks also hold census
adjustments that no flow explains. From these, the flows alone lead to its 49.1 in all and 9.5 born abroad in 2025."""
STOCK_YEAR = 2025

HISTORY = np.array(
    [
        (2010, (370, 115), 380, (35, 325), (50, 355), 510, 0),
        (2011, (361, 110), 386, (35, 335), (50, 360), 510, 0),
        (2012, (347, 106), 401, (30, 275), (55, 390), 480, 0),
        (2013, (325, 99), 389, (30, 250), (65, 465), 470, 0),
        (2014, (326, 100), 394, (35, 270), (80, 320), 460, 0),
        (2015, (318, 100), 420, (45, 300), (70, 275), 470, 0),
        (2016, (307, 102), 408, (55, 360), (65, 260), 450, 0),
        (2017, (289, 102), 422, (65, 465), (75, 295), 440, 0),
        (2018, (269, 102), 425, (75, 570), (60, 250), 470, 0),
        (2019, (255, 104), 416, (80, 670), (60, 235), 480, 0),
        (2020, (240, 101), 492, (50, 420), (50, 200), 420, 1),
        (2021, (240, 97), 449, (85, 805), (125, 570), 650, 0.3),
        (2022, (229, 100), 462, (80, 1180), (110, 420), 680, 0.15),
        (2023, (217, 103), 433, (80, 1170), (90, 520), 690, 0),
        (2024, (209, 108), 433, (80, 1210), (105, 555), 700, 0),
        (2025, (209, 112), 442, (80, 1150), (105, 585), 700, 0),
        (2026, (207, 116), 434, (80, 1150), (105, 585), 700, 0),
    ],
    dtype=[
        *(("year", int), ("births", float, 2), ("deaths", float)),
        *(("immigration", float, 2), ("emigration", float, 2), ("internal", float), ("pandemic", float)),
    ],
)
"""Thousands of residents' events. A pair is the native-born and the born abroad: for births, the mothers.

`pandemic` is the assumed part of each province's excess deaths of 2020 that the year has. After 2024, the moves and the
split of the births are assumptions too, and 2026 is a whole year at the pace of its first nine months.
"""

SEASONS = {
    "births": np.array([270, 247, 263, 252, 259, 258, 273, 276, 276, 286, 271, 270]),
    "deaths": np.array([460, 375, 385, 350, 350, 335, 350, 355, 320, 345, 350, 415]),
}
"""Hundreds in each month, in 2023-2025."""
NON_RESIDENTS = {"births": 0.003, "deaths": 0.007}
"""What the monthly totals add to the residents' events."""


def provinces() -> np.ndarray:
    """One record a province: region, thousands, tfr, mean_age, e0_men, e0_women, and three for the Spain of today.

    Those are thousands_2025, the share born_abroad in that year, and excess_2020, the rise in deaths over 2019.
    """
    types = ["U2", *[float] * 8]
    return np.genfromtxt(Path(__file__).with_name("provinces.csv"), delimiter=",", names=True, dtype=types)
