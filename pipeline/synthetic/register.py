"""A synthetic register: a sample of Spain's moves, reaching the office after assumed delays."""

import numpy as np
import pandas as pd

from ...warehouse.rows import Columns
from . import levels

MIGRATION_YEARS = 5
WEIGHT = 8
"""The people that each record stands for, which gives about a million records."""
SPAIN, OTHER_COUNTRIES = 108, [128, 228, 343, 345, 125, 407]
MONTH_WEIGHTS = np.array([10, 9, 10, 9, 9, 9, 10, 9, 12, 13, 10, 8])

# flow, share of the flow, type, nationals, mean days until receipt, mean days until an ex officio removal
_KINDS = np.array(
    [
        ("immigration", 0.10, "ACR", True, 40, 0),
        ("immigration", 0.65, "ACR", False, 45, 0),
        ("immigration", 0.25, "AOM", False, 50, 0),
        ("emigration", 0.13, "BCR", True, 110, 0),
        ("emigration", 0.15, "BCR", False, 55, 0),
        ("emigration", 0.34, "BII", False, 60, 400),
        ("emigration", 0.38, "BBC", False, 75, 730),
        ("internal", 0.72, "ACR", True, 30, 0),
        ("internal", 0.28, "ACR", False, 35, 0),
    ],
    dtype=[("flow", "U11"), ("share", float), ("type", "U3"), ("national", bool), ("delay", float), ("span", float)],
)


def register_tables(rng: np.random.Generator) -> dict[str, list[Columns]]:
    """The records received by the end of the demo's year. An empty origin or destination is blank."""
    yearly = np.array([levels.MOVES_THOUSANDS[flow] for flow in _KINDS["flow"]]) * _KINDS["share"][:, None]
    monthly = yearly[..., None] * MONTH_WEIGHTS / MONTH_WEIGHTS.sum() * 1000 / WEIGHT
    counts = rng.poisson(monthly.reshape(len(_KINDS), -1))
    kind, month = np.unravel_index(np.repeat(np.arange(counts.size), counts.ravel()), counts.shape)
    kinds, size = _KINDS[kind], len(kind)

    month_start = np.datetime64(f"{levels.FIRST_REGISTER_YEAR}-01") + month
    moved = month_start.astype("datetime64[D]") + rng.integers(0, 28, size)
    age = np.where(rng.random(size) < 0.17, rng.uniform(0, 17, size), np.minimum(17 + rng.gamma(2.1, 8.5, size), 88))
    born = moved - (365.25 * age).astype(int)
    span = kinds["span"] * rng.gamma(20, 1 / 20, size)
    since_last_seen = span * rng.random(size)
    event = moved + (span - since_last_seen).astype(int)
    received = event + (kinds["delay"] * rng.gamma(1.5, 1 / 1.5, size)).astype(int)
    previous = np.where(span > 0, np.maximum(moved - since_last_seen.astype(int), born), np.datetime64("NaT"))
    origin, destination = _places(rng, kinds)

    records = {
        "record_id": np.arange(1, size + 1),
        "type": kinds["type"],
        "event_date": event.astype("datetime64[s]"),
        "received_date": received.astype("datetime64[s]"),
        "previous_date": previous.astype("datetime64[s]"),
        "sex": np.where(rng.random(size) < np.where(kinds["flow"] == "emigration", 0.57, 0.5), "M", "F"),
        "birth_date": born.astype("datetime64[s]"),
        "nationality": np.where(kinds["national"], SPAIN, rng.choice(OTHER_COUNTRIES, size)),
        "origin": origin,
        "destination": destination,
        "weight": np.full(size, WEIGHT),
    }
    is_received = received <= np.datetime64(f"{levels.YEAR}-12-31")
    return {
        "migration": [_yearly_moves(records, moved, born)],
        "variations": [{name: column[is_received] for name, column in records.items()}],
    }


def _yearly_moves(records: Columns, moved: np.ndarray, born: np.ndarray) -> Columns:
    """The same moves as a final statistic would count them, for the last whole years."""
    moves = pd.DataFrame({name: records[name] for name in ("origin", "destination", "sex")}).replace("", "abroad")
    moves["year"] = moved.astype("datetime64[Y]").astype(int) + 1970
    moves["age"] = ((moved - born).astype(int) / 365.25).astype(int)
    moves["nationality"] = np.where(records["nationality"] == SPAIN, "national", "foreign")
    moves = moves[moves["year"].between(levels.YEAR - MIGRATION_YEARS, levels.YEAR - 1)]
    counts = (moves.value_counts() * WEIGHT).rename("migrants").reset_index()
    return {str(name): column.to_numpy() for name, column in counts.items()}


def _places(rng: np.random.Generator, kinds: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Larger provinces draw and send more than their share of those who cross the border."""
    provinces = levels.provinces()
    codes, sizes = provinces["region"], provinces["thousands"]
    here = rng.choice(codes, len(kinds), p=sizes**1.15 / (sizes**1.15).sum())
    attraction = np.outer(sizes**0.85, sizes**0.88) * (1 - np.eye(len(codes)))
    pair = rng.choice(attraction.size, len(kinds), p=attraction.ravel() / attraction.sum())
    outside = np.where(np.isin(kinds["type"], ["ACR", "BCR"]), "abroad", "")
    flows = [kinds["flow"] == "immigration", kinds["flow"] == "emigration"]
    return (
        np.select(flows, [outside, here], codes[pair // len(codes)]),
        np.select(flows, [here, outside], codes[pair % len(codes)]),
    )
