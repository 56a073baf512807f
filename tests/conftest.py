import os
import shutil
import subprocess
import sysconfig
from functools import cache
from uuid import uuid4

# Tests run side by side, and idle BLAS threads would spin on the other workers' cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import comparisons
import land
import postgresql
import psycopg
import pytest
import rotation
import untranslated
from counted import until
from hypothesis import HealthCheck, settings
from padron.pipeline.session import connect
from reader import Reader
from reference import SHARED
from releases import NAMES, make_releases
from store import Store

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=40, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption(
        "--slow-sample", action="store_true", help="run only Spain's slow cases and a sample of the others"
    )


def pytest_report_header():
    return f"sampled cases: {rotation.VARIABLE}={rotation.SEED}"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """Files that share a costly warehouse go to one worker, and start first. Any other file goes whole to one."""
    if config.getoption("--slow-sample"):
        chosen = rotation.slow_sample(items, rotation.SEED)
        config.hook.pytest_deselected(items=[item for item in items if item not in chosen])
        items[:] = [item for item in items if item in chosen]
    costly = {item.path: name for item in items for name in ("spain_tables", "releases") if name in item.fixturenames}
    items.sort(key=lambda item: (item.path not in costly, item.path.parent.name != "warehouse"))
    for item in items:
        item.add_marker(pytest.mark.xdist_group(costly.get(item.path, item.path.stem)))
        if item.get_closest_marker("spain") and not SHARED.is_dir():
            item.add_marker(pytest.mark.skip(reason=f"the reference data for Spain is not at {SHARED}"))


@pytest.fixture(autouse=True)
def _no_default_warehouse(tmp_path, monkeypatch):
    monkeypatch.delenv("PADRON_DB", raising=False)
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session", autouse=True)
def _produced_messages():
    with untranslated.recording() as produced:
        yield produced


@pytest.fixture(autouse=True)
def _every_message_has_its_spanish(_produced_messages):
    """Of the warnings and hypotheses that the test or its fixtures produced."""
    yield
    lacking = untranslated.among(_produced_messages)
    _produced_messages.clear()
    assert not lacking, untranslated.ADVICE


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


@pytest.fixture(scope="module")
def read(new_store, tmp_path_factory):
    """Loads a file into one open warehouse of Spain, and undoes it. That is several times faster than `load`."""
    with connect(new_store().path, "write") as database:
        yield Reader(database, tmp_path_factory.mktemp("read"))


@pytest.fixture(scope="session")
def tables():
    """The tidy tables of a small simulated territory. Shared: copy a table before changing it."""
    return land.generate()


@pytest.fixture(scope="session")
def store_with(new_store, tables, tmp_path_factory):
    """Makes warehouses of the small territory with some tables replaced. The others are loaded once, and copied."""

    @cache
    def lacking(*kinds):
        return new_store().load(**{kind: rows for kind, rows in tables.items() if kind not in kinds})

    return lambda **own: lacking(*sorted(own)).copy(tmp_path_factory.mktemp("store")).load(**own)


@pytest.fixture(scope="session")
def estimated(store_with):
    """The small territory, with 2012Q3 as run 1. Shared: for reading only."""
    store = store_with()
    store.estimate("2012Q3")
    return store


@pytest.fixture
def loaded(estimated, tmp_path):
    """A private copy of `estimated`."""
    return estimated.copy(tmp_path)


@pytest.fixture(scope="session")
def releases(store_with, tables):
    """The runs of `make_releases`. Shared: for reading only."""
    regions = tables["regions"]
    return make_releases(store_with().load(regions=regions.assign(name=regions.region.map(NAMES).fillna(regions.name))))


@pytest.fixture(scope="session")
def details(tables):
    """The small territory's tables by birthplace and birth order."""
    return land.with_details(tables)


@pytest.fixture(scope="session")
def _detailed(new_store, details):
    return new_store().load(**details)


@pytest.fixture
def detailed(_detailed, tmp_path):
    """A private warehouse of `details`, with no runs."""
    return _detailed.copy(tmp_path)


@pytest.fixture(scope="session")
def register(tmp_path_factory):
    """The folder of Spain's simulated register, 9.7 million records, and its true flows."""
    return comparisons.simulate_register(tmp_path_factory.mktemp("register"))


@pytest.fixture(scope="session")
def spain_tables(new_store, tmp_path_factory):
    """Makes warehouses with Spain's tables loaded."""
    template = comparisons.load_spain(new_store())
    return lambda: template.copy(tmp_path_factory.mktemp("spain"))


@pytest.fixture(scope="session")
def spain(spain_tables, register):
    return comparisons.estimate_spain(spain_tables(), register)


@pytest.fixture(scope="module")
def server():
    if not postgresql.PROGRAMS:
        pytest.skip("PostgreSQL's server programs are not installed")
    with postgresql.running_server() as url:
        yield url


@pytest.fixture
def url(server):
    """Of an empty database."""
    name = f"figures_{uuid4().hex}"
    with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
        connection.execute(f"create database {name}")
    return f"{server}/{name}"


@pytest.fixture
def padron():
    """Runs the installed command, as a user would."""
    program = shutil.which("padron", path=sysconfig.get_path("scripts"))

    def run(*arguments, **environment):
        command = [program, *map(str, arguments)]
        return subprocess.run(command, capture_output=True, encoding="utf-8", env=os.environ | environment, check=False)

    return run


@pytest.fixture(scope="session")
def _public(new_store, details):
    return new_store().load(**until(details, 2011, 2010))


@pytest.fixture
def public(_public, tmp_path):
    """The small territory by birthplace, with its stocks to 1 January 2011, its tables to 2010, and no register."""
    return _public.copy(tmp_path)
