"""The estimate on Spain's tables, whose cells are partly fitted to published margins, and a simulated register."""

import duckdb
import pandas as pd
import pytest
from identities import assert_estimate_closes
from padron import pipeline
from reference import SHARED, ine_life_expectancy, published

pytestmark = pytest.mark.spain


@pytest.mark.parametrize("run_id", [1, 2])
def test_the_accounts_close(spain, run_id):
    assert_estimate_closes(spain, run_id)


@pytest.mark.parametrize(
    ("flow", "column", "tolerance"),
    [("immigration", "immigration", 0.02), ("internal", "internal_out", 0.02), ("emigration", "emigration", 0.08)],
)
def test_the_years_flows_are_near_the_simulated_truth(spain, register, flow, column, tolerance):
    truth = pd.read_csv(register / "truth.csv").query("'2012-01-01' <= month < '2012-10-01'")
    moves = truth[truth.series.str.startswith(flow)].moves.sum()
    monthly = spain.value(f"select sum(estimate) from results.monthly_flows where run_id = 1 and flow = '{flow}'")
    projected = spain.value(
        f"select sum({column}) from results.components where run_id = 1 and end_date = '2012-10-01'"
    )
    assert [monthly, projected] == pytest.approx([moves, moves], rel=tolerance)


def test_1_january_2013_is_near_ines_later_figures(spain):
    query = "select region, sum(population) as people from {} where date = '2013-01-01' group by all order by all"
    ours, official = (spain.frame(query.format(table)).people for table in ("results.population", "raw.population"))
    assert ours.sum() == pytest.approx(46_727_890, rel=0.0015)
    assert len(ours) == 52
    assert ours.tolist() == pytest.approx(official.tolist(), rel=0.01)


def test_later_data_and_row_order_change_nothing(spain, register, store, tmp_path):
    known = {
        "population": "date <= '2012-01-01'",
        "births": "year < 2012",
        "deaths": "year < 2012",
        "life_table": "year < 2012",
        "variations": "received_date <= '2012-09-30'",
    }
    for kind, rows in known.items():
        source = register / "variations.parquet" if kind == "variations" else SHARED / f"data/spain/{kind}.parquet"
        shuffled = duckdb.sql(f"from read_parquet('{source}') as file where {rows} order by hash(file)")
        shuffled.write_parquet(str(tmp_path / f"{kind}.parquet"))
    pipeline.load_folder(tmp_path, db=store.path)
    assert store.estimate("2012Q3").result_hash == pipeline.runs(db=spain.path)[0].result_hash


def test_observed_provincial_fertility_is_ines(spain):
    ours = spain.frame("select area as region, year, tfr as ours from rates.fertility_indicators")
    both = published("ine2013_fertility").query("year <= 2011 and region != 'ES'").merge(ours)
    assert len(both) == 52 * 9
    assert (both.ours - both.tfr).abs().max() < 0.025


def test_observed_provincial_life_expectancy_is_ines(spain):
    ours = spain.frame("select area as region, year, sex, ex from rates.life_tables where age = 0")
    both = published("ine2013_mortality").query("year == 2011").merge(ours)
    assert len(both) == 52 * 2
    assert (both.ex - both.e0).abs().max() < 0.35


def test_life_tables_from_ines_qx_and_ax_give_ines_life_expectancy(spain):
    both = ine_life_expectancy().merge(spain.frame("from rates.life_tables where age = 0 and area = 'ES'"))
    assert len(both) == 31 * 2
    assert (both.ex - both.e0).abs().max() < 1e-5


def test_the_estimated_life_expectancies_are_near_those_that_ine_printed(spain):
    # INE's came from the population before the 2011 census, and from deaths up to 2010.
    ours = spain.frame(
        "select area as region, year, sex, value from results.indicators where run_id = 1 and indicator = 'e0'"
    )
    both = published("epoba2012_mortality").merge(ours)
    assert len(both) == 53 * 2
    assert (both.value - both.e0).abs().median() < 0.25


@pytest.mark.parametrize("view", ["fertility", "mortality", "life_tables", "expansion_coefficients", "calendars"])
def test_the_entry_points_answer_on_a_plain_connection(spain, view):
    assert spain.value(f"select count(*) from rates.{view}") > 0


def test_the_data_passes_the_checks_and_the_model_life_tables_load(spain, store):
    assert pipeline.check(db=spain.path) == []
    path = SHARED / "data/model_life_tables/un_mlt_2011_single_age.csv.gz"
    assert pipeline.load("model_life_table", path, db=store.path)[0].row_count == 77_814
