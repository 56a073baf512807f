"""Projections beside the offices' own. Spain's tables are partly fitted to published margins."""

import comparisons as compare
import pytest
from identities import assert_projection_closes

pytestmark = pytest.mark.spain


@pytest.fixture(scope="module")
def projected(spain_tables):
    return compare.project_spain(spain_tables())


@pytest.mark.parametrize("run_id", [1, 2])
@pytest.mark.slow
def test_the_accounts_close_in_every_year(projected, run_id):
    assert_projection_closes(projected, run_id)


@pytest.mark.parametrize(
    ("comparison", "cells", "tolerance"),
    [
        (compare.observed_fertility, 52 * 9, 0.025),
        (compare.observed_life_expectancy, 52 * 2, 0.35),
        (compare.national_life_expectancy, 31 * 2, 1e-5),
    ],
)
def test_observed_indicators_are_ines(projected, comparison, cells, tolerance):
    gaps = compare.gaps(comparison(projected))
    assert len(gaps) == cells
    assert gaps.max() < tolerance


def test_the_2013_hypotheses_hold_in_every_year(projected):
    arrivals = projected.frame(
        "select sum(immigration) as people from results.components where run_id = 1 group by start_date"
    )
    assert arrivals.people.tolist() == pytest.approx([291_908] * 10)
    # With the newborn's rate taken on the time that they live, as the index is.
    index = projected.value(
        """
        select sum(rate) from (
            select sum(emigration) / sum(opening + births + closing) * if(birth_year = 2013, 4, 2) as rate
            from results.components_total where run_id = 1 and start_date = '2013-01-01' group by birth_year
        )
        """
    )
    assert index == pytest.approx(1.02, abs=0.005)


def test_the_trend_views_give_ines_printed_fertility_from_its_observed(store):
    gaps = compare.gaps(compare.trend_of_printed_fertility(store))
    assert len(gaps) == 53 * 10
    assert gaps.max() < 0.003


@pytest.mark.parametrize("parameter", ["brass_alpha", "brass_beta"])
def test_the_projected_brass_parameters_are_near_the_printed_ones(projected, parameter):
    gaps = compare.gaps(compare.projected_brass(projected, parameter))
    assert len(gaps) == 52 * 2 * 10
    assert gaps.median() < 0.005


@pytest.mark.parametrize(
    ("printed", "cells"),
    [(("ine2013_mortality", "e0"), 1040), (("ine2013_fertility", "mean_age_at_birth", "mean_age"), 530)],
)
def test_projected_life_expectancy_and_mean_age_are_within_a_quarter_of_a_year(projected, printed, cells):
    gaps = compare.gaps(compare.run_indicator(projected, 1, *printed))
    assert len(gaps) == cells
    assert gaps.median() < 0.25


def test_the_2009_paths_are_the_printed_ones(projected):
    paths = compare.paths_of_2009(projected)
    assert len(paths) == 4 * 40 * 3
    assert compare.gaps(paths).max() < 1
    flows = projected.frame(
        "select year(start_date) as year, sum(emigration) as people from results.components_total "
        "where run_id = 2 and sex = 'M' group by all order by all"
    )
    printed = paths.query("flow == 'emigration' and people == 'men'").groupby("year").published.sum()
    assert flows.people.tolist() == pytest.approx(printed.tolist(), abs=2)


def test_ines_own_assumptions_give_its_population_to_2074(store):
    stocks = compare.ine_2024(store)
    assert len(stocks) == 51 * 2 * 101
    assert compare.relative_gaps(stocks, "year").abs().max() < 0.0001
    assert compare.relative_gaps(stocks.query("age < 85"), "year", "sex", "age").abs().max() < 0.005


@pytest.mark.slow
@pytest.mark.parametrize("scenario", ["reference", "high", "low"])
def test_the_gap_to_the_swiss_office_is_who_is_exposed_to_leaving(new_store, scenario):
    as_rates, as_people = (
        compare.relative_gaps(compare.aargau(new_store(), scenario, as_people), "year") for as_people in (False, True)
    )
    # Its arrivals cannot leave in the year that they arrive, and ours can, so ours end lower.
    assert as_rates.between(-0.02, 0).all()
    assert as_people.abs().max() < 0.0001
