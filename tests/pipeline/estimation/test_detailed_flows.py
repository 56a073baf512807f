"""The annual flows by countries (INE 2012, chapter 8)."""

import numpy as np
import pandas as pd
import pytest
from cycle import assert_detail_adds_up
from padron.pipeline.reading.vocabulary.countries import country_code, country_groups

MOROCCO, FRANCE, SPAIN = 228, 110, 108


@pytest.mark.parametrize(
    ("country", "groups"),
    [
        ("Rumanía", {2006: "rest_of_europe", 2007: "eu"}),
        ("Croacia", {2012: "rest_of_europe", 2013: "eu"}),
        ("Reino Unido", {2019: "eu", 2020: "rest_of_europe"}),
        ("Turquía", {2012: "rest_of_europe"}),
        ("España", {2012: "national"}),
        ("Checoslovaquia", {2003: "rest_of_europe", 2004: "eu"}),
        ("Puerto Rico", {2012: "other"}),
    ],
)
def test_a_countrys_group_is_that_of_the_years_end(country, groups):
    for year, group in groups.items():
        assert (
            pd.DataFrame(country_groups(year, SPAIN)).set_index("country").country_group[country_code(country)] == group
        )


@pytest.fixture(scope="module")
def register(tables):
    """Foreign arrivals in A are from Morocco and the others' from the Soviet Union, but a fifth do not say."""
    rows, rng = tables["variations"], np.random.default_rng(3)
    is_foreign = rows.nationality != SPAIN
    nationality = np.where(is_foreign, np.where(rows.destination == "A", MOROCCO, 133), SPAIN)
    other = np.where(
        rng.random(len(rows)) < 0.2, rng.choice([999, 777, SPAIN], len(rows)), np.where(is_foreign, nationality, FRANCE)
    )
    return rows.assign(
        nationality=nationality,
        birth_country=nationality,
        other_country=pd.Series(other).where(rows.type.isin(["ACR", "BCR"])),
    )


def test_a_fourth_quarters_detail_adds_up_and_follows_the_records(store_with, register):
    store = store_with(variations=register)
    run = store.estimate("2012Q4")
    assert_detail_adds_up(store, run.run_id)
    arrivals = """
        select distinct region, nationality_country, birth_country, other_country, other_group
        from results.detailed_foreign_flows where flow = 'immigration' and nationality = 'foreign' order by all
    """
    assert store.frame(arrivals).to_numpy().tolist() == [
        ["A", *[MOROCCO] * 3, "africa"],
        ["B", *[154] * 3, "rest_of_europe"],
        ["C", *[154] * 3, "rest_of_europe"],
    ]
    assert any("code(s) 777 are not in INE's list" in warning for warning in run.warnings)
    # The simulation has six moves of nationals between regions to three of foreigners.
    share = "select weighted_avg((nationality_group = 'national')::int, migrants) from results.detailed_internal_flows"
    assert store.value(share) == pytest.approx(2 / 3, abs=0.02)

    mapped = store.estimate("2012Q4", settings={"register.former_countries": [[133, 135], [777, FRANCE]]})
    assert not any("INE's list" in warning for warning in mapped.warnings)
    assert (
        store.value(
            "select count(*) from results.detailed_foreign_flows where run_id = 2 and nationality_country = 154"
        )
        == 0
    )
    store.estimate("2012Q4", settings={"register.detailed_flows": False})
    assert store.frame("select distinct run_id from results.detailed_foreign_flows order by all").run_id.tolist() == [
        1,
        2,
    ]


@pytest.mark.slow
def test_the_detail_does_not_depend_on_the_order_of_the_records(store_with, register):
    orders = (register, register.sample(frac=1, random_state=1))
    assert len({store_with(variations=rows).estimate("2012Q4").result_hash for rows in orders}) == 1


def test_countries_that_no_record_gives_stay_unknown_with_a_warning(loaded):
    run = loaded.estimate("2012Q4")
    assert_detail_adds_up(loaded, run.run_id)
    assert any("keep an unknown country" in warning for warning in run.warnings)
    counts = "select count(birth_country), count(*) - count(nationality_country) from results.detailed_foreign_flows"
    assert loaded.frame(counts).to_numpy().tolist() == [[0, 0]]
