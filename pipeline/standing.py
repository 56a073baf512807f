"""What a reader of a run's figures must be told about the run."""

from dataclasses import dataclass
from datetime import datetime
from typing import Self

from ..warehouse.database import Database
from .history import Run, stored_run
from .language import Language


@dataclass(frozen=True)
class Standing:
    run: Run
    territory: str
    status: str
    """`official`, `superseded` or `draft`."""
    published_at: datetime | None
    product_version: str
    area_names: dict[str, str]
    title: str
    lines: tuple[str, ...]
    """Its status and where it comes from, in words."""

    @classmethod
    def of(cls, database: Database, run_id: int, say: Language) -> Self:
        run = stored_run(database, run_id)
        territory, version, is_current, published_at = database.rows(
            """
            select runs.territory, product_version, is_current, published_at
            from results.runs as runs left join staging.publications using (run_id) where run_id = ?
            """,
            run_id,
        )[0]
        status = "official" if is_current else "superseded" if run.vintage else "draft"
        period = say.quarter(run.period) if run.kind == "estimate" else run.period.replace("-", "–")
        scenario = say.labels(database, "scenario").get(run.scenario, run.scenario)
        lines = (
            say(f"status.{status}", vintage=run.vintage, day=published_at and say.day(published_at)),
            *[say("status.synthetic")] * run.is_synthetic,
            *[say("run.scenario", name=scenario)] * (run.kind == "projection"),
            say("run.made", run=run_id, method=run.method, day=say.day(run.as_of), version=version),
        )
        names = say.area_names(database, run_id)
        return cls(run, territory, status, published_at, version, names, say(f"run.{run.kind}", period=period), lines)
