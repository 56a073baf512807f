"""The choice of the cases that run at a commit."""

import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from rotation import ROOT, SEED, TOO_LONG, VARIABLE, find_seed, slow_sample
from sweeps import sampled

SEEDS = [f"commit {number}" for number in range(60)]


@dataclass(frozen=True)
class Case:
    nodeid: str
    marks: tuple[str, ...]
    path: Path = Path("test_any.py")

    def get_closest_marker(self, name):
        return name in self.marks


QUICK = {Case("quick", ()), Case("quick in Spain", ("spain",))}
SPAIN = {Case(f"spain {number}", ("slow", "spain")) for number in range(5)}
LONG = {Case(f"long {number}", ("slow", "spain"), Path(TOO_LONG[0])) for number in range(4)}
OTHERS = LONG | {Case(f"slow {number}", ("slow",)) for number in range(96)}


@pytest.mark.parametrize("share", [0.1, 0.25, 0.4, 1])
def test_spain_always_runs_and_every_other_slow_case_comes_round(share):
    samples = [slow_sample(QUICK | SPAIN | OTHERS, seed, share) for seed in SEEDS]
    for sample in samples:
        assert sample >= SPAIN
        assert len(sample - SPAIN) == pytest.approx(share * len(OTHERS), abs=1)
        assert len(sample & LONG) == pytest.approx(share * len(LONG), abs=0.99)
    assert set().union(*samples) == SPAIN | OTHERS


def test_the_order_of_collection_does_not_change_the_sample():
    cases = list(OTHERS)
    assert slow_sample(cases, "one") == slow_sample(cases[::-1], "one")


@pytest.mark.parametrize(("count", "sizes"), [(12, {3}), (7, {1, 2}), (2, {1})])
def test_every_case_of_a_sweep_comes_round_and_some_always_runs(count, sizes):
    samples = [{case.values[0] for case in sampled(range(count), seed=seed) if not case.marks} for seed in SEEDS]
    assert (set(map(len, samples)), set().union(*samples)) == (sizes, set(range(count)))


def test_the_files_named_as_too_long_exist():
    assert {path.name for path in ROOT.glob("tests/**/test_*.py")} >= set(TOO_LONG)


def test_the_seed_is_the_variable_else_the_commit_else_the_date(tmp_path, monkeypatch):
    assert find_seed(tmp_path) == os.environ[VARIABLE] == SEED
    monkeypatch.delenv(VARIABLE)
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))
    assert re.fullmatch(r"\d{4}-\d\d-\d\d", find_seed(tmp_path))
    git = ["git", "-c", "user.name=a", "-c", "user.email=a@example.org", "-c", "commit.gpgsign=false"]
    for arguments in (["init"], ["commit", "--allow-empty", "--message", "First"]):
        subprocess.run([*git, *arguments], cwd=tmp_path, capture_output=True, check=True)
    assert find_seed(tmp_path) == subprocess.check_output([*git, "log", "--format=%H"], cwd=tmp_path, text=True).strip()
    monkeypatch.setenv("PATH", "")
    assert re.fullmatch(r"\d{4}-\d\d-\d\d", find_seed(tmp_path))


def test_pytest_prints_the_seed_and_keeps_spain_in_the_sample():
    files = [next(ROOT.glob(f"tests/**/{name}")) for name in ("test_spain.py", "test_rotation.py")]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "--collect-only", "--slow-sample", "-p", "no:cacheprovider", *files],
        env=os.environ | {VARIABLE: "mine"},
        capture_output=True,
        text=True,
        check=True,
    )
    assert f"{VARIABLE}=mine" in done.stdout
    assert re.findall(r"<Module (.*)>", done.stdout) == ["test_spain.py"]
