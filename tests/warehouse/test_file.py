import subprocess
import sys
from contextlib import contextmanager

import duckdb
import pytest
from land import flat_population
from padron import pipeline, sql
from padron.pipeline import PadronError
from padron.warehouse import dependencies, runs


@contextmanager
def held_by_another_process(path, read_only):
    script = f"import duckdb, sys; c = duckdb.connect({str(path)!r}, read_only={read_only})"
    script += "; print(flush=True); sys.stdin.read()"
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        yield holder.pid


def change(store, statement):
    with duckdb.connect(store.path) as connection:
        connection.execute(statement)


@pytest.mark.parametrize("read_only", [True, False])
def test_a_warehouse_locked_by_another_process_is_named_and_unchanged(loaded, padron, read_only):
    before = loaded.path.read_bytes()
    with held_by_another_process(loaded.path, read_only) as pid:
        result = padron("estimate", "2012Q3", "--db", loaded.path)
    assert result.returncode == 1
    assert "locked by another process" in result.stderr
    assert sys.platform == "win32" or str(pid) in result.stderr
    assert loaded.path.read_bytes() == before


def test_readers_share_the_file(loaded):
    with held_by_another_process(loaded.path, read_only=True):
        assert len(pipeline.runs(db=loaded.path)) == 1
        assert pipeline.check(db=loaded.path) == []


def test_a_connection_of_the_same_program_is_named(loaded):
    with duckdb.connect(loaded.path), pytest.raises(PadronError, match="another connection of this program"):
        loaded.estimate()


def test_only_a_load_creates_a_warehouse(tmp_path):
    with pytest.raises(PadronError, match=r"no warehouse at padron\.duckdb"):
        pipeline.estimate("2012Q3")
    assert list(tmp_path.iterdir()) == []


def test_a_refused_first_load_leaves_no_file(tmp_path):
    (tmp_path / "births.csv").write_text("year\n2012\n")
    with pytest.raises(PadronError, match="no header was found"):
        pipeline.load("births", "births.csv")
    assert [path.name for path in tmp_path.iterdir()] == ["births.csv"]


def test_other_files_are_not_taken_for_a_warehouse(tmp_path):
    (tmp_path / "notes.csv").write_text("a,b\n1,2\n" * 5000)
    duckdb.connect(tmp_path / "other.duckdb").execute("create table mine (x int)").close()
    for name in ("notes.csv", "other.duckdb"):
        before = (tmp_path / name).read_bytes()
        with pytest.raises(PadronError, match="not a padron warehouse"):
            pipeline.estimate("2012Q3", db=name)
        assert (tmp_path / name).read_bytes() == before


def test_a_file_may_have_the_name_of_a_schema(loaded):
    renamed = loaded.path.rename(loaded.path.with_name("results.duckdb"))
    assert pipeline.estimate("2012Q2", db=renamed).run_id == 2


def test_a_newer_format_is_refused(store):
    change(store, "insert into meta.format values (999, '9.9', now())")
    with pytest.raises(PadronError, match=r"format 999.*Upgrade padron"):
        pipeline.runs(db=store.path)


def test_a_migration_is_applied_once_and_keeps_data_and_users_views(loaded, monkeypatch):
    change(loaded, "create view rates.mine as select 1 as one")
    known = sql.migrations()
    monkeypatch.setattr(sql, "migrations", lambda: known | {max(known) + 1: ["alter table store.runs add x int"]})
    before = loaded.path.read_bytes()
    comments = sql.column_comments() | {"x": "New."}
    monkeypatch.setattr(sql, "column_comments", lambda: comments)
    for _ in range(2):
        assert len(pipeline.runs(db=loaded.path)) == 1
    assert loaded.frame("from meta.format").version.tolist() == [*known, max(known) + 1]
    assert "x" in loaded.frame("from results.runs")
    assert loaded.value("from rates.mine") == 1
    assert [path.read_bytes() for path in loaded.path.parent.glob(f"copy-format{max(known)}-*.duckdb")] == [before]


def test_a_migration_that_fails_changes_nothing(loaded, monkeypatch):
    before, known = loaded.contents(), sql.migrations()
    monkeypatch.setattr(sql, "migrations", lambda: known | {max(known) + 1: ["delete from store.runs", "nonsense"]})
    with pytest.raises(duckdb.Error):
        pipeline.runs(db=loaded.path)
    assert loaded.contents() == before


def test_views_from_another_version_are_rebuilt(store):
    change(store, "update meta.build set fingerprint = 'old'; create or replace view ref.regions as select 1")
    assert len(pipeline.sql("from ref.regions where is_finest", db=store.path)) == 52


def test_views_are_built_after_what_they_use(store):
    order = store.frame("select name from meta.models order by position").name.tolist()
    used = dependencies.references(next(model for model in sql.models() if model.name == "rates.fertility_trend"))
    assert {"rates.fertility", "rates.advance_rates", "macros.log_trend"} <= used
    assert all(order.index(name) < order.index("rates.fertility_trend") for name in used)


def test_a_run_that_fails_while_it_is_stored_leaves_nothing(loaded, monkeypatch):
    before = loaded.contents()

    def fail():
        raise KeyboardInterrupt

    monkeypatch.setattr(runs, "product_version", fail)  # The last step, after every result row is in.
    with pytest.raises(KeyboardInterrupt):
        loaded.estimate()
    assert loaded.contents() == before


def test_a_run_keeps_its_figures_and_its_loads_after_a_correction(loaded):
    queries = [
        "from results.population where run_id = 1 order by all",
        "from results.loads where run_id = 1 order by all",
    ]
    before = [loaded.frame(query) for query in queries]
    loaded.load(population=flat_population(["2012-01-01"], ["B"], 700.0))
    assert loaded.estimate().result_hash != pipeline.runs(db=loaded.path)[0].result_hash
    assert all(loaded.frame(query).equals(rows) for query, rows in zip(queries, before, strict=True))
    assert loaded.value("select count(*) from results.loads where run_id = 2") == len(before[1]) + 1


def test_the_memory_limit_is_duckdbs_and_is_checked(loaded, monkeypatch):
    monkeypatch.setenv("PADRON_MEMORY_LIMIT", "512MiB")
    assert pipeline.sql("select current_setting('memory_limit')", db=loaded.path).iloc[0, 0] == "512.0 MiB"
    before = loaded.contents()
    for limit, message in (("4", "a size like 4GB"), ("0GB", "a size like 4GB"), ("8MB", "PADRON_MEMORY_LIMIT")):
        monkeypatch.setenv("PADRON_MEMORY_LIMIT", limit)
        with pytest.raises(PadronError, match=message):
            loaded.estimate()
    assert loaded.contents() == before
