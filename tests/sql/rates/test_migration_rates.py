"""From records to shares, calendars and rates, on a register whose coefficients are worked on paper."""

import numpy as np
import pytest
from land import flat_population, records, regions
from numpy.testing import assert_allclose
from padron.projector.smoothing import smooth_profile

AGES = np.arange(101)
Q2 = {"as_of": "2012-06-30"}
LEAVES = {"type": "BCR", "nationality": 128, "destination": "abroad"}
ARRIVES = {"nationality": 128, "destination": "A"}


def aged(age, **rest):
    return {"birth_date": f"{2011 - age}-06-15"} | rest


@pytest.fixture(scope="module")
def register(new_store):
    """Half a year. Omissions have a coefficient of 3, and everything else of 1."""
    omission = ARRIVES | {"type": "AOM", "origin": None, "sex": "F", "destination": "B"}
    return new_store().load(
        regions=regions(),
        population=flat_population(["2012-01-01"], ["A", "B", "C"]),
        variations=records(
            omission | {"event_date": "2011-01-15"},
            omission | {"event_date": "2011-01-15", "received_date": "2011-12-01", "count": 2},
            aged(50, **omission, count=10),
            aged(30, **ARRIVES, count=70),
            aged(40, **LEAVES, origin="A", count=30),
            aged(90, **LEAVES, origin="A", count=10),
            aged(1, **LEAVES, origin="B", count=20),
            aged(25, origin="A", destination="C", count=5),
            ARRIVES | {"event_date": "2011-11-15", "destination": "C", "count": 30},
        ),
    )


def by_age(frame):
    return np.bincount(frame.age, frame.iloc[:, 1], minlength=101)


def levelled(rates):
    return np.where(AGES < 85, rates, rates[85:].mean())


def test_shares_are_reweighted_to_each_series_estimate(register):
    rows = register.frame(
        "select sex, sum(migrants) from rates.monthly_migration where flow = 'immigration' group by all order by all",
        **Q2,
    )
    assert rows.to_numpy().tolist() == [["F", 30], ["M", 70]]


def test_only_the_first_quarter_also_uses_the_last_one_of_the_year_before(register):
    query = "select destination, share from rates.migration_shares where series = 'immigration_foreign' order by all"
    assert register.frame(query, as_of="2012-03-31").to_numpy().tolist() == [["A", 0.7], ["C", 0.3]]
    assert register.frame(query, **Q2).to_numpy().tolist() == [["A", 1]]


def test_the_index_sums_yearly_rates_and_the_differential_compares_it_with_the_territorys(register):
    rows = register.frame(
        "select area, synthetic_index, differential from rates.migration_indices where flow = 'emigration'", **Q2
    ).set_index("area")
    assert rows.synthetic_index.to_dict() == pytest.approx({"A": 0.08, "B": 0.04, "N": 0.06, "T": 0.04})
    assert rows.differential.to_dict() == pytest.approx({"A": 2, "B": 1, "N": 1.5, "T": 1})


def test_a_calendar_is_levelled_then_smoothed_as_in_the_projector(register):
    calendar = register.frame(
        "select age, calendar from rates.calendars where flow = 'emigration' and area = 'T'", **Q2
    )
    rough = np.bincount([40, 90, 1], [30, 10, 20], minlength=101) / 60
    assert_allclose(by_age(calendar), smooth_profile(levelled(rough), 5, 3), atol=1e-14)


def test_rates_between_regions_are_yearly_and_on_the_origins_stock(register):
    rates = register.frame("select age, rate, origin, destination from rates.origin_destination_rates", **Q2)
    assert set(zip(rates.origin, rates.destination, strict=True)) == {("A", "C")}
    assert_allclose(by_age(rates), smooth_profile((AGES == 25) * 5 * 2 / 1000, 5, 3), atol=1e-15)


def test_arrivals_keep_their_total_through_smoothing(register):
    arrivals = register.frame("select age, migrants from rates.immigration_profiles where region = 'B'", **Q2)
    assert_allclose(by_age(arrivals), smooth_profile((AGES == 50) * 60.0, 5, 3), atol=1e-12)


def test_a_cell_with_more_departures_than_people_has_a_rate_of_one(store):
    store.load(population=flat_population(["2012-01-01"], ["01"], 0.0), variations=records(LEAVES | {"origin": "01"}))
    assert store.frame("select exposure, rate from rates.migration_rates", **Q2).to_numpy().tolist() == [[2, 1]]


def test_age_is_in_completed_years_on_the_day_of_the_move(store):
    births = ["1982-01-15", "1982-01-16", "1900-01-01"]
    store.load(variations=records(*({"birth_date": day} for day in births)))
    assert store.frame("select age from rates.migration_shares order by age", **Q2).age.tolist() == [29, 30, 100]
