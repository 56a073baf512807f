"""Whole persons, lineage, the causes of a difference, and the checks of plausibility."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from land import grid
from padron import pipeline, sql
from padron.pipeline import PadronError
from padron.pipeline.releasing.tracing import _Catalogue
from padron.pipeline.session import connect
from padron.projector.rounding import controlled_round


@given(st.integers(1, 8), st.integers(1, 12), st.sampled_from([0.1, 1, 1000]), st.integers(0, 2**32))
def test_any_table_is_rounded_with_its_rows_columns_and_total(height, width, scale, seed):
    rng = np.random.default_rng(seed)
    table = rng.random((height, width)) * scale * rng.integers(0, 2, (height, width))
    rounded = controlled_round(table.ravel(), [axis.ravel() for axis in np.indices(table.shape)])[0].reshape(
        table.shape
    )
    assert np.abs(rounded - table).max() < 1
    assert max(np.abs((rounded - table).sum(axis=axis)).max() for axis in (0, 1)) < 1
    assert abs(rounded.sum() - table.sum()) <= 0.5 + 1e-9


def test_forty_cells_of_three_tenths_are_twelve_people():
    assert controlled_round(np.full(40, 0.3), [np.arange(40) // 10])[0].reshape(4, 10).sum(axis=1).tolist() == [3] * 4


def test_totals_that_cannot_all_be_kept_give_way_and_it_is_said():
    # Each pair of three halves must add up to one, and no whole numbers do.
    pairs = [np.array(groups) for groups in ([0, 0, 1], [0, 1, 1], [0, 1, 0])]
    rounded, is_full = controlled_round(np.full(3, 0.5), pairs[:2], pairs[2:])
    assert (rounded.tolist(), is_full) == ([1, 0, 1], False)


@pytest.mark.parametrize(
    ("figure", "view", "value", "totals"),
    [
        (
            "population",
            "population",
            "population",
            ["region", "sex", "age", "north", "region sex", "sex age", "region sex age", "region sex old"],
        ),
        ("deaths", "events", "deaths", ["region", "sex", "age", "region sex old"]),
        ("births", "births", "births", ["region", "sex", "mother_age"]),
        ("internal", "internal_flows", "migrants", ["origin", "destination", "sex"]),
    ],
)
def test_a_runs_whole_persons_keep_every_total_within_one(estimated, figure, view, value, totals):
    rounded = pipeline.whole_persons(1, figure, db=estimated.path)
    keys = list(rounded.columns.drop(value))
    both = rounded.merge(estimated.frame(f"from results.{view}"), on=keys, suffixes=("", "_exact"), how="outer")
    both = both.assign(
        gap=both[value] - both[f"{value}_exact"],
        north=both.get("region", both.sex) < "C",
        old=np.digitize(both.get("age", 0), [65, 85]),
    )
    assert rounded[value].dtype == np.int64
    assert both.gap.abs().max(skipna=False) < 1
    day = "date" if "date" in keys else "end_date"
    assert both.groupby(day).gap.sum().abs().max() <= 0.5
    for names in totals:
        assert both.groupby([day, *names.split()]).gap.sum().abs().max() < 1, names


def test_whole_persons_do_not_depend_on_the_order_of_the_stored_rows(estimated, loaded):
    with connect(loaded.path, "write") as database:
        database.execute(
            "create or replace table store.population as from store.population as cells order by hash(cells)"
        )
    pd.testing.assert_frame_equal(*(pipeline.whole_persons(1, db=store.path) for store in (estimated, loaded)))


def test_a_projection_is_rounded_for_its_territory_once_its_regions_end(loaded):
    rounded = pipeline.whole_persons(loaded.project(years=2, regional_years=1).run_id, db=loaded.path)
    assert rounded.groupby("date").region.agg(lambda codes: "".join(codes.unique())).tolist() == ["ABC", "ABC", "T"]
    with pytest.raises(PadronError, match="It must be one of: population"):
        pipeline.whole_persons(1, "people", db=loaded.path)


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        (
            "rates.fertility.fertility_rate",
            {"births.births", "population.date", "population.birthplace", "population.population"},
        ),
        ("rates.mortality.deaths", {"deaths.deaths"}),
        ("ref.regions.name", {"regions.name"}),
    ],
)
def test_lineage_finds_the_raw_columns_through_macros_and_unions(estimated, column, expected):
    assert set(pipeline.lineage(column, db=estimated.path).raw_columns) == {f"raw.{name}" for name in expected}


def test_a_published_figure_is_traced_through_the_projector(estimated):
    found = pipeline.lineage("published.population.population", db=estimated.path)
    assert "rates.fertility_trend.fertility_rate" in found.sources["store.population.population"]
    assert {"raw.births.births", "raw.deaths.deaths", "raw.variations.weight"} < set(found.raw_columns)
    with pytest.raises(PadronError, match=r"Name one like rates\.fertility\.fertility_rate"):
        pipeline.lineage("rates.fertility.fertility_rat", db=estimated.path)


def test_every_public_figure_has_sources_that_exist(estimated):
    with connect(estimated.path, "read") as database:
        catalogue = _Catalogue(database)
    for name, sql_type in catalogue.types.items():
        if name.startswith((*sql.PUBLIC_LAYERS, "staging")):
            sources = set(catalogue.sources(name))
            assert sources <= catalogue.types.keys(), name
            assert sources or sql_type != "DOUBLE", name


def warnings(store, **settings):
    return {found.check_name: found.message for found in pipeline.check("2012Q3", settings=settings, db=store.path)}


def test_a_region_whose_records_stopped_is_named(store_with, tables):
    rows = tables["variations"]
    is_lost = (rows.received_date >= "2012-09-01") & (
        rows.destination.where(rows.destination.isin(list("ABC")), rows.origin) == "B"
    )
    assert (
        "In 2012-09, far fewer records than usual came from region B (0 for"
        in warnings(store_with(variations=rows[~is_lost]))["silent_regions"]
    )


def test_a_backlog_in_one_month_is_named(store_with, tables):
    rows = tables["variations"].copy()
    is_held = rows.received_date.between("2012-05-01", "2012-08-31") & (rows.destination == "B")
    rows.loc[is_held, "received_date"] = pd.Timestamp("2012-08-31")
    store = store_with(variations=rows)
    assert "In 2012-08, far more records than usual came from B" in warnings(store)["backlogs"]
    assert "backlogs" not in warnings(store, **{"checks.max_delivery_ratio": 5})


def test_a_coefficient_that_rests_on_an_odd_month_is_named(store_with, tables):
    rows = tables["variations"].copy()
    is_late = rows.event_date.between("2011-06-01", "2011-06-30") & (rows.record_id % 2 == 0)
    rows.loc[is_late, "received_date"] += pd.Timedelta(days=200)
    store = store_with(variations=rows)
    assert "far from its history in Jun (" in warnings(store)["unusual_coefficients"]
    assert "unusual_coefficients" not in warnings(store, **{"checks.max_history_ratio": 3})


def test_rates_far_from_their_history_are_named(store_with, tables):
    rows = tables["variations"]
    doubled = rows.assign(weight=1 + ((rows.type == "AOM") & (rows.event_date >= "2012-01-01")))
    store = store_with(
        **{
            "variations": doubled,
            "deaths": tables["deaths"].eval("deaths = deaths * (1 + (year == 2011 and region == 'B'))"),
        }
    )
    found = " ".join(
        each.message for each in pipeline.check("2012Q3", db=store.path) if each.check_name == "unusual_rates"
    )
    assert "Series immigration_omission has" in found
    assert "The rate of deaths of 2011 is far from its history in B." in found


@pytest.mark.slow
def test_a_projection_is_reproduced_without_its_files_or_its_hierarchy(loaded, tables):
    arrivals = grid(year=[2012, 2013], sex=["M", "F"], age=[30], migrants=[500])
    run = loaded.project(years=2, tables={"immigration": arrivals})
    next(loaded.path.parent.glob("immigration_*")).unlink()
    loaded.load(regions=tables["regions"].query("region not in ['N', 'S']").assign(parent=[None, "T", "T", "T"]))
    assert pipeline.verify(run.run_id, db=loaded.path).largest_difference == 0


def test_a_difference_names_its_causes_and_puts_them_where_they_belong(loaded, tables):
    stock = tables["population"].query("date == '2012-01-01' and region == 'C'")
    loaded.load(population=stock.eval("population = population + 100 * (age == 60 and sex == 'M')"))
    found = pipeline.diff(1, loaded.estimate(settings={"checks.min_records": 101}).run_id, db=loaded.path)
    assert (found.facts, found.settings, found.loads_removed) == ({}, {"checks.min_records": (100, 101)}, {})
    assert list(found.loads_added) == [len(tables) + 1]
    assert {each.area: each.opening for each in found.areas} == pytest.approx(
        {"T": 100, "S": 100, "C": 100, "N": 0, "A": 0, "B": 0}
    )
    earlier = pipeline.diff(1, 2, date="2012-08-01", db=loaded.path)
    assert abs(earlier.areas[0].deaths) < abs(found.areas[0].deaths)
    with pytest.raises(PadronError, match="They share 2012-08-01 to 2012-10-01"):
        pipeline.diff(1, 2, date="2012-01-01", db=loaded.path)
