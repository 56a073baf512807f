"""What a reader of a run's figures must be told about the run."""

from dataclasses import dataclass
from typing import Self

from ...warehouse.database import Database
from ..running.history import Run, stored_run
from .language import Language


@dataclass(frozen=True)
class RunLabel:
    run: Run
    territory: str
    is_part: bool
    """Whether its territory lies inside a larger loaded one, whose rest it counts as abroad."""
    status: str
    """`official`, `superseded` or `draft`."""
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
        names = say.area_names(database, run_id)
        is_part = database.value(
            """
            select arg_max_null(parent, load_id) is not null from raw.regions
            where region = ? and (load_id = 0 or load_id in (select load_id from store.loads where run_id = ?))
            """,
            territory,
            run_id,
        )
        lines = (
            say(f"status.{status}", vintage=run.vintage, day=published_at and say.day(published_at)),
            *[say("status.synthetic")] * run.is_synthetic,
            *[say("run.scenario", name=scenario)] * (run.kind == "projection"),
            *[say("run.part", territory=names[territory])] * is_part,
            say("run.made", run=run_id, method=run.method, day=say.day(run.as_of), version=version),
        )
        return cls(run, territory, is_part, status, names, say(f"run.{run.kind}", period=period), lines)
