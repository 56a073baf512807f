import weakref
from datetime import date

import duckdb
import numpy as np
import pytest
from padron.warehouse import rows as module
from padron.warehouse.database import Database
from padron.warehouse.rows import Labels, Rows, insert, merged


@pytest.fixture
def database():
    with duckdb.connect() as connection:
        connection.execute("create table figures (run_id integer, date date, region varchar, value double)")
        yield Database(connection)


@pytest.mark.parametrize("batch", [1, 3, 100])
def test_rows_arrive_with_their_labels_however_they_are_batched(database, monkeypatch, batch):
    monkeypatch.setattr(module, "BATCH_ROWS", batch)
    parts = [
        Rows("figures", {"region": Labels(np.array(texts), np.array(codes)), "value": np.array(values)}, {"date": day})
        for texts, codes, values, day in (
            (["l'Alcora", "B"], [1, 0], [1.0, 2.0], date(2012, 1, 1)),
            (["C"], [0, 0], [3.0, 4.0], date(2013, 1, 1)),
            (["B", "Ñ"], [1], [5.0], date(2014, 1, 1)),
        )
    ]
    for rows in merged(parts):
        insert(database, "figures", 7, rows)
    found = database.rows("select year(date), region from figures where run_id = 7 order by value")
    assert found == [(2012, "B"), (2012, "l'Alcora"), (2013, "C"), (2013, "C"), (2014, "Ñ")]


def test_a_part_leaves_memory_once_it_is_written(database):
    values = np.ones(10)
    reference = weakref.ref(values)
    with database.transaction():
        insert(database, "figures", 1, Rows("figures", {"value": values}))
        del values
        assert reference() is None
