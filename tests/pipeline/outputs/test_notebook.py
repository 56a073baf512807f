"""A run in a notebook: its summary, its tables, and the warehouse that it remembers."""

import copy
import dataclasses
import html
import json
import pickle
import re
import shutil

import numpy as np
import pandas as pd
import pytest
from padron import pipeline
from padron.pipeline import PadronError, Run
from padron.pipeline.session import connect
from releases import CENTRAL, DRAFT, SCRIPT

FIELDS = [
    *("run_id", "kind", "method", "scenario", "period", "as_of", "created_at", "result_hash", "is_synthetic"),
    *("vintage", "warnings"),
]


def run_of(store, run_id=1):
    return next(run for run in pipeline.runs(db=store.path) if run.run_id == run_id)


def test_the_summary_is_what_the_command_prints(loaded, padron, monkeypatch):
    done = padron("estimate", "2012Q2", "--set", "checks.tfr_range=[3,4]", "--db", loaded.path)
    warnings = done.stderr[done.stderr.index("Warning: ") :]
    monkeypatch.setenv("FORCE_COLOR", "1")
    assert run_of(loaded, 2).summary() == f"{done.stdout}\n{warnings}".rstrip("\n")


@pytest.mark.parametrize("run_id", [DRAFT, CENTRAL])
def test_the_html_has_the_summarys_words_and_names_stay_text(releases, run_id):
    run = run_of(releases, run_id)
    page, text = run._repr_html_(), run.summary()
    assert SCRIPT in text
    assert set(re.findall(r"<(\w+)", page)) <= {"div", "p", "br", "strong", "table", "thead", "tbody", "tr", "th", "td"}
    assert html.unescape(re.sub("<[^>]*>", " ", page)).split() == text.replace("─", "").split()


def test_a_run_gives_the_tables_that_it_lists(releases):
    run, options = run_of(releases, CENTRAL), {"level": 1, "ages": [0, 65], "date": "2013-01-01", "lang": "es"}
    pd.testing.assert_frame_equal(run.table(**options), pipeline.table(CENTRAL, db=releases.path, **options))
    names = ("population", "components", "births", "deaths", "immigration", "emigration", "internal", "indicators")
    assert run.tables() == names
    assert [name for name in names if run.table(name).empty] == []
    with pytest.raises(PadronError, match="one of: population"):
        run.table("people")


def test_a_projection_with_no_regions_lists_no_moves_between_them(loaded):
    run = loaded.project(years=2, regional_years=0)
    assert ("population" in run.tables(), "internal" in run.tables()) == (True, False)


def test_a_run_finds_its_warehouse_from_another_folder(loaded, tmp_path, monkeypatch):
    db = loaded.path.name
    made = [pipeline.quarter("2012Q2", db=db).run, pipeline.publish(1, db=db).run, *pipeline.runs(db=db)]
    (tmp_path / "other").mkdir()
    monkeypatch.chdir("other")
    copies = [pickle.loads(pickle.dumps(made[0])), copy.deepcopy(made[0]), dataclasses.replace(made[0])]
    for run in (*made, *copies):
        assert f"Run {run.run_id}, method ine-2012" in run.summary()


def test_a_run_from_before_its_publication_still_reads(loaded):
    run = run_of(loaded)
    before = run.summary()
    pipeline.publish(1, db=loaded.path)
    assert run.summary() == before


def test_the_warehouse_is_no_part_of_a_runs_value(estimated, monkeypatch):
    run = run_of(estimated)
    built = Run(*dataclasses.astuple(run))
    assert (built, hash(built), repr(built)) == (run, hash(run), repr(run))
    assert list(dataclasses.asdict(run)) == list(Run.__match_args__) == FIELDS
    assert estimated.path.name not in repr(run) + json.dumps(dataclasses.asdict(run), default=str)
    unpickled = Run.__new__(Run)
    vars(unpickled).update(dataclasses.asdict(run))  # As pickle restores one that has the fields alone.
    assert "There is no warehouse at padron.duckdb" in built._repr_html_()
    monkeypatch.setenv("PADRON_DB", str(estimated.path))
    assert built.summary() == unpickled.summary() == run.summary()


def assert_unreadable(run, reason):
    page = run._repr_html_()
    assert (reason in page, "Run 1: estimate for 2012Q3" in page, "<table" in page) == (True, True, False)
    for method in (run.summary, run.table, run.tables):
        with pytest.raises(PadronError, match=reason):
            method()


def test_a_run_that_cannot_be_read_says_why(loaded):
    run = run_of(loaded)
    with connect(loaded.path, "write"):
        assert_unreadable(run, "is locked")
    pipeline.delete(1, db=loaded.path)
    assert_unreadable(run, "does not hold this run")
    loaded.path.write_text("Not a database")
    assert_unreadable(run, "not a padron warehouse")
    loaded.path.unlink()
    assert_unreadable(run, "There is no warehouse")
    assert not loaded.path.exists()


def test_another_warehouses_run_of_the_same_number_is_not_shown(loaded, store_with):
    run, other = run_of(loaded), store_with()
    assert other.estimate("2012Q3", as_of="2012-10-31").run_id == run.run_id
    shutil.copy(other.path, loaded.path)
    assert_unreadable(run, "does not hold this run")


def test_a_table_takes_numpys_numbers_and_refuses_other_types(estimated):
    (run,) = pipeline.runs(db=estimated.path)
    assert run.table(level=np.int64(1), ages=np.int64(5)).equals(run.table(level=1, ages=5))
    assert run.table(ages=np.array([0, 15, 65])).equals(run.table(ages=[0, 15, 65]))
    for wrong in ({"level": "1"}, {"date": 2012}, {"ages": "5"}):
        with pytest.raises(pipeline.PadronError):
            run.table(**wrong)
