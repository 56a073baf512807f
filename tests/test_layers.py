"""What each folder may use, and what the product promises to programs."""

import ast
import doctest
import pkgutil
import sys
import tomllib
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path

import pytest
import surface
from padron import pipeline, projector

ROOT = Path(__file__).parents[1]
MAY_USE = {"sql": {"jinja2"}, "warehouse": {"sql", "duckdb", "sqlglot", "numpy"}, "projector": {"numpy", "scipy"}}
# In pipeline/, each of these may import only those before it.
ORDER = [
    *("errors", "periods", "reading", "settings", "session", "loading", "running", "components", "estimation"),
    *("projection", "backtesting", "releasing", "outputs", "synthetic", "cli"),
]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for folder in ("pipeline", *MAY_USE)
    for path in (ROOT / folder).glob("**/*.py")
}


def imported_names(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level not in range(1, len(path.relative_to(ROOT).parts)):
            yield from [node.module] if node.module else (alias.name for alias in node.names)


@pytest.mark.parametrize("folder", MAY_USE)
def test_a_folder_uses_only_what_it_may(folder):
    used = {name.split(".")[0] for path in (ROOT / folder).glob("**/*.py") for name in imported_names(path)}
    assert used - sys.stdlib_module_names <= MAY_USE[folder]


def own_imports(path):
    """The product's modules that a file imports, also inside functions and for type checking."""
    package = path.relative_to(ROOT).parent.parts
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = [*package[: len(package) + 1 - node.level], *filter(None, [node.module])]
            for alias in node.names:
                name = ".".join([*base, alias.name])
                yield name if name in MODULES else ".".join(base)


@pytest.fixture(scope="module")
def imports():
    """By module. `pipeline/__init__.py` only lists the public names, and imports each when it is asked for."""
    return {name: set(own_imports(path)) - {"pipeline"} for name, path in MODULES.items() if name != "pipeline"}


def test_the_pipelines_folders_import_only_earlier_ones(imports):
    folders = {name: name.split(".")[1] for name in imports if name.startswith("pipeline.")}
    assert set(folders.values()) == set(ORDER)
    backwards = [
        f"{name} imports {used}"
        for name, folder in folders.items()
        for used in imports[name]
        if used in folders and ORDER.index(folders[used]) > ORDER.index(folder)
    ]
    assert backwards == []


def test_no_modules_import_each_other_in_a_cycle(imports):
    assert set(TopologicalSorter(imports).static_order()) == imports.keys()  # A cycle raises, and is named.


def test_the_wheel_has_every_package():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    assert set(listed) == {f"padron.{name}" for name, path in MODULES.items() if path.name == "__init__.py"}


def test_every_public_name_exists_and_is_documented():
    assert all(getattr(pipeline, name).__doc__ for name in pipeline.__all__)


def test_the_public_surface_is_the_recorded_one(store):
    recorded = surface.FILE.read_text(encoding="utf-8").splitlines()
    advice = "Nothing that was released may go or change. To add to it on purpose, run make surface."
    assert surface.lines(store.path) == recorded, advice


def test_the_docstring_examples_hold():
    modules = [
        found.name
        for package in (pipeline, projector)
        for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    ]
    results = [doctest.testmod(import_module(name)) for name in modules]
    assert sum(result.attempted for result in results) > 5
    assert sum(result.failed for result in results) == 0
