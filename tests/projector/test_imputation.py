"""The cascade that imputes unknown countries (INE 2012, chapter 8)."""

import numpy as np
import pytest
from padron.projector.imputation import UNKNOWN, impute

MOROCCO, ROMANIA, FRANCE, PERU, SPAIN, X = 228, 128, 110, 348, 108, UNKNOWN
POSITIONS = {"A": 0, "B": 1, "C": 2, "M": 0, "F": 1, "national": 0, "foreign": 1}

# Worked on paper. The first five are complete, and so are the donors.
PAPER = [
    ("A", "M", "foreign", MOROCCO, MOROCCO, MOROCCO, 60),
    ("A", "M", "foreign", MOROCCO, MOROCCO, FRANCE, 20),
    ("A", "M", "foreign", ROMANIA, ROMANIA, ROMANIA, 20),
    ("A", "F", "national", SPAIN, SPAIN, FRANCE, 25),
    ("B", "F", "foreign", PERU, PERU, PERU, 75),
    # Moroccans born in Morocco go 60 to 20.
    ("A", "M", "foreign", MOROCCO, MOROCCO, X, 8),
    # No Moroccan was born in France: without the country of birth, they go 60 to 20 too.
    ("A", "M", "foreign", MOROCCO, FRANCE, X, 4),
    # No Peruvian man in A: all of A's foreign men go 60, 20 and 20.
    ("A", "M", "foreign", PERU, PERU, X, 10),
    # No foreign woman in A: its women all go to France.
    ("A", "F", "foreign", ROMANIA, ROMANIA, X, 3),
    # Nobody in C: everyone goes 60, 45, 20 and 75, out of 200.
    ("C", "M", "foreign", PERU, PERU, X, 40),
    # Of A's foreign men, only Moroccans born in Morocco go to France.
    ("A", "M", "foreign", X, X, FRANCE, 5),
    # A's women are nationals, whose country a foreigner cannot have: so like A's foreigners, 80 to 20.
    ("A", "F", "foreign", X, ROMANIA, FRANCE, 10),
]
ON_PAPER = {
    5: {(MOROCCO, MOROCCO, MOROCCO): 6, (MOROCCO, MOROCCO, FRANCE): 2},
    6: {(MOROCCO, FRANCE, MOROCCO): 3, (MOROCCO, FRANCE, FRANCE): 1},
    7: {(PERU, PERU, MOROCCO): 6, (PERU, PERU, FRANCE): 2, (PERU, PERU, ROMANIA): 2},
    8: {(ROMANIA, ROMANIA, FRANCE): 3},
    9: {(PERU, PERU, MOROCCO): 12, (PERU, PERU, FRANCE): 9, (PERU, PERU, ROMANIA): 4, (PERU, PERU, PERU): 15},
    10: {(MOROCCO, MOROCCO, FRANCE): 5},
    11: {(MOROCCO, ROMANIA, FRANCE): 8, (ROMANIA, ROMANIA, FRANCE): 2},
}


def imputed(rows):
    """By pattern, the migrants of each set of countries; and the patterns that were imputed."""
    classes = np.array([[POSITIONS[label] for label in row[:3]] for row in rows])
    migrants = np.array([row[6] for row in rows], dtype=float)
    found = impute(classes, np.array([row[3:6] for row in rows]), migrants)
    shared = {}
    for pattern, countries, share in zip(found.pattern, found.countries, found.share, strict=True):
        shared.setdefault(pattern, {})[tuple(countries)] = pytest.approx(share * migrants[pattern])
    return shared, set(found.pattern[found.is_imputed])


def test_the_cascade_matches_the_case_worked_on_paper():
    complete = {number: {row[3:6]: row[6]} for number, row in enumerate(PAPER[:5])}
    assert imputed(PAPER) == (complete | ON_PAPER, set(ON_PAPER))


def test_a_country_that_nobody_gives_stays_unknown_and_the_others_are_imputed():
    rows = [("A", "M", "foreign", PERU, PERU, X, 3), ("A", "M", "foreign", PERU, X, X, 2)]
    assert imputed(rows) == ({0: {(PERU, PERU, X): 3}, 1: {(PERU, PERU, X): 2}}, {1})


@pytest.mark.parametrize(
    "rows",
    [
        [("A", "M", "national", SPAIN, SPAIN, PERU, 3), ("A", "M", "foreign", X, PERU, PERU, 2)],
        [("A", "M", "foreign", PERU, X, PERU, 3), ("A", "M", "foreign", PERU, PERU, X, 2)],
    ],
    ids=["only nationals are complete", "nobody is complete"],
)
def test_with_no_donor_a_pattern_keeps_its_people(rows):
    assert imputed(rows) == ({number: {row[3:6]: row[6]} for number, row in enumerate(rows)}, set())
