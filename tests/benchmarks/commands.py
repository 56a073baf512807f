"""Whole commands, each against a whole process that does the least that it could."""

import sys

from timing import PADRON, Result, measure
from warehouses import stored_rows

# Hashing makes DuckDB read every value, where a minimum or a count could come from its statistics.
FLOOR = """
import sys, duckdb
path, rows, *tables = sys.argv[1:]
with duckdb.connect(path) as connection:
    for table in tables:
        columns = "columns(lambda name: name not in ('record_id', 'source_row', 'derivation'))"
        connection.execute(f"select bit_xor(hash(*{columns})) from raw.{table}").fetchall()
    connection.execute(f'''
        create table floor_rows as
        select 1 as run_id, date '2012-10-01' as date, (i // 202 % 52)::varchar as region,
            if(i // 101 % 2 = 0, 'M', 'F') as sex, (i % 101)::integer as age, sqrt(i) as value
        from range({rows}) as numbers (i)
    ''')
"""
STATISTICS = ("population", "births", "deaths", "life_table")
PROJECT = (PADRON, "project", "ine-2022", "--base-year", 2022)
ANOTHER_TARGET = "immigration.stages.target_factor=0.8"
ESTIMATE = (PADRON, "estimate", "2012Q3")


def against_floor(bench, warehouse, command, tables, repeats, warm=None, **environment):
    """Each trial starts from its own copy of the warehouse, or of `warm`. The floor is the same for both.

    Returns the trials, and the floor in words.
    """
    trials = []
    for _ in range(repeats):
        own = measure(*command, "--db", path := bench.copy(warm or warehouse, "own"), **environment)
        rows = stored_rows(path)
        trials.append((measure(sys.executable, "-c", FLOOR, bench.copy(warehouse, "floor"), rows, *tables), own))
    return trials, f"starting Python, scanning its tables and writing {rows:,} rows"


def after(bench, warehouse, command):
    """A copy on which that command has run, and so has kept its rows."""
    measure(*command, "--db", path := bench.copy(warehouse, "warm"))
    return path


def project(bench):
    def result(name, warm, command, target=None):
        trials, floor = against_floor(bench, bench.spain, command, (*STATISTICS, "migration"), bench.repeats, warm)
        return Result.of(f"padron project ine-2022, {name}", floor, trials, target, 2)

    yield result("the first run", None, PROJECT)
    warm = after(bench, bench.spain, PROJECT)
    yield result("again", warm, PROJECT, 4)
    yield result("with another migration target", warm, (*PROJECT, "--set", ANOTHER_TARGET), 3)


def estimate(bench):
    def result(name, warm, target=None):
        trials, floor = against_floor(
            bench, bench.with_register, ESTIMATE, (*STATISTICS, "variations"), bench.repeats, warm
        )
        return Result.of(f"padron estimate, 9.7 million records, {name}", floor, trials, target, 2)

    yield result("the first run", None)
    yield result("again", after(bench, bench.with_register, ESTIMATE), 3)
    yield result("after the quarter before", after(bench, bench.with_register, (PADRON, "estimate", "2012Q2")))


def combined(bench):
    cases = {"from public tables": (bench.public, "2026Q3"), "with the register too": (bench.with_register, "2012Q3")}
    for name, (warehouse, quarter) in cases.items():
        command = (PADRON, "estimate", quarter, "--method", "combined", "--db")
        trials = [
            (
                measure(*ESTIMATE, "--db", bench.copy(bench.with_register, "floor")),
                measure(*command, bench.copy(warehouse, "own")),
            )
            for _ in range(bench.repeats)
        ]
        yield Result.of(f"padron estimate --method combined, {name}", "ine-2012 on 9.7 million records", trials, 1)


def help_page(bench):
    floor = (sys.executable, "-c", "import typer, rich")
    trials = [(measure(*floor), measure(PADRON, "--help")) for _ in range(5 * bench.repeats)]
    yield Result.of("padron --help", "importing typer and rich", trials, 2)


def trajectories(bench):
    one = (*PROJECT, "--set", "regional_years=0", "--db", bench.copy(bench.spain, "own"))
    trials = [(measure(*one), measure(*one, "--set", "uncertainty.trajectories=1000")) for _ in range(3)]
    yield Result.of("1,000 national trajectories of fifty years", "the same command with none", trials)
