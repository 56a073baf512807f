PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -n auto --maxprocesses 4 --dist loadgroup --no-loadscope-reorder

.PHONY: demo test test-slow-sample test-all lint lint-python lint-sql validation scores dictionary surface benchmark

# Each year's demo needs a warehouse of its own, and demo.duckdb may hold that of 2012.
demo: .venv/.product
	$(BIN)/padron demo --year 2026 --db demo-2026.duckdb
	cp demo-2026-report.html demo-report.html

# On the tests' small data, keeping rows costs more than it saves. CI and test-all keep them, as users do.
test: .venv/.tools
	PADRON_KEEP_ROWS=$${PADRON_KEEP_ROWS:-no} $(PYTEST) -m "not slow"

# CI runs this after `test`. tests/support/rotation.py chooses the cases.
test-slow-sample: .venv/.tools
	$(PYTEST) --slow-sample

test-all: .venv/.spark
	$(PYTEST)

lint: lint-python lint-sql

lint-python: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/basedpyright

lint-sql: .venv/.tools
	$(BIN)/sqlfluff lint sql --processes 0

validation: .venv/.tools
	$(BIN)/python tests/validation/write_page.py

scores: .venv/.tools
	$(BIN)/python tests/validation/write_backtests.py

dictionary: .venv/.product
	$(BIN)/python tests/validation/write_dictionary.py

surface: .venv/.product
	$(BIN)/python tests/support/surface.py > tests/public_surface.txt

# All of them, or some: make benchmark ONLY="engine help"
benchmark: .venv/.tools
	$(BIN)/python tests/benchmarks/run.py $(ONLY)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.tools: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/.product

.venv/.spark: .venv/.tools
	$(BIN)/python -m pip install --quiet --editable ".[spark-tests]"
	touch $@
