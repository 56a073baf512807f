"""`padron demo`: the whole job on a synthetic Spain, with no files and no network."""

import re
import shlex
from pathlib import Path

import duckdb
import numpy as np

from ...warehouse.literals import literal
from ...warehouse.rows import Columns
from ..errors import InputError
from ..estimation.command import estimate
from ..loading.command import Request, load_files
from ..loading.kinds import KINDS
from ..outputs.reporting.command import report
from ..running.history import Run
from ..session import PathLike, Progress, connect, scratch_folder, silent, warehouse_path
from . import levels
from .publications import published_tables
from .register import register_tables
from .statistics import vital_tables

SEED = 2012

LARGEST_REGIONS = (
    "select name, round(sum(population)) as people from results.population join ref.regions using (region) "
    "where run_id = {run} and date = '{year}-10-01' group by name order by people desc limit 5"
)
REGISTER_MONTHS = (
    "select month, registered, coefficient, method, estimate from results.monthly_flows "
    "where run_id = {run} and series = 'emigration_foreign' order by month"
)
SOURCES = (
    "select month, source, is_provisional, counted_share, round(events) as deaths from results.sources "
    "where run_id = {run} and component = 'deaths' order by month"
)
FERTILITY = "select year, tfr, mean_age_at_birth from rates.fertility_indicators where area = 'ES' order by year"


def demo(*, year: int = levels.YEAR, db: PathLike | None = None, progress: Progress = silent) -> Run:
    """Load a synthetic Spain, unless it is loaded already, estimate the third quarter of `year`, and write its report.

    The Spain of 2012 has a register. That of 2024 to 2026 has only the statistics that are public by that quarter.
    The report is `NAME-report.html`, beside the warehouse. Real data is never touched.
    """
    load_demo(year, db, progress)
    run = estimate(f"{year}Q3", db=db, progress=progress)
    report(run.run_id, report_path(db), db=db, progress=progress)
    return run


def load_demo(year: int, db: PathLike | None, progress: Progress = silent) -> None:
    if year != levels.YEAR and year not in levels.TODAY:
        raise InputError(
            f"The demo has no figures for {year!r}. Choose a year from {levels.TODAY[0]} to {levels.TODAY[-1]} "
            f"(public statistics alone), or {levels.YEAR} (with a register)."
        )
    if _has_demo_data(year, db):
        return
    progress("Generating a synthetic Spain")
    rng = np.random.default_rng(SEED)
    if year == levels.YEAR:
        prefix, tables = "synthetic", vital_tables(rng) | register_tables(rng)
    else:
        prefix, tables = f"synthetic_{year}", published_tables(rng, year)
    with scratch_folder() as folder:
        files = [
            Request(
                KINDS[name.removeprefix("monthly_")],
                _write(Path(folder) / f"{prefix}_{name}.parquet", parts),
                is_synthetic=True,
            )
            for name, parts in tables.items()
        ]
        load_files(files, db, progress)


def report_path(db: PathLike | None) -> Path:
    path = warehouse_path(db)
    return path.with_name(f"{path.stem}-report.html")


def suggestions(run: Run, year: int, db: PathLike | None) -> str:
    padron = f"padron --db {shlex.quote(str(db))}" if db else "padron"
    months, method = (REGISTER_MONTHS, "ine-2013") if year == levels.YEAR else (SOURCES, "ine-2022")
    queries = [query.format(run=run.run_id, year=year) for query in (LARGEST_REGIONS, months, FERTILITY)]
    commands = [*(f'sql "{query}"' for query in queries), f"estimate {year}Q4", f"project {method}"]
    return f"\n\n  {padron} ".join(["Things to try:", *commands])


def _has_demo_data(year: int, db: PathLike | None) -> bool:
    """Whether the warehouse holds this year's demo. Any other data is refused."""
    path = warehouse_path(db)
    if not path.exists():
        return False
    with connect(db, "read") as database:
        are_synthetic = database.values("select is_synthetic from raw.loads")
        if not are_synthetic:
            return False
        first_file = database.value("select arg_min(file_name, load_id) from raw.loads")
    option, name = ("", "demo") if year == levels.YEAR else (f" --year {year}", f"demo-{year}")
    remedy = f"Try: padron demo{option} --db {'new-' * (path.stem == name)}{name}.duckdb"
    if not all(are_synthetic):
        raise InputError(f"{path} holds loaded data, and the demo's must not mix with it. {remedy}")
    named = re.match(r"synthetic_(\d{4})_", first_file)
    if (held := int(named[1]) if named else levels.YEAR) != year:
        raise InputError(f"{path} holds the demo of {held}, and that of {year} must not mix with it. {remedy}")
    return True


def _write(path: Path, parts: list[Columns]) -> Path:
    with duckdb.connect() as connection:
        for number, part in enumerate(parts):
            connection.register(f"part_{number}", {name: np.asanyarray(column) for name, column in part.items()})
        rows = " union all by name ".join(f"from part_{number}" for number in range(len(parts)))
        connection.execute(f"copy ({rows}) to {literal(str(path))}")
    return path
