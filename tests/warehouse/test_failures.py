"""Whatever stops a command, the warehouse opens, with that command's work whole or absent."""

import json
import shutil
import subprocess
import sys
import sysconfig
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from padron import pipeline
from padron.pipeline import PadronError
from store import Store
from sweeps import sampled

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses fork, waitid and limits on files")
SCRIPT = Path(__file__).parents[1] / "support/interrupt.py"
KILLS = {"load": 18, "estimate": 18, "publish": 14}


def attempts(trials):
    done = subprocess.run([sys.executable, SCRIPT, json.dumps(trials)], capture_output=True, text=True, check=True)
    return json.loads(done.stdout)


@pytest.fixture
def operations(loaded, tables):
    records = tables["variations"].assign(destination=lambda rows: rows.destination.replace("A", "B"))
    return {"load": ["variations", str(loaded.write("variations", records))], "estimate": ["2012Q2"], "publish": [1]}


def trials_of(function, arguments, store, changes):
    """Each on its own copy."""
    copies = [
        shutil.copy(store.path, store.path.with_name(f"{function}{number}.duckdb")) for number in range(len(changes))
    ]
    return [
        {"function": function, "arguments": arguments, "db": str(db)} | change
        for db, change in zip(copies, changes, strict=True)
    ]


def state(db):
    """After the product has opened it. The hashes show that a stored run is the right one."""
    return Store(db).data(), [run.result_hash for run in pipeline.runs(db=db)]


@pytest.mark.parametrize("most", [4, pytest.param(50, marks=pytest.mark.slow)])
@pytest.mark.parametrize("function", sampled(KILLS))
def test_a_killed_command_is_whole_or_absent(loaded, operations, function, most):
    """Most of a command's time is not writing, so half the kills are timed from its first write."""
    (whole,) = trials_of(function, operations[function], loaded, [{}])
    ((status, seconds),) = attempts([whole])
    states = {"absent": state(loaded.path), "whole": state(whole["db"])}
    assert (status, states["absent"] != states["whole"]) == (0, True)

    rng = np.random.default_rng(len(function))
    moments = [
        {"seconds": rng.exponential(0.01), "after_first_write": True}
        if number % 2
        else {"seconds": rng.uniform(0, seconds)}
        for number in range(min(KILLS[function], most))
    ]
    trials = trials_of(function, operations[function], loaded, moments)
    statuses = Counter(status for status, _ in attempts(trials))
    assert statuses[-9] >= (len(trials) / 2 if most > KILLS[function] else 1), statuses
    for trial in trials:
        assert state(trial["db"]) in states.values(), trial
    # The next writer recovers whatever was left, and goes on.
    assert pipeline.estimate("2012Q1", db=trials[1]["db"]).period == "2012Q1"


@pytest.mark.parametrize("function", sampled(reversed(KILLS)))
def test_a_write_that_fails_as_on_a_full_disk_is_whole_or_absent(loaded, operations, function):
    size = loaded.path.stat().st_size
    trials = trials_of(
        function, operations[function], loaded, [{}, *({"max_bytes": most} for most in (0, 50, 100_000, size))]
    )
    statuses = [status for status, _ in attempts(trials)]
    assert statuses[:2] == [0, 1]
    for status, trial in zip(statuses[1:], trials[1:], strict=True):
        assert state(trial["db"]) == state({0: trials[0]["db"], 1: loaded.path}[status]), trial


@pytest.mark.slow
def test_a_killed_first_load_leaves_no_warehouse_and_the_next_one_makes_it(store, tables, tmp_path):
    arguments = ["regions", str(store.write("regions", tables["regions"]))]
    trial = {"function": "load", "arguments": arguments, "db": str(tmp_path / "first.duckdb"), "seconds": 0.5}
    assert attempts([trial])[0][0] == -9
    with pytest.raises(PadronError, match="no warehouse"):
        pipeline.loads(db=trial["db"])
    assert pipeline.load(*arguments, db=trial["db"])[0].load_id == 1
    assert [path.name for path in tmp_path.glob("first*")] == ["first.duckdb"]


def test_of_two_writers_at_once_one_is_refused_clearly(loaded):
    command = [shutil.which("padron", path=sysconfig.get_path("scripts")), "estimate", "2012Q2", "--db", loaded.path]
    refusals = []

    def second_writer(step):
        if not refusals:
            refusals.append(subprocess.run(command, capture_output=True, text=True, check=False))

    loaded.estimate("2012Q1", progress=second_writer)
    assert refusals[0].returncode == 1
    assert refusals[0].stderr.startswith("Error: The warehouse")
    assert "is locked by another process" in refusals[0].stderr
    assert [run.period for run in pipeline.runs(db=loaded.path)] == ["2012Q3", "2012Q1"]


def test_a_backup_is_a_whole_warehouse_even_after_a_crash(loaded, tmp_path):
    script = "import duckdb, os, sys; c = duckdb.connect(sys.argv[1]); c.sql('create table kept (x int)'); os._exit(0)"
    subprocess.run([sys.executable, "-c", script, loaded.path], check=True)
    assert Path(f"{loaded.path}.wal").exists()
    copy = pipeline.backup(db=loaded.path)
    assert copy.parent == loaded.path.parent
    assert state(copy) == state(loaded.path)
    assert "main.kept" in Store(copy).contents()
    for target, message in ((copy, "exists already"), (tmp_path / "absent/copy.duckdb", "No such file")):
        with pytest.raises(PadronError, match=message):
            pipeline.backup(target, db=loaded.path)
