"""The estimate on Spain's tables, whose cells are partly fitted to published margins, and a simulated register."""

import comparisons as compare
import duckdb
import pytest
from identities import assert_estimate_closes
from padron import pipeline
from reference import SHARED

pytestmark = [pytest.mark.spain, pytest.mark.slow]


@pytest.mark.parametrize("run_id", [1, 2])
def test_the_accounts_close(spain, run_id):
    assert_estimate_closes(spain, run_id)


@pytest.mark.parametrize(("flow", "tolerance"), [("immigration", 0.02), ("internal", 0.02), ("emigration", 0.08)])
def test_the_years_flows_are_near_the_simulated_truth(spain, register, flow, tolerance):
    row = compare.flows_to_september(spain, register).set_index("flow").loc[flow]
    projected = spain.value(
        f"select sum({compare.FLOWS[flow]}) from results.components where run_id = 1 and end_date = '2012-10-01'"
    )
    assert [row.ours, projected] == pytest.approx([row.published] * 2, rel=tolerance)


def test_1_january_2013_is_near_ines_later_figures(spain):
    stocks = compare.stocks_of_2013(spain).set_index("region")
    assert stocks.ours["ES"] == pytest.approx(46_727_890, rel=0.0015)
    assert len(stocks) == 53
    assert stocks.ours.tolist() == pytest.approx(stocks.published.tolist(), rel=0.01)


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


def test_the_estimated_life_expectancies_are_near_those_that_ine_printed(spain):
    gaps = compare.gaps(compare.run_indicator(spain, 1, "epoba2012_mortality", "e0"))
    assert len(gaps) == 53 * 2
    assert gaps.median() < 0.25


@pytest.mark.parametrize("view", ["fertility", "mortality", "life_tables", "expansion_coefficients", "calendars"])
def test_the_entry_points_answer_on_a_plain_connection(spain, view):
    assert spain.value(f"select count(*) from rates.{view}") > 0


def test_the_data_passes_the_checks_and_the_model_life_tables_load(spain, store):
    assert pipeline.check(db=spain.path) == []
    path = SHARED / "data/model_life_tables/un_mlt_2011_single_age.csv.gz"
    assert pipeline.load("model_life_table", path, db=store.path)[0].row_count == 77_814
