import re
from datetime import date

import pytest
from counted import by_month
from padron import pipeline, sql
from padron.pipeline.session import connect
from padron.warehouse.scope import Scope
from padron.warehouse.workspace import workspace
from sweeps import sampled

PUBLIC = [model.name for model in sql.models() if model.schema in sql.PUBLIC_LAYERS]
RATES = [name for name in PUBLIC if name.startswith("rates.") and name != "rates.advance_rates"]
VIEWS = [model for model in sql.models() if model.schema not in ("macros", "checks")]
SCOPES = {
    "plain": Scope(),
    "a fourth quarter, with drafts": Scope(as_of=date(2012, 12, 31), period="2012Q4", drafts=True),
    "part of the territory, by birthplace, with small areas": Scope(
        territory="N",
        settings='{"by_birthplace": true, "migration": {"by": "cohort"}, "small_areas": {"min_population": 150000}}',
    ),
}

CONTRACT = {
    "ref.regions": "region name parent",
    "results.runs": "run_id kind method scenario period as_of created_at settings product_version result_hash",
    "results.population": "run_id date region sex age birth_year birthplace population",
    "results.population_total": "run_id date sex age birth_year birthplace population",
    "results.components": "run_id start_date end_date region sex birth_year birthplace opening births deaths "
    "immigration emigration internal_in internal_out closing",
    "results.components_total": "run_id start_date end_date sex birth_year birthplace opening births deaths "
    "immigration emigration internal_in internal_out closing",
    "results.monthly_flows": "run_id month series registered coefficient method estimate",
    "results.indicators": "run_id year area sex indicator value",
}


def test_the_result_views_have_the_promised_columns(estimated):
    for view, columns in CONTRACT.items():
        assert set(columns.split()) <= set(estimated.frame(f"describe {view}").column_name), view


@pytest.fixture(scope="module")
def with_both_runs(new_store, details):
    store = new_store().load(**details)
    store.load(deaths=details["deaths"].groupby(["year", "region"], as_index=False).deaths.sum())
    for kind in ("births", "deaths"):
        store.load(**{kind: by_month(details[kind], kind, [2011, 2012])})
    pipeline.publish(store.estimate("2012Q3", method="combined").run_id, db=store.path)
    pooled = {"register.estimator": "pooled", "register.pooled.replay_months": 2}
    for run in (store.project(uncertainty__trajectories=10), store.estimate("2012Q4", settings=pooled)):
        pipeline.publish(run.run_id, db=store.path)
    pipeline.backtest("2011Q1", "2011Q1", flows_only=True, db=store.path)
    store.estimate()
    return store


@pytest.mark.parametrize("view", [*sampled(RATES), *(name for name in PUBLIC if not name.startswith("rates."))])
def test_a_public_view_answers_on_a_plain_read_only_connection(with_both_runs, view):
    variables = {"territory": "N"} if view == "rates.rest_arrival_rates" else {}
    variables |= {"settings": '{"small_areas": {"min_population": 150000}}'} if "small_area" in view else {}
    rows = with_both_runs.frame(f"from {view}", **variables)
    assert len(rows) > 0 or view == "results.warnings"
    assert not rows.select_dtypes("float").isin([float("inf"), -float("inf")]).any().any()


def test_every_view_but_a_check_states_its_grain():
    assert [view.name for view in VIEWS if "\n-- @grain " not in (sql.FOLDER / view.path).read_text("utf-8")] == []


@pytest.mark.parametrize("scope", SCOPES.values(), ids=SCOPES)
def test_no_two_rows_of_a_view_share_its_grain(with_both_runs, scope):
    keyed = {view.name: view.grain for view in VIEWS if view.grain is not None}
    with connect(with_both_runs.path, "read") as database, workspace(database, scope) as views:
        views.evaluate(*keyed)
        repeated = {
            name: database.row(f"select {', '.join([*grain, 'count(*)'])} from {name} group by all having count(*) > 1")
            for name, grain in keyed.items()
        }
    assert {name: key for name, key in repeated.items() if key} == {}


def test_every_public_view_and_column_has_a_comment(estimated):
    public = f"schema_name in {sql.PUBLIC_LAYERS} and coalesce(comment, '') = ''"
    assert estimated.frame(f"select view_name from duckdb_views() where {public}").empty
    assert estimated.frame(f"select table_name, column_name from duckdb_columns() where {public}").empty


def test_every_shared_column_comment_is_used(estimated):
    used = estimated.frame(f"select column_name from duckdb_columns() where schema_name in {sql.PUBLIC_LAYERS}")
    assert set(sql.column_comments()) - set(used.column_name) == set()


def test_every_view_opens_with_what_one_row_is():
    assert [model.name for model in sql.models() if not model.is_macro and not re.match("One row", model.comment)] == []


def test_every_check_has_a_severity_and_a_scope():
    checks = {(model.severity, model.scope) for model in sql.models() if model.schema == "checks"}
    assert checks == {
        (severity, scope) for severity in ("error", "warning") for scope in ("data", "trends", "estimate")
    } | {("error", "regions"), ("error", "splits"), ("warning", "counted")}


def test_the_views_default_to_the_latest_estimate_and_follow_a_connections_date(loaded):
    query = "select max(as_of)::varchar from rates.expansion_coefficients"
    assert loaded.value(query) == "2012-09-30"
    loaded.estimate("2012Q2", settings={"register.series.internal_foreign.lookback_years": 2})
    assert loaded.value(query) == "2012-06-30"
    assert loaded.value("select lookback_years from ref.series where series = 'internal_foreign'") == 2
    assert loaded.value(query, as_of="2011-03-31") == "2011-03-31"


def test_observed_rates_show_every_year_until_a_date_is_set(estimated):
    assert estimated.value("select max(year) from rates.fertility") == 2012
    assert estimated.value("select max(year) from rates.fertility", as_of="2010-12-31") == 2009
