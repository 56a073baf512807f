"""Parts of the tables that a user gives to a projection of the small territory."""

import numpy as np
from land import AGES, SEXES, grid

YEARS = range(2012, 2015)
CODES = ["A", "B", "C"]
MOVES = grid(year=YEARS, sex=SEXES, age=[30])


def life_tables(**axes):
    cells = grid(year=YEARS, **axes, sex=SEXES, age=AGES)
    return cells.assign(qx=np.where(cells.age == 100, 1, 0.001 + 2e-5 * np.exp(0.097 * cells.age)))
