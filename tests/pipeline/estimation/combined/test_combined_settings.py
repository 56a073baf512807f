"""Every setting of the combined estimate changes its figures."""

import land
import numpy as np
import pandas as pd
import pytest
from counted import WINTER, by_month, until
from padron.pipeline.settings.presets import leaves, read_preset
from sweeps import sampled

CHANGES = {
    "territory": "N",
    "hold_to_totals": True,
    "counted.season_years": 1,
    "counted.min_last_share": 0,
    "counted.non_resident_births": 0.1,
    "counted.non_resident_deaths": 0.1,
    "counted.resident_years": 1,
    "counted.max_non_resident_share": 0.001,
    "fertility.first_age": 20,
    "fertility.last_age": 40,
    "fertility.pattern_years": 1,
    "fertility.default_male_share": 0.6,
    "fertility.follow": 0,
    "mortality.pattern_years": 1,
    "mortality.trend_years": 6,
    "mortality.shock_excess": 0.5,
    "mortality.excluded_years": [2009],
    "mortality.follow": 0,
    "migration.pattern_years": 1,
    "migration.persistence": 1,
    "migration.mean_years": 2,
    "migration.foreign_born_odds": 1,
    "migration.follow": 0,
    "internal.life_stages": [40],
    "small_areas.prior_events": 1,
    "intervals.probability": 0.5,
    "intervals.history_years": 4,
    "intervals.min_errors": 50,
    "intervals.register_error": 0.5,
}
REFUSING = {"max_lag_years", "counted.max_ratio"}
"""Tested where their refusals are."""


@pytest.fixture(scope="module")
def varied(new_store, tables, details):
    """A warehouse with a use for every setting, and the hash of its estimate with none changed."""
    own = until(tables, 2011, 2010) | {"population": until(details, 2011, 2010)["population"]}
    own["births"] = own["births"].groupby(["year", "region", "mother_age"], as_index=False).births.sum()
    own["deaths"] = own["deaths"].assign(deaths=own["deaths"].deaths * np.where(own["deaths"].year == 2007, 1.3, 1))
    store = new_store().load(**own).load(variations=tables["variations"].query("received_date < '2011-02-01'"))
    for kind in ("births", "deaths"):
        months = pd.concat(
            [by_month(tables[kind], kind, [year], np.roll(WINTER, year) ** 0.3) for year in (2009, 2010, 2011)]
        )
        months[kind] *= months.year.map({2009: 1.01, 2010: 1.02, 2011: 1.05}) * np.where(
            (months.year == 2011) & (months.month == 6), 0.3, 1
        )
        store.load(**{kind: months.query("year < 2011 or month <= 6")})
    store.load(migration=land.grid(month=["2011-02"], origin=["abroad"], destination=["T"]).assign(migrants=900))
    store.load(population=pd.DataFrame({"date": ["2011-04-01"], "region": "T", "population": 660_000}))
    return store, store.estimate("2011Q3", method="combined").result_hash


def test_the_changes_cover_the_preset():
    assert CHANGES.keys() | REFUSING == leaves(read_preset("combined")).keys()


@pytest.mark.slow
@pytest.mark.parametrize("key", sampled(CHANGES))
def test_a_setting_changes_the_result(varied, key):
    store, usual = varied
    assert store.estimate("2011Q3", method="combined", settings={key: CHANGES[key]}).result_hash != usual
