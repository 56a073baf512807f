"""The synthetic emigration index that yields a given flow (INE 2012, section 5.2.1)."""

from dataclasses import replace

import numpy as np

from .accounts import Rates
from .axes import AGE_DIM, REGION_DIM, Array, ratio
from .errors import UnreachableFlowError
from .step import unchecked_year

TOLERANCE = 1e-14
MAX_STEPS = 500
LARGEST_INDEX = 1e12


def solve_emigration_index(opening_by_age: Array, rates: Rates, flow: Array) -> Array:
    """The index `(sex, birthplace)` by which `rates.emigration`, a calendar, must be multiplied to give `flow`.

    Emigration rises with the index and a little less than in proportion, so multiplying the index by the ratio of
    the flow wanted to the flow obtained converges, for all groups at once.
    """
    calendar = rates.emigration
    assert isinstance(calendar, np.ndarray)
    index = np.where(flow > 0, 1.0, 0.0)
    missed = flow > 0
    for _ in range(MAX_STEPS):
        trial = replace(rates, emigration=calendar * index[..., None])
        emigrants = unchecked_year(opening_by_age, trial)[0].emigration.sum(axis=(REGION_DIM, AGE_DIM))
        missed = np.abs(emigrants - flow) > TOLERANCE * np.maximum(flow, 1)
        if not missed.any():
            return index
        index = np.minimum(index * ratio(flow, emigrants), LARGEST_INDEX)
    sex, birthplace = np.argwhere(missed)[0]
    raise UnreachableFlowError(int(sex), int(birthplace), float(flow[sex, birthplace]))
