"""Kept rows spare work, and always equal what the views' definitions give."""

import os
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from datetime import date
from pathlib import Path

import duckdb
import pytest
import tomlkit
from hypothesis import given, settings
from hypothesis import strategies as st
from padron import pipeline, sql
from padron.pipeline import PadronError
from padron.pipeline.session import connect
from padron.warehouse import kept, serving, switches
from padron.warehouse.dependencies import stored_definitions
from padron.warehouse.digests import content_of
from padron.warehouse.scope import Scope
from padron.warehouse.workspace import Workspace, workspace
from store import Store

RATES = [model.name for model in sql.models() if model.schema == "rates"]
COSTLY = {"staging.counts", "staging.stocks", "rates.mortality", "rates.destination_shares"}
VARIABLES = [
    ("rates.expansion_coefficients", Scope(as_of=date(2011, 6, 30))),
    ("rates.fertility_trend", Scope(period="2012-2020")),
    ("rates.mortality", Scope(territory="N")),
    ("rates.male_share", Scope(settings='{"fertility": {"window_years": 3, "min_years": 3}}')),
    ("rates.mortality", Scope(last_load=1)),
    ("rates.mortality", Scope(seen_by=99)),
]
# Stops as a power cut would, just before the commit of the run (1) or of the kept rows (2).
KILLED = """
import os, signal, sys
from contextlib import contextmanager
from padron import pipeline
from padron.warehouse.database import Database
whole, left = Database.transaction, [int(sys.argv[2])]
@contextmanager
def cut(database):
    with whole(database):
        yield
        left[0] -= 1
        if not left[0]:
            os.kill(os.getpid(), signal.SIGKILL)
Database.transaction = cut
pipeline.estimate("2011Q2", db=sys.argv[1])
"""


@pytest.fixture(scope="module", autouse=True)
def _keeping():
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PADRON_KEEP_ROWS", raising=False)
        yield


@pytest.fixture(scope="module")
def estimated(store_with, _keeping):
    """With kept rows, whatever the environment says."""
    store = store_with()
    store.estimate()
    return store


def served(store):
    with connect(store.path, "read") as database:
        names = [model.name for model in sql.models()]
        return {name for name in names if database.value("select kept_rows.source(?)", name)}


def stale(store, scope=None, names=None):
    """The views whose rows on a plain connection are not those of their definitions, evaluated afresh."""
    names, scope = sorted(names or served(store)), scope or Scope()
    with connect(store.path, "read") as database:
        with workspace(database, scope) as views:
            views.evaluate(*names)
            fresh = [content_of(database, name) for name in names]
        for statement in scope.statements():
            database.execute(statement)
        return [name for name, rows in zip(names, fresh, strict=True) if content_of(database, name) != rows]


def spoil(store, view, change):
    with duckdb.connect(store.path) as connection:
        for (digest,) in connection.execute("select distinct digest from meta.kept where model = ?", [view]).fetchall():
            connection.execute(f"update kept_rows.rows_{digest} set {change}")


@pytest.fixture
def computed(monkeypatch):
    """The views that are evaluated."""
    names, compute = [], Workspace._compute
    monkeypatch.setattr(Workspace, "_compute", lambda *given: names.append(given[1]) or compute(*given))
    return names


def scaled(rows, value, factor, **where):
    rows = rows[(rows[list(where)] == list(where.values())).all(axis=1)]
    return rows.assign(**{value: rows[value] * factor})


def step(store, tables, name, number):
    """One thing that a user, an upgrade or a power cut does. A refusal is an outcome like any other."""
    db, factor = store.path, 1 + number / 50
    latest = max((run.run_id for run in pipeline.runs(db=db)), default=1)
    records = tables["variations"].iloc[number :: 40 + number]
    steps = {
        "load deaths": lambda: store.load(deaths=scaled(tables["deaths"], "deaths", factor, year=2010 - number % 3)),
        "load stock": lambda: store.load(
            population=scaled(tables["population"], "population", factor, date=tables["population"].date.max())
        ),
        "load records": lambda: store.load(
            variations=records.assign(record_id="again" + records.record_id.astype(str))
        ),
        "correct records": lambda: store.load(variations=records.assign(sex="F")),
        "withdraw": lambda: pipeline.withdraw(
            [each.load_id for each in pipeline.loads(db=db) if not each.is_withdrawn][-1], db=db
        ),
        "estimate": lambda: store.estimate(["2012Q3", "2012Q4", "2011Q4"][number % 3]),
        "setting": lambda: store.estimate(
            settings=[{"mortality.smoothing_passes": 1}, {"register.seed": 7}, {"register.estimator": "pooled"}][
                number % 3
            ]
        ),
        "quarter": lambda: pipeline.quarter("2012Q2", db=db).run,
        "combined": lambda: store.estimate(method="combined"),
        "project": lambda: store.project(years=1 + number % 2, migration__window_years=2 + number % 2),
        "publish": lambda: pipeline.publish(latest, db=db),
        "delete": lambda: pipeline.delete(latest, db=db),
        "compact": lambda: pipeline.compact(db=db),
        "upgrade": lambda: upgrade(store),
        "kill": lambda: subprocess.run([sys.executable, "-c", KILLED, db, str(1 + number % 2)], check=False),
    }
    with suppress(PadronError):
        return steps[name]()


def upgrade(store):
    """From a version whose formula gave other rows."""
    spoil(store, "rates.mortality", "mx = 2 * mx")
    with duckdb.connect(store.path) as connection:
        connection.execute("update meta.build set fingerprint = 'earlier'")
    pipeline.runs(db=store.path)


def follow(store, tables, steps):
    for name, number in steps:
        result = step(store, tables, name, number)
        assert stale(store) == [], (name, number)
        if isinstance(result, pipeline.Run):
            assert pipeline.verify(result.run_id, tolerance=0, db=store.path).is_reproduced, (name, number)


STEPS = "load deaths,load stock,load records,correct records,withdraw,estimate,setting,combined,project,publish"
STEPS += ",quarter,delete,compact,upgrade,kill"
SEQUENCES = st.lists(st.tuples(st.sampled_from(STEPS.split(",")), st.integers(1, 12)), min_size=4, max_size=7)


@pytest.mark.parametrize("examples", [2, pytest.param(15, marks=pytest.mark.slow)])
def test_kept_rows_equal_live_ones_after_any_sequence(estimated, tables, tmp_path_factory, examples):
    @settings(max_examples=examples)
    @given(SEQUENCES, st.sampled_from(VARIABLES))
    def check(steps, variable):
        store = estimated.copy(tmp_path_factory.mktemp("sequence"))
        follow(store, tables, [*steps, ("estimate", 3)])
        assert stale(store, variable[1], [variable[0]]) == []

    check()


def test_an_estimate_leaves_every_public_rate_answering_from_kept_rows(estimated):
    with connect(estimated.path, "read") as database:
        switched = switches.switched(stored_definitions(database))
    assert served(estimated) == switched > {"rates.calendars", "rates.destination_shares", "rates.brass_trend"}
    assert stale(estimated, names=RATES) == []


@pytest.mark.parametrize(("view", "scope"), VARIABLES)
def test_a_connections_variable_is_followed(estimated, view, scope):
    assert stale(estimated, scope, [view]) == []
    variables = {name: value for name, value in vars(scope).items() if value is not None}
    assert not estimated.frame(f"from {view} order by all", **variables).equals(
        estimated.frame(f"from {view} order by all")
    )


def test_a_publication_that_gives_a_stock_changes_the_kept_rates(store_with, tables):
    stocks = tables["population"]
    store = store_with(population=stocks[stocks.date.astype(str) < "2012-01-02"])
    run, query = store.estimate("2012Q4"), "select max(year) from rates.exposures"
    assert store.value(query) == 2011
    pipeline.publish(run.run_id, db=store.path)
    assert (store.value(query), store.value(query, vintage=0), stale(store)) == (2012, 2011, [])


def test_a_run_computes_only_what_its_news_has_changed(loaded, tables, computed):
    def costly(name, number):
        computed.clear()
        step(loaded, tables, name, number)
        step(loaded, tables, "estimate", 3)
        return COSTLY & set(computed)

    assert costly("publish", 0) == set()
    assert costly("load records", 1) == {"staging.counts"}
    assert costly("load deaths", 3) == {"rates.mortality"}
    assert costly("withdraw", 0) == set()


def test_another_target_computes_no_rate_again(loaded, computed):
    first = loaded.project(years=2)
    computed.clear()
    second = loaded.project(years=2, immigration__foreign__flow=9000)
    assert (first.result_hash != second.result_hash, [name for name in computed if name.startswith("rates.")]) == (
        True,
        [],
    )


def test_verify_computes_afresh_and_so_finds_a_run_made_from_spoilt_rows(loaded):
    spoil(loaded, "rates.mortality_trend", "qx = qx / 2")
    assert "rates.mortality_trend" in stale(loaded)
    assert [pipeline.verify(run, db=loaded.path).is_reproduced for run in (1, loaded.estimate().run_id)] == [
        True,
        False,
    ]


@pytest.mark.skipif(os.name == "nt", reason="uses SIGKILL")
def test_a_kill_between_a_run_and_its_kept_rows_leaves_the_definitions_answering(loaded, tables):
    assert step(loaded, tables, "kill", 1).returncode == -signal.SIGKILL
    assert ([run.period for run in pipeline.runs(db=loaded.path)], served(loaded)) == (["2012Q3", "2011Q2"], set())
    assert loaded.value("select max(as_of)::varchar from rates.monthly_flows") == "2011-06-30"


def test_a_failure_to_keep_rows_is_told_and_the_run_stands(loaded, monkeypatch):
    def fail(*_):
        raise duckdb.IOException("No space left on device")

    monkeypatch.setattr(kept, "_drop_unlisted", fail)
    told = []
    run = loaded.estimate("2012Q2", progress=told.append)
    assert (run.run_id, served(loaded)) == (2, set())
    assert "could not be kept" in told[-1]


def test_old_rows_are_dropped(loaded, monkeypatch):
    monkeypatch.setattr(kept, "KEYS_PER_VIEW", 1)
    loaded.estimate(settings={"register.seed": 7})
    assert loaded.value("select count(*) from meta.kept where model = 'rates.expansion_coefficients'") == 1
    tables = loaded.frame("select table_name[6:] as digest from duckdb_tables() where schema_name = 'kept_rows'")
    assert set(tables.digest) == set(loaded.frame("from meta.kept").digest)


def test_rows_that_are_too_many_to_keep_still_serve_their_runs(store_with, estimated, monkeypatch, computed):
    for module, name in ((kept, "MAX_ROWS"), (serving, "MAX_ROWS"), (serving, "QUICK_ROWS")):
        monkeypatch.setattr(module, name, 300)
    store = store_with()
    assert store.estimate().result_hash == pipeline.runs(db=estimated.path)[0].result_hash
    assert store.value("select max(estimated_size) from duckdb_tables() where schema_name = 'kept_rows'") <= 300
    assert stale(store) == []
    computed.clear()
    scenarios = {"more": {"internal": {"level": 2}}, "short": {"migration": {"window_years": 2}}}
    Path("mine.toml").write_text(tomlkit.dumps({"scenarios": scenarios}), encoding="utf-8")
    runs = pipeline.project_scenarios(
        "ine-2013", base_year=2012, config="mine.toml", settings={"years": 1}, db=store.path
    )
    assert (len({run.result_hash for run in runs}), computed.count("rates.destination_shares")) == (3, 2)


def test_the_quarter_command_keeps_its_rates(loaded, computed):
    pipeline.quarter("2012Q2", db=loaded.path)
    assert (COSTLY & set(computed), "rates.calendars" in served(loaded)) == ({"staging.counts"}, True)


def test_keeping_can_be_turned_off(loaded, monkeypatch):
    monkeypatch.setenv("PADRON_KEEP_ROWS", "off")
    with pytest.raises(PadronError, match="yes or no"):
        pipeline.publish(1, db=loaded.path)
    monkeypatch.setenv("PADRON_KEEP_ROWS", "no")
    assert loaded.estimate().result_hash == pipeline.runs(db=loaded.path)[0].result_hash
    assert (served(loaded), [name for name in loaded.contents() if name.startswith("kept_rows.")]) == (set(), [])


@pytest.mark.parametrize("name", ["live", "kept", "private"])
def test_a_file_may_have_a_name_like_those_of_the_inner_schemas(estimated, name):
    store = Store(shutil.copy(estimated.path, f"{name}.duckdb"))
    query = "select count(*) from rates.trend_windows"
    assert store.value(query) == store.value(query, last_load=99) > 0
