"""`padron runs`: the stored runs."""

from collections.abc import Sequence
from dataclasses import InitVar, dataclass, field
from datetime import date, datetime
from typing import TYPE_CHECKING, Literal

from ...warehouse.database import Database
from ..errors import InputError
from ..session import PathLike, connect

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Run:
    """A stored run. Its figures are the rows of the `results` views with its `run_id`.

    A notebook shows its summary. Its methods read the warehouse that it came from, and raise `PadronError` if that is
    locked or no longer holds this run.
    """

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
    # Not a field, so that equality, `repr` and `asdict` are those of the run wherever its file lies.
    _warehouse: InitVar[str | None] = field(default=None, kw_only=True)

    def __post_init__(self, _warehouse: str | None) -> None:
        object.__setattr__(self, "_warehouse", _warehouse)

    def summary(self) -> str:
        """What the command line prints of it, with its warnings."""
        from .. import _notebook

        return _notebook.summary_text(self, self._db)

    def tables(self) -> tuple[str, ...]:
        """The names that `table` has rows for."""
        from .. import _notebook

        return _notebook.table_names(self, self._db)

    def table(
        self,
        figure: str = "population",
        *,
        level: int | None = None,
        ages: int | Sequence[int] | Literal["all"] = 1,
        date: date | str | None = None,
        lang: str = "en",
    ) -> "pd.DataFrame":
        """One of its tables, as `pipeline.table` gives it."""
        from .. import _notebook

        return _notebook.table(self, self._db, figure, level, ages, date, lang)

    def _repr_html_(self) -> str:
        from .. import _notebook

        return _notebook.summary_html(self, self._db)

    @property
    def _db(self) -> str | None:
        """None, for the default warehouse, in a run that a program built itself or an earlier version pickled."""
        return vars(self).get("_warehouse")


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
    path = str(database.path) if database.path else None
    return [Run(*header, warnings=tuple(warnings or ()), _warehouse=path) for *header, warnings in rows]


def stored_run(database: Database, run_id: int) -> Run:
    found = next((run for run in stored_runs(database) if run.run_id == run_id), None)
    if found is None:
        raise InputError(f"There is no run {run_id}. padron runs lists them.")
    return found
