"""Where those who leave a region for another go, when few moves are known of each pair."""

from .axes import PERSON_DIMS, Array, ratio
from .margins import Margin, fit_margins
from .moves import Pairs
from .relative import shrunk_ratio


def destination_shares(pairs: Pairs, moves: Array, people: Array, weight: float) -> Array:
    """From moves `(pair, sex, birthplace, stage)` and the people `(region)`. They sum to 1 over an origin's pairs.

    A group's shares are drawn towards those of all the origin's moves, as by `weight` more moves. Those are drawn
    towards the regions' sizes, as by one.
    """
    sizes = (people[pairs.destination] + 1) * (pairs.origin != pairs.destination)
    shares = ratio(sizes, pairs.by_origin(sizes)[pairs.origin])
    overall = moves.sum(axis=PERSON_DIMS)
    shares = shrunk_ratio(overall, pairs.by_origin(overall)[pairs.origin], shares, 1)[:, None, None, None]
    return shrunk_ratio(moves, pairs.by_origin(moves)[pairs.origin], shares, weight)


def with_arrivals(pairs: Pairs, moves: Array, arrivals: Array) -> Array:
    """The moves with each pair scaled so that the regions have their `arrivals`, as far as their departures allow."""
    totals = moves.sum(axis=PERSON_DIMS)
    fitted, _ = fit_margins(
        totals, [Margin(pairs.destination, arrivals), Margin(pairs.origin, pairs.by_origin(totals))]
    )
    return moves * ratio(fitted, totals)[:, None, None, None]
