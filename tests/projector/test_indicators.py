"""Crude rates and the ratios of an age structure, against figures worked on paper."""

import numpy as np
import pytest
from padron.projector.accounts import Accounts
from padron.projector.axes import AGES
from padron.projector.groups import Groups
from padron.projector.indicators import crude_rates, structure_indicators


def test_crude_rates_are_per_person_of_the_mean_stock():
    by_region = {
        **{"opening": [990, 3010, 0], "births": [12, 28, 0], "deaths": [8, 40, 0], "immigration": [20, 0, 0]},
        **{"emigration": [9, 3, 0], "internal_in": [7, 2, 0], "internal_out": [2, 7, 0], "closing": [1010, 2990, 0]},
    }
    cells = {name: np.reshape(each, (3, 1, 1, 1)) * np.full((2, 2, 5), 1 / 20) for name, each in by_region.items()}
    accounts = Accounts(**cells, births_by_mother=np.zeros(0), exposure=np.zeros(0))
    # The whole, the first region, and the one with nobody.
    rates = crude_rates(accounts, Groups.of(3, np.array([0, 0, 0, 1, 2]), np.array([0, 1, 2, 0, 2])))
    per_thousand = {
        **{"crude_birth_rate": [10, 12], "crude_death_rate": [12, 8], "natural_growth_rate": [-2, 4]},
        **{"foreign_migration_rate": [2, 11], "internal_migration_rate": [0, 5], "growth_rate": [0, 20]},
    }
    assert rates.keys() == per_thousand.keys()
    for name, expected in per_thousand.items():
        assert 1000 * rates[name] == pytest.approx([*expected, np.nan], nan_ok=True), name


def test_the_ratios_split_the_ages_at_the_two_limits():
    people = np.zeros((2, len(AGES)))
    people[0, [15, 16, 64, 65, 100]] = 20, 30, 20, 25, 5
    found = structure_indicators(people, working_age=16, old_age=65)
    assert {name: values[0] for name, values in found.items()} == pytest.approx(
        {
            **{"mean_age": 42.35, "median_age": 17, "old_age_share": 0.3, "ageing_ratio": 1.5},
            **{"dependency_ratio": 1, "youth_dependency_ratio": 0.4, "old_age_dependency_ratio": 0.6},
        }
    )
    assert np.isnan([values[1] for values in found.values()]).all()
