"""What each folder may use, and what the product promises to programs."""

import ast
import doctest
import pkgutil
import sys
from importlib import import_module
from pathlib import Path

import pytest
import surface
from padron import pipeline, projector

ROOT = Path(__file__).parents[1]
MAY_USE = {"sql": {"jinja2"}, "warehouse": {"sql", "duckdb", "sqlglot", "numpy"}, "projector": {"numpy", "scipy"}}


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
