"""Pushing to a real PostgreSQL, and reading from it and from snapshots while they are updated."""

import json
import subprocess
import sys
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from uuid import uuid4

import duckdb
import pandas as pd
import postgresql
import psycopg
import pytest
import sqlalchemy
from cookbook import QUERIES
from identities import TOLERANCE
from padron import pipeline
from padron.pipeline import PadronError
from postgresql import PASSWORD
from releases import DRAFT
from store import Store

pytestmark = pytest.mark.skipif(not postgresql.PROGRAMS, reason="PostgreSQL is not installed")
PEOPLE = "select sum(population) from {}.fact_population"


def execute(url, statement):
    with psycopg.connect(url, autocommit=True) as connection:
        result = connection.execute(statement)
        return result.fetchall() if result.description else None


def test_psql_and_sqlalchemy_read_back_the_same_figures(releases, url, padron):
    before = releases.path.read_bytes()
    done = padron("push", url, "--db", releases.path)
    assert (done.returncode, "into 24 tables of schema star" in done.stdout) == (0, True)
    assert PASSWORD not in done.stdout + done.stderr + padron("push", "postgres", url).stderr
    assert releases.path.read_bytes() == before

    people = releases.value("select sum(population) from published.population")
    printed = subprocess.check_output([postgresql.PROGRAMS / "psql", "-XAtc", PEOPLE.format("star"), url])
    assert float(printed) == pytest.approx(people, abs=TOLERANCE)

    engine = sqlalchemy.create_engine(url.replace("postgresql", "postgresql+psycopg", 1), poolclass=sqlalchemy.NullPool)
    found, snapshot = sqlalchemy.MetaData(schema="star"), pipeline.snapshot("out", db=releases.path)
    found.reflect(engine)
    assert all(table.comment and all(column.comment for column in table.c) for table in found.tables.values())
    assert found.tables["star.dim_region"].primary_key.columns.keys() == ["region"]
    copy = Store(snapshot.duckdb)
    with engine.connect() as connection, copy.held_open():
        for name in snapshot.rows:
            table = found.tables[f"star.{name}"]
            sums = [sqlalchemy.func.sum(column) for column in table.c if isinstance(column.type, sqlalchemy.Float)]
            theirs = connection.execute(sqlalchemy.select(sqlalchemy.func.count(), *sums).select_from(table)).one()
            ours = copy.frame(f"from star.{name}").select_dtypes("float")
            assert list(theirs) == pytest.approx([len(ours), *ours.sum()], abs=TOLERANCE), name
        for question, query in QUERIES.items():
            answers = (pd.read_sql(sqlalchemy.text(query), connection), copy.frame(query))
            theirs, ours = (each.apply(lambda c: c if c.dtype.kind in "fib" else c.astype(str)) for each in answers)
            pd.testing.assert_frame_equal(theirs, ours, check_dtype=False, atol=TOLERANCE, obj=question)


def test_users_views_grants_and_indexes_survive_and_a_newer_column_is_added(releases, url):
    pipeline.push(url, schema='Cifras "oficiales"', db=releases.path)
    schema, role = '"Cifras ""oficiales"""', f"reader_{uuid4().hex}"
    execute(
        url,
        f"""
        create view {schema}.mine as {PEOPLE.format(schema)};
        create index my_index on {schema}.fact_population (region);
        alter table {schema}.fact_population add foreign key (region) references {schema}.dim_region;
        create role {role}; grant usage on schema {schema} to {role};
        grant select on {schema}.fact_population, {schema}.mine to {role};
        alter table {schema}.dim_run drop column status
        """,
    )
    pipeline.push(url, schema='Cifras "oficiales"', drafts=True, db=releases.path)
    people = releases.value("select sum(population) from results.population where run_id not in (6, 7)")
    with psycopg.connect(url) as connection:
        assert connection.execute(f"select run_id from {schema}.dim_run where status = 'draft'").fetchall() == [
            (DRAFT,)
        ]
        assert connection.execute("select from pg_indexes where indexname = 'my_index'").rowcount == 1
        connection.execute(f"set role {role}")
        for query in (f"table {schema}.mine", PEOPLE.format(schema)):
            assert connection.execute(query).fetchone()[0] == pytest.approx(people)


@pytest.mark.slow
def test_readers_see_only_whole_releases_through_ten_updates(loaded, url):
    """Each update revises the quarter with another seed. The first and the last table written must agree on the run."""
    runs = [loaded.estimate(settings={"register.seed": seed}).run_id for seed in (11, 12)]
    pipeline.publish(1, db=loaded.path)
    versions = [Store(loaded.path)]
    for run_id in runs:
        (loaded.path.parent / str(run_id)).mkdir()
        versions.append(versions[-1].copy(loaded.path.parent / str(run_id)))
        pipeline.publish(run_id, revise="Another seed", db=versions[-1].path)
    whole = dict(loaded.frame("select run_id, sum(population) from results.population group by all").to_numpy())
    question = """
        select (select run_id from star.dim_run), (select max(run_id) from star.fact_accounts),
            min(run_id), max(run_id), sum(population)
        from star.fact_population
    """

    def from_postgres():
        with psycopg.connect(url, options="-c lock_timeout=1", autocommit=True) as connection:
            return connection.execute(question).fetchone()

    def from_snapshot():
        latest = json.loads(Path("out/latest.json").read_text())
        with duckdb.connect(Path("out", latest["duckdb"]), read_only=True) as connection:
            parquet = connection.execute(f"select max(run_id) from 'out/{latest['parquet']}/fact_population.parquet'")
            return *parquet.fetchone(), *connection.execute(question).fetchone()

    def read(source):
        seen = []
        while not finished.wait(0.03):
            seen.append(source())
        return seen

    def update(number):
        pipeline.snapshot("out", db=versions[number % 3].path)
        pipeline.push(url, db=versions[number % 3].path)

    update(0)
    finished = threading.Event()
    with ThreadPoolExecutor() as pool:
        readers = [pool.submit(read, source) for source in (from_postgres, from_snapshot)]
        try:
            for number in range(1, 11):
                update(number)
        finally:
            finished.set()
    assert json.loads(Path("out/latest.json").read_text())["version"] == 11
    for seen in (reader.result() for reader in readers):
        assert {tuple(set(row[:-1])) for row in seen} == {(1,), (2,), (3,)}
        assert [row[-1] for row in seen] == pytest.approx([whole[row[0]] for row in seen], abs=TOLERANCE)


def test_a_push_that_cannot_finish_changes_nothing(releases, url):
    execute(url, "create schema theirs; create table theirs.dim_sex as select 1 as own")
    with pytest.raises(PadronError, match="has dim_sex, which padron did not make"):
        pipeline.push(url, schema="theirs", db=releases.path)
    assert execute(url, "select tablename from pg_tables where schemaname = 'theirs'") == [("dim_sex",)]

    pipeline.push(url, db=releases.path)
    execute(url, f"alter table star.fact_population add check (run_id != {DRAFT})")
    with pytest.raises(PadronError, match=r"PostgreSQL keeps what it had.*check constraint"):
        pipeline.push(url, drafts=True, db=releases.path)
    assert execute(url, "select count(*) from star.dim_run") == [(6,)]

    def second_push(step):
        if step.startswith("Loading"):
            pipeline.push(url, db=releases.path)

    with pytest.raises(PadronError, match="Another push into schema star"):
        pipeline.push(url, db=releases.path, progress=second_push)


@pytest.mark.parametrize(
    ("password", "ending", "message"),
    [
        ("wr0ng", "", "password authentication failed"),
        ("wr0ng@wr0ng", "", "%40"),
        ("wr0ng/wr0ng", "", "%2F"),
        ("wr0ng%zz", "", "%25"),
        ("x", "?password=wr0ng&wr0ng", "%26"),
        ("wr0ng", "?colour=red", "must be like"),
    ],
)
def test_no_error_repeats_a_password(releases, server, password, ending, message):
    with pytest.raises(PadronError, match=message) as refusal:
        pipeline.push(f"{server.replace(PASSWORD, password)}/postgres{ending}", db=releases.path)
    assert "wr0ng" not in "".join(traceback.format_exception(refusal.value))


def test_without_the_extra_the_error_says_how_to_get_it(releases, server, monkeypatch):
    monkeypatch.setitem(sys.modules, "padron.pipeline.outputs.sharing.postgres", None)
    monkeypatch.delattr("padron.pipeline.outputs.sharing.postgres", raising=False)
    with pytest.raises(PadronError, match=r"pip install \".\[postgres\]\""):
        pipeline.push(f"{server}/postgres", db=releases.path)
