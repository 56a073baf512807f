"""The yearly totals of migration in the next few years, by region, from those of the past."""

from dataclasses import dataclass

import numpy as np

from .axes import Array, ratio
from .relative import shrunk_ratio

ARRIVALS, DEPARTURES, INTERNAL_IN, INTERNAL_OUT = range(4)


@dataclass(frozen=True)
class LevelRule:
    """Net migration from abroad returns towards its mean, and each region keeps its latest place in each flow."""

    persistence: float
    """The part of the gap between the latest net rate and the mean that is kept each year."""
    mean_years: int
    pattern_years: int
    """A region with few moves leans on this many of its latest years."""
    prior_events: float

    def drawn_back(self, rates: Array, years_ahead: int) -> Array:
        """From `(year, ...)`, whose last year is known. NaN years are left out."""
        mean = np.nanmean(rates[-self.mean_years :], axis=0)
        return mean + self.persistence**years_ahead * (rates[-1] - mean)

    def totals(self, flows: Array, stocks: Array, people: Array, years_ahead: int) -> Array:
        """`(flow, region)` in a year that opens with `people` `(region)`, this many years after the last of `flows`.

        `flows` are `(year, flow, region)`, NaN where not known, and `stocks` `(year, region)`. A flow that is never
        known is NaN.
        """
        is_known = ~np.isnan(flows[..., 0])
        latest = np.array(
            [self._latest(flows[known, flow], stocks[known], people) for flow, known in enumerate(is_known.T)]
        )
        rates = flows.sum(axis=-1) / stocks.sum(axis=-1)[:, None]
        net = rates[:, ARRIVALS] - rates[:, DEPARTURES]
        if np.isnan(net).all():
            return latest
        last = int(np.flatnonzero(~np.isnan(net))[-1])
        arrivals, departures = latest[[ARRIVALS, DEPARTURES]].sum(axis=-1)
        # The step is taken from the latest flows, in case one of the two has a later year than the other.
        step = self.drawn_back(net[: last + 1], years_ahead + len(net) - 1 - last) - net[last]
        wanted = arrivals - departures + step * people.sum()
        more, fewer = flows_for_net(arrivals, departures, wanted)
        latest[ARRIVALS] *= ratio(more, arrivals)
        latest[DEPARTURES] *= ratio(fewer, departures)
        return latest

    def _latest(self, moves: Array, stocks: Array, people: Array) -> Array:
        """`(region)`, at the rate of the last of the years `(year, region)`."""
        if not len(moves):
            return np.full(people.shape, np.nan)
        moves, stocks = moves[-self.pattern_years :], stocks[-self.pattern_years :]
        rates = moves.sum(axis=-1) / stocks.sum(axis=-1)
        expected = rates[:, None] * stocks
        usual = shrunk_ratio(moves.sum(axis=0), expected.sum(axis=0), 1, self.prior_events)
        shares = shrunk_ratio(moves[-1], expected[-1], usual, self.prior_events) * people
        return rates[-1] * people.sum() * ratio(shares, shares.sum())


def flows_for_net(arrivals: Array, departures: Array, net: Array) -> tuple[Array, Array]:
    """The two flows with this balance. One is multiplied by what the other is divided by, so neither is negative.

    >>> [each.tolist() for each in flows_for_net(np.array(6.0), np.array(6.0), np.array(5.0))]
    [9.0, 4.0]
    """
    more = (net + np.sqrt(net**2 + 4 * arrivals * departures)) / 2
    return more, np.maximum(more - net, 0)
