"""`padron estimate`: one quarter, from the loaded data to a stored run."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date

from ...warehouse.database import Database
from ...warehouse.runs import NewRun, store_runs
from ...warehouse.serving import is_keeping, serve, use_kept_rows
from ..periods import Quarter
from ..running.history import Run, stored_runs
from ..session import PathLike, Progress, connect, silent
from ..settings.overrides import EstimateSettings, method_settings
from ..settings.presets import COMBINED, ESTIMATE_PRESET
from ..settings.schema import RunSettings

REGISTER_KINDS = ("variations", "counts")
MAX_SERVED_REGIONS = 400
"""With more, every year's rates for every region would take far longer than the estimate itself."""


def estimate(
    quarter: str,
    *,
    as_of: date | str | None = None,
    method: str | None = None,
    config: PathLike | None = None,
    settings: Mapping[str, object] | None = None,
    db: PathLike | None = None,
    progress: Progress = silent,
) -> Run:
    """Estimate a quarter such as `2012Q3` from what was known at `as_of`, by default its last day, and store the run.

    `method` is `ine-2012` or `combined`. The default is `ine-2012` if a register was ever loaded, and else `combined`.
    `config` is a TOML file laid over the method's preset, and `settings` are dotted keys laid over that, like
    `{"register.max_coefficient": 4}`.
    """
    period = Quarter.parse(quarter)
    known_at = period.as_of(as_of)
    with connect(db, "write") as database:
        chosen = method_settings(method or default_method(database), config, settings or {})
        return stored_estimate(database, period, known_at, chosen, progress)


def stored_estimate(
    database: Database, quarter: Quarter, as_of: date, settings: EstimateSettings, progress: Progress
) -> Run:
    """Make and store the run, and then keep the rates that plain SQL shows after it."""
    use_kept_rows(database)
    with estimation(database, quarter, as_of, settings, progress) as new:
        progress("Storing the run")
        store_runs(database, [new])
    run = stored_runs(database)[-1]
    if is_keeping():
        progress(f"Run {run.run_id} is stored. Keeping the rates for SQL, which is safe to interrupt")
        regions = database.value("select count(distinct region) from store.regions where run_id = ?", run.run_id)
        serve(database, fill=regions <= MAX_SERVED_REGIONS, tell=progress)
    return run


def default_method(database: Database) -> str:
    """A withdrawn register counts too, so that the method never changes unasked."""
    has_register = database.value("select count(*) > 0 from raw.loads where list_contains(?, kind)", REGISTER_KINDS)
    return ESTIMATE_PRESET if has_register else COMBINED


@contextmanager
def estimation(
    database: Database, quarter: Quarter, as_of: date, settings: EstimateSettings, progress: Progress
) -> Iterator[NewRun]:
    """The run by the method of these settings, whose rows can be read only inside the block."""
    if isinstance(settings, RunSettings):
        from .official import official_run

        with official_run(database, quarter, as_of, settings, progress) as run:
            yield run
    else:
        from .combined.command import combined_run

        yield combined_run(database, quarter, as_of, settings, progress)
