"""The files of `sql/queries`."""

import re
from pathlib import Path

import duckdb
import pytest
from padron import pipeline, sql

FOLDER = sql.FOLDER / "queries"
FILES = {path.relative_to(FOLDER).with_suffix("").as_posix(): path for path in FOLDER.rglob("*.sql")}


def test_the_files_are_those_that_the_source_names():
    source = "".join(path.read_text("utf-8") for path in Path(pipeline.__file__).parent.rglob("*.py"))
    subjects = "|".join(folder.name for folder in FOLDER.iterdir())
    assert set(re.findall(rf'"((?:{subjects})/\w+)"', source)) == set(FILES)


def test_every_query_opens_with_what_one_row_is():
    assert [name for name, path in FILES.items() if not path.read_text("utf-8").startswith("-- One row")] == []


def test_parameters_go_by_name_in_any_order():
    text, *values = sql.query("reports/change_since", since="2012-02-01", run_id=7)
    with duckdb.connect() as connection:
        connection.execute(
            "create schema results; create table results.sources as from (values "
            "(7, date '2012-01-01', 'births', 1), (7, date '2012-02-01', 'births', 10), "
            "(8, date '2012-02-01', 'births', 100)) as rows (run_id, month, component, events)"
        )
        assert connection.execute(text, values).fetchall() == [(10,)]


def test_a_parameter_that_is_not_given_is_named():
    with pytest.raises(KeyError, match="since"):
        sql.query("reports/change_since", run_id=7)
