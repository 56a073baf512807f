"""Counts made on a cluster give the estimate that the records give."""

from functools import partial

import clusters
import duckdb
import manual
import numpy as np
import pandas as pd
import pytest
import sqlglot
from padron import pipeline
from padron.pipeline import PadronError
from psycopg.conninfo import conninfo_to_dict

OWN = {"register.seed": 7, "register.estimator": "pooled", "register.pooled.replay_months": 2}
CASES = [("2012Q4", {}), ("2012Q1", {"as_of": "2012-05-17", "settings": OWN})]


@pytest.fixture(scope="module")
def records(tables):
    """With weights, unknown countries, undated removals, and a series that stops so that its window is widened."""
    rows = tables["variations"].query("type != 'AOM' or event_date < '2009-06-01'")
    rng = np.random.default_rng(0)
    countries = pd.array(rng.choice([108, 128, 228, 999, -1], (len(rows), 2)).T.ravel(), "Int64")
    countries[countries == -1] = pd.NA
    return rows.assign(
        record_id="r-ñ" + rows.record_id.astype(str),
        previous_date=rows.previous_date.mask(rows.record_id % 50 == 0),
        birth_country=countries[: len(rows)],
        other_country=countries[len(rows) :],
        weight=1 + (rows.record_id % 7 == 0),
    )


def as_parquet(rows, folder):
    dates = ", ".join(f"{name}::date as {name}" for name in rows.select_dtypes("datetime"))
    with duckdb.connect() as connection:
        connection.from_df(rows).select(f"* replace ({dates})").write_parquet(str(folder / "records.parquet"))
    return folder / "records.parquet"


@pytest.fixture(scope="module")
def expected(store_with, records):
    store = store_with(variations=records)
    return [store.estimate(quarter, **options) for quarter, options in CASES]


@pytest.fixture(scope="module")
def _statistics(new_store, tables):
    return new_store().load(**{kind: rows for kind, rows in tables.items() if kind != "variations"})


@pytest.fixture
def office(_statistics, tmp_path):
    """A warehouse that never sees a record."""
    return _statistics.copy(tmp_path)


@pytest.fixture(scope="module")
def spark():
    pytest.importorskip("pyspark")
    with clusters.local_spark() as session:
        yield session


@pytest.fixture(params=["postgres", pytest.param("spark", marks=pytest.mark.slow)])
def count(request, office, tmp_path):
    """Gives the file of counts of some records, from a real database."""
    if request.param == "spark":
        run = partial(clusters.count_on_spark, request.getfixturevalue("spark"))
    else:
        run = partial(clusters.count_on_postgresql, request.getfixturevalue("url"))

    def counted(rows, quarter, **options):
        query = pipeline.compile_counts(quarter, dialect=request.param, table="variations", db=office.path, **options)
        return run(as_parquet(rows, tmp_path), query)

    return counted


@pytest.mark.slow
def test_the_estimate_is_the_same_to_the_last_bit(office, count, records, expected):
    for (quarter, options), run in zip(CASES, expected, strict=True):
        pipeline.load("counts", count(records, quarter, **options), db=office.path)
        found = office.estimate(quarter, **options)
        assert (found.result_hash, found.warnings) == (run.result_hash, run.warnings)
    assert "no records of this year yet" in str(expected[0].warnings)
    assert office.value("select count(*) from raw.variations") == 0
    assert office.value("select count(*) from results.detailed_foreign_flows") > 0
    assert pipeline.verify(1, tolerance=0, db=office.path).is_reproduced


@pytest.mark.slow
def test_the_manuals_commands_for_postgresql(office, url, tables, estimated, tmp_path, monkeypatch):
    rows = tables["variations"].assign(birth_country=108, other_country=128)
    clusters.copy_to_postgresql(url, as_parquet(rows, tmp_path))
    for name, value in conninfo_to_dict(url).items():
        monkeypatch.setenv({"dbname": "PGDATABASE"}.get(name, f"PG{name.upper()}"), value)
    monkeypatch.setenv("PADRON_DB", str(office.path))
    manual.run_page("docs/cluster.md")
    assert pipeline.runs()[0].result_hash == pipeline.runs(db=estimated.path)[0].result_hash


def test_records_that_a_load_would_refuse_are_counted_as_faults(office, count, tables):
    rows = tables["variations"].head(40).copy()
    rows.loc[[1, 2], "sex"], rows.loc[3, "origin"], rows.loc[4, "event_date"] = "H", "66", pd.NaT
    rows.loc[5, "received_date"], rows.loc[6, "record_id"] = pd.Timestamp("2001-01-01"), 7
    rows["weight"] = np.where(rows.index == 8, 1.6, 1)
    rows["birth_date"] = rows.birth_date.dt.strftime("%Y-%m-%d").mask(rows.index == 9, "1950-3-4")
    file = count(rows, "2012Q3", without=["birth_country", "other_country"])
    assert dict(duckdb.sql(f"select type, registered from '{file}' where breakdown = 'faults'").fetchall()) == {
        "sex is not M or F": 2,
        "origin is not abroad or a finest region": 1,
        "event_date is blank": 1,
        "received_date < event_date": 1,
        "record_id is repeated": 1,
        "weight is not a whole number": 1,
        "birth_date is not a date like 2012-09-30": 1,
    }
    with pytest.raises(PadronError):
        pipeline.load("counts", file, db=office.path)


@pytest.fixture(scope="module")
def counts(_statistics, records, tmp_path_factory):
    """Of 2012Q4 with no countries, by Spark's query read back into DuckDB, which needs no server."""
    options = {"table": "variations", "settings": {"register.detailed_flows": False}, "db": _statistics.path}
    query = pipeline.compile_counts("2012Q4", dialect="spark", **options)
    query = query.replace("conv(digits, 16, 10)", "'0x' || digits")
    with duckdb.connect() as connection:
        connection.read_parquet(str(as_parquet(records, tmp_path_factory.mktemp("records")))).create_view("variations")
        return connection.sql(sqlglot.transpile(query, "spark", "duckdb")[0]).df()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            lambda rows: rows[rows.registered.fillna(2) != 1],
            r"gave [\d,]+ rows, and the file has more or fewer",
        ),
        (lambda rows: rows.assign(period=rows.period.mask(rows.index == 9, "2012Q3")), "not that of the other rows"),
        (lambda rows: rows.assign(age=None), "a row of ages needs series"),
        (lambda rows: pd.concat([rows[:-1], rows[-2:-1]]), "a duplicate of"),
        (
            lambda rows: rows.assign(registered=rows.registered + 3),
            "3 record.s. .* fault record_id is repeated",
        ),
    ],
)
def test_counts_that_are_not_a_whole_sound_result_are_refused(office, counts, change, message):
    before = office.contents()
    with pytest.raises(PadronError, match=message):
        office.load(counts=change(counts))
    assert office.contents() == before


@pytest.mark.slow
def test_counts_serve_only_the_estimate_that_they_were_made_for(office, counts, records):
    plain = {"register.detailed_flows": False}
    assert "estimate of 2012Q4 as of 2012-12-31" in office.load(counts=counts).notes[0]
    for quarter, options, message in (
        ("2012Q3", {}, r"counts \(2012Q4 as of 2012-12-31\) are for another date.*padron compile 2012Q3"),
        ("2012Q4", {"settings": plain | {"register.seed": 1}}, "or for other register settings"),
        ("2012Q3", {"as_of": "2012-12-31"}, "this as-of date are for 2012Q4"),
        ("2012Q4", {}, "no countries"),
    ):
        with pytest.raises(PadronError, match=message):
            office.estimate(quarter, **options)
    options = {"settings": plain | {"register.max_coefficient": 4}}
    first = office.estimate("2012Q4", **options)
    assert office.value("select max(as_of)::varchar from rates.monthly_flows") == "2012-12-31"
    with pytest.raises(PadronError, match="needs the register's records"):
        pipeline.backtest("2012Q4", "2012Q4", flows_only=True, db=office.path)

    office.load(variations=records)
    with pytest.raises(PadronError, match=r"Load 7 has records .* later than the counts of load 6"):
        office.estimate("2012Q4", **options)
    assert {found.severity for found in pipeline.check("2012Q3", as_of="2012-12-31", db=office.path)} == {"warning"}
    again = office.load(counts=counts[::-1]).estimate("2012Q4", **options)
    assert again.result_hash == first.result_hash, "Nobody is counted twice."
    assert set(again.warnings) - set(first.warnings) == {"The counts of load 8 take the place of the loaded records."}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"dialect": "oracle"}, "spark or postgres"),
        ({"without": ["sex"]}, "may lack only previous_date"),
        *(({"table": name}, "must be a table's name") for name in ("", "a; drop table b", "f(1)", "a b", "(select 1)")),
    ],
)
def test_bad_arguments_are_refused(_statistics, options, message):
    with pytest.raises(PadronError, match=message):
        pipeline.compile_counts("2012Q3", **{"dialect": "postgres", "table": "t"} | options, db=_statistics.path)
