"""`padron demo`: the whole job on a synthetic Spain, with no files and no network."""

import shlex
from pathlib import Path

import duckdb
import numpy as np

from ...warehouse.database import literal
from ...warehouse.rows import Columns
from ..errors import InputError
from ..estimation.command import estimate
from ..history import Run
from ..loading.command import Request, load_files
from ..loading.kinds import KINDS
from ..reporting.command import report
from ..session import PathLike, Progress, connect, scratch_folder, silent, warehouse_path
from . import levels
from .register import register_tables
from .statistics import vital_tables

SEED = 2012
QUARTER = f"{levels.YEAR}Q3"

QUERIES = (
    "select name, round(sum(population)) as people from results.population join ref.regions using (region) "
    "where run_id = {run} and date = '2012-10-01' group by name order by people desc limit 5",
    "select month, registered, coefficient, method, estimate from results.monthly_flows "
    "where run_id = {run} and series = 'emigration_foreign' order by month",
    "select year, tfr, mean_age_at_birth from rates.fertility_indicators where area = 'ES' order by year",
)


def demo(*, db: PathLike | None = None, progress: Progress = silent) -> Run:
    """Load a synthetic Spain, unless it is loaded already, estimate a quarter, and write its report.

    The report is `NAME-report.html`, beside the warehouse. Real data is never touched.
    """
    if not _has_demo_data(db):
        progress("Generating a synthetic Spain")
        rng = np.random.default_rng(SEED)
        tables = vital_tables(rng) | register_tables(rng)
        with scratch_folder() as folder:
            files = [
                Request(KINDS[kind], _write(Path(folder), kind, parts), is_synthetic=True)
                for kind, parts in tables.items()
            ]
            load_files(files, db, progress)
    run = estimate(QUARTER, db=db, progress=progress)
    report(run.run_id, report_path(db), db=db, progress=progress)
    return run


def report_path(db: PathLike | None) -> Path:
    path = warehouse_path(db)
    return path.with_name(f"{path.stem}-report.html")


def suggestions(run: Run, db: PathLike | None) -> str:
    padron = f"padron --db {shlex.quote(str(db))}" if db else "padron"
    commands = [f'{padron} sql "{query.format(run=run.run_id)}"' for query in QUERIES]
    commands += [f"{padron} estimate {levels.YEAR}Q4", f"{padron} project ine-2013"]
    return "\n\n  ".join(["Things to try:", *commands])


def _has_demo_data(db: PathLike | None) -> bool:
    path = warehouse_path(db)
    if not path.exists():
        return False
    with connect(db, "read") as database:
        are_synthetic = database.values("select is_synthetic from raw.loads")
    if not all(are_synthetic):
        raise InputError(
            f"{path} holds loaded data, and the demo's must not mix with it. Try: padron demo --db demo.duckdb"
        )
    return bool(are_synthetic)


def _write(folder: Path, kind: str, parts: list[Columns]) -> Path:
    path = folder / f"synthetic_{kind}.parquet"
    with duckdb.connect() as connection:
        for number, part in enumerate(parts):
            connection.register(f"part_{number}", {name: np.asanyarray(column) for name, column in part.items()})
        rows = " union all by name ".join(f"from part_{number}" for number in range(len(parts)))
        connection.execute(f"copy ({rows}) to {literal(str(path))}")
    return path
