"""`padron runs`: the stored runs."""

from dataclasses import dataclass
from datetime import date, datetime

from ...warehouse.database import Database
from ..errors import InputError
from ..session import PathLike, connect


@dataclass(frozen=True)
class Run:
    """A stored run. Its figures are the rows of the `results` views with its `run_id`."""

    run_id: int
    kind: str
    method: str
    scenario: str
    period: str
    as_of: date
    created_at: datetime
    result_hash: str
    is_synthetic: bool
    vintage: int | None
    """The number of its publication, if it was published."""
    warnings: tuple[str, ...]


def runs(*, db: PathLike | None = None) -> list[Run]:
    """Every run, oldest first."""
    with connect(db, "read") as database:
        return stored_runs(database)


def stored_runs(database: Database) -> list[Run]:
    rows = database.rows(
        """
        select
            run_id, kind, method, scenario, period, as_of, created_at, result_hash, is_synthetic, vintage,
            (select list(message order by check_name, message) from results.warnings where run_id = runs.run_id)
        from results.runs
        order by run_id
        """
    )
    return [Run(*header, warnings=tuple(warnings or ())) for *header, warnings in rows]


def stored_run(database: Database, run_id: int) -> Run:
    found = next((run for run in stored_runs(database) if run.run_id == run_id), None)
    if found is None:
        raise InputError(f"There is no run {run_id}. padron runs lists them.")
    return found
