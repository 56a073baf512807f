"""Departures that follow recent arrivals (INE 2009, section 5.2.1)."""

from dataclasses import dataclass

import numpy as np

from .axes import MONTHS, Array


@dataclass(frozen=True)
class DepartureRegression:
    """`S(m) = intercept + persistence × S(m − 1) + response × E(m)`.

    `S` is the departures of the twelve months to `m`, and `E` the arrivals of the `arrival_months` to `m`.
    """

    intercept: float
    persistence: float
    response: float
    arrival_months: int

    def predict(self, last_departures: float, past_arrivals: Array, yearly_arrivals: Array) -> Array:
        """Each year's departures, from the year before the first and the monthly arrivals up to its December."""
        arrivals = np.concatenate([past_arrivals, np.repeat(yearly_arrivals / MONTHS, MONTHS)])
        recent = np.convolve(arrivals, np.ones(self.arrival_months))[len(past_arrivals) : len(arrivals)]
        departures = [last_departures]
        for arrived in recent:
            departures.append(self.intercept + self.persistence * departures[-1] + self.response * arrived)
        return np.array(departures[MONTHS::MONTHS])
