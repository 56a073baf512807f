import land
import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from identities import assert_estimate_closes, largest_gap
from padron import pipeline
from padron.pipeline import PadronError

BY_DATE = "select date::varchar, sum(population) from results.population where run_id = {} group by all order by all"


def by_month(events, amount, years):
    """The events of these years in twelve equal months, and the others as they are."""
    months = events[events.year.isin(years)].merge(pd.DataFrame({"month": range(1, 13)}), how="cross")
    return pd.concat([events[~events.year.isin(years)], months.assign(**{amount: months[amount] / 12})])


def test_the_accounts_close(estimated):
    assert_estimate_closes(estimated, 1)


@pytest.mark.parametrize(
    ("quarter", "as_of", "dates"),
    [
        ("2012Q1", None, ["2012-02-01", "2012-03-01", "2012-04-01"]),
        ("2012Q2", "2012-05-10", ["2012-05-01", "2012-06-01", "2012-07-01"]),
        ("2012t4", "2015-01-31", ["2012-11-01", "2012-12-01", "2013-01-01"]),
    ],
)
def test_any_quarter_gives_its_three_dates_and_closes(loaded, quarter, as_of, dates):
    run = loaded.estimate(quarter, as_of=as_of)
    assert loaded.frame(BY_DATE.format(run.run_id)).iloc[:, 0].tolist() == dates
    assert_estimate_closes(loaded, run.run_id)


def assert_a_random_territory_closes(new_store, regions, seed, quarter):
    rng = np.random.default_rng(seed)
    people = np.r_[60_000, 10 ** rng.uniform(1, 4, regions - 1) * (rng.random(regions - 1) > 0.1)]
    sizes = {f"r{number}": size for number, size in enumerate(people)}
    # Some regions are in a group, and some hang from the territory itself.
    parents = {code: rng.choice(["T", "G1", "G2"]) for code in sizes}
    groups = [(group, "T") for group in sorted(set(parents.values()) - {"T"})]
    hierarchy = [("r0", None)] if regions == 1 else [("T", None), *groups, *parents.items()]
    store = new_store().load(**land.generate(hierarchy, sizes, seed))
    assert_estimate_closes(store, store.estimate(quarter).run_id)


@pytest.mark.slow
def test_a_territory_with_tiny_and_empty_regions_closes(new_store):
    assert_a_random_territory_closes(new_store, 35, 54, "2012Q1")


@pytest.mark.slow
@settings(max_examples=3)
@given(st.integers(1, 60), st.integers(0, 2**32), st.sampled_from(["2012Q1", "2012Q2", "2012Q3", "2012Q4"]))
@example(1, 0, "2012Q3")
@example(60, 0, "2012Q4")
def test_random_territories_close(new_store, regions, seed, quarter):
    assert_a_random_territory_closes(new_store, regions, seed, quarter)


def test_the_opening_stock_is_the_loaded_one(estimated):
    loaded = "select *, 2011 - least(age, 99) as birth_year, population as amount from raw.population "
    loaded += "where date = '2012-01-01'"
    opening = "select *, opening as amount from results.components where end_date = '2012-10-01'"
    assert largest_gap(estimated, "region, sex, birth_year", loaded, opening) == 0


def test_a_fourth_quarter_with_every_record_in_gives_the_simulated_year(loaded, tables):
    run = loaded.estimate("2012Q4", as_of="2014-12-31")
    year = loaded.frame(f"from results.components where run_id = {run.run_id} and end_date = '2013-01-01'")
    moves = tables["variations"].query("event_date.dt.year == 2012")
    assert year.immigration.sum() == pytest.approx((moves.origin.fillna("abroad") == "abroad").sum())
    internal = moves.query("type == 'ACR' and origin != 'abroad' and origin != destination")
    assert year.internal_out.sum() == pytest.approx(len(internal), rel=0.01)
    for kind in ("births", "deaths"):
        assert year[kind].sum() == pytest.approx(tables[kind].query("year == 2012")[kind].sum(), rel=0.04)


def test_flows_between_areas_leave_out_the_moves_within_them(estimated):
    pairs = estimated.frame("from results.internal_flows where end_date = '2012-10-01'")
    north = estimated.frame("from results.area_balances where end_date = '2012-10-01' and area = 'N'")
    assert north.internal_out.sum() == pytest.approx(pairs.query("destination == 'C'").migrants.sum())
    assert north.internal_in.sum() == pytest.approx(pairs.query("origin == 'C'").migrants.sum())
    assert north.balance.sum() == pytest.approx(north.internal_in.sum() - north.internal_out.sum())


def test_an_areas_indicators_are_those_of_its_regions_together(estimated):
    values = estimated.frame("from results.indicators").pivot(
        index=["indicator", "sex"], columns="area", values="value"
    )
    assert len(values) == 8
    assert values.S.tolist() == pytest.approx(values.C.tolist())
    assert values.N.between(values[["A", "B"]].min(axis=1), values[["A", "B"]].max(axis=1)).all()
    assert values["T"]["e0", "M"] < values["T"]["e0", "all"] < values["T"]["e0", "F"]
    national_tfr = estimated.value("select sum(fertility_rate) from rates.fertility_trend")
    assert values["T"]["tfr", "all"] == pytest.approx(national_tfr)


def test_infant_deaths_split_by_the_observed_lexis_factor(estimated):
    deaths = estimated.frame(
        "select age, sum(deaths) as deaths from results.events "
        "where birth_year = 2011 and sex = 'M' group by age order by age"
    ).deaths
    factor = estimated.value("select lexis_factor from rates.lexis_factors where closing_age = 1 and sex = 'M'")
    assert deaths[0] / deaths.sum() == pytest.approx(factor)
    assert factor != 0.5


def test_a_run_stores_what_it_read(estimated):
    stored = (
        "select *, value as amount from results.assumptions where assumption = 'rates.origin_destination_rates.rate'"
    )
    viewed = "select *, origin as area, rate as amount from rates.origin_destination_rates"
    assert largest_gap(estimated, "area, destination, sex, age", stored, viewed) == 0
    names = set(estimated.frame("select distinct assumption from results.assumptions").assumption)
    assert {"emigration_index", "mortality_consistency_factor", "rates.brass_trend.brass_alpha"} <= names


@pytest.mark.slow
def test_later_data_and_row_order_change_nothing(new_store, tables):
    full = tables | {kind: by_month(tables[kind], kind, [2011, 2012]) for kind in ("births", "deaths")}
    known = {
        "regions": full["regions"],
        "population": full["population"].query("date <= '2012-01-01'"),
        **{kind: full[kind].query("year < 2012 or month <= 9") for kind in ("births", "deaths")},
        "variations": full["variations"].query("received_date <= '2012-09-30'"),
    }
    shuffled = {kind: frame.sample(frac=1, random_state=1) for kind, frame in full.items()}
    first, second = new_store().load(**known), new_store().load(**shuffled)
    # The year's final figures, and a correction received after the as-of date, are later data too.
    correction = full["variations"].query("event_date.dt.year == 2012").head(500)
    second.load(
        births=tables["births"].query("year == 2012"), variations=correction.assign(sex="F", received_date="2013-01-10")
    )

    runs = first.estimate(), second.estimate()
    assert first.value("select count(distinct last_month) from rates.advance_rates") == 9
    assert (runs[0].result_hash, runs[0].warnings) == (runs[1].result_hash, runs[1].warnings)
    for view in ("population", "components", "monthly_flows", "indicators", "assumptions"):
        assert first.frame(f"from results.{view} order by all").equals(
            second.frame(f"from results.{view} order by all")
        )


def test_an_impossible_flow_is_refused_by_name_and_stores_nothing(loaded):
    exodus = {
        "type": "BCR",
        "nationality": 128,
        "origin": "B",
        "destination": "abroad",
        "record_id": "x",
        "weight": 900_000,
    }
    loaded.load(variations=land.records(exodus))
    before = loaded.contents()
    with pytest.raises(PadronError, match=r"In 2012, .*men.*Region [TB]|Region [TB].*men born in"):
        loaded.estimate()
    assert loaded.contents() == before


@pytest.mark.parametrize(
    ("quarter", "as_of", "message"),
    [
        ("2012Q5", None, "not a quarter"),
        ("2012Q3", "30/09/2012", "not a date"),
        ("2012Q3", "2012-06-30", "before 2012Q3"),
    ],
)
def test_bad_arguments_are_explained(quarter, as_of, message):
    with pytest.raises(PadronError, match=message):
        pipeline.estimate(quarter, as_of=as_of)
