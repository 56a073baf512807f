import os
import shutil
import subprocess
import sysconfig

import comparisons
import land
import pytest
from hypothesis import HealthCheck, settings
from padron.pipeline.session import connect
from reference import SHARED
from store import Store

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=40, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    for item in items:
        if item.get_closest_marker("spain") and not SHARED.is_dir():
            item.add_marker(pytest.mark.skip(reason=f"the reference data for Spain is not at {SHARED}"))


@pytest.fixture(autouse=True)
def _no_default_warehouse(tmp_path, monkeypatch):
    monkeypatch.delenv("PADRON_DB", raising=False)
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def new_store(tmp_path_factory):
    """Makes empty warehouses. Building the views takes seconds, so they are copies of one."""
    template = tmp_path_factory.mktemp("template") / "empty.duckdb"
    with connect(template, "create"):
        pass
    return lambda: Store(shutil.copy(template, tmp_path_factory.mktemp("store") / "padron.duckdb"))


@pytest.fixture
def store(new_store):
    return new_store()


@pytest.fixture(scope="session")
def tables():
    """The tidy tables of a small simulated territory. Shared: copy a table before changing it."""
    return land.generate()


@pytest.fixture(scope="session")
def estimated(new_store, tables):
    """The small territory, with 2012Q3 as run 1. Shared: for reading only."""
    store = new_store().load(**tables)
    store.estimate("2012Q3")
    return store


@pytest.fixture
def loaded(estimated, tmp_path):
    """A private copy of `estimated`."""
    return Store(shutil.copy(estimated.path, tmp_path / "copy.duckdb"))


@pytest.fixture(scope="session")
def register(tmp_path_factory):
    """The folder of Spain's simulated register, 9.7 million records, and its true flows."""
    return comparisons.simulate_register(tmp_path_factory.mktemp("register"))


@pytest.fixture(scope="session")
def spain(new_store, register):
    return comparisons.estimate_spain(new_store(), register)


@pytest.fixture
def padron():
    """Runs the installed command, as a user would."""
    program = shutil.which("padron", path=sysconfig.get_path("scripts"))

    def run(*arguments, **environment):
        command = [program, *map(str, arguments)]
        return subprocess.run(command, capture_output=True, encoding="utf-8", env=os.environ | environment, check=False)

    return run
