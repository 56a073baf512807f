"""`padron quarter`: the whole quarter in one command that is safe to repeat."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from ...warehouse.database import Database, product_version
from ...warehouse.scope import Scope
from ...warehouse.workspace import workspace
from ..components.forecast_start import find_start
from ..errors import DataError, InputError
from ..estimation.command import REGISTER_KINDS, default_method, stored_estimate
from ..loading.command import Request, folder_requests, load_files
from ..loading.storing import Load
from ..periods import Quarter
from ..running.history import Run, stored_run
from ..running.scopes import estimate_scope
from ..running.territory import opening_run
from ..session import PathLike, Progress, connect, silent, warehouse_path
from ..settings.overrides import EstimateSettings, method_settings
from ..settings.presets import COMBINED, ESTIMATE_PRESET
from ..settings.schema import RunSettings
from .comparing import Difference, difference


@dataclass(frozen=True)
class QuarterResult:
    """What `quarter` did."""

    quarter: str
    loads: tuple[Load, ...]
    """Those that were new."""
    run: Run | None
    """None if the checks refused the estimate."""
    is_new: bool
    """False where a stored run had the same data and settings, and was taken instead."""
    refusal: str | None
    comparison: Difference | None
    """From the previous release, if there is one."""


def quarter(
    period: str | None = None,
    *,
    folder: PathLike | None = None,
    as_of: date | str | None = None,
    method: str | None = None,
    config: PathLike | None = None,
    settings: Mapping[str, object] | None = None,
    db: PathLike | None = None,
    progress: Progress = silent,
) -> QuarterResult:
    """Load the new files of `folder`, check, estimate, and compare with the previous release. It publishes nothing.

    `period` defaults to the quarter after the last published. The loads stay even if the checks refuse the estimate.
    """
    wanted = Quarter.parse(period) if period else _next_quarter(db)
    known_at = wanted.as_of(as_of)
    requests = [replace(request, if_new=True) for request in folder_requests(folder, progress)] if folder else []
    chosen = method_settings(method or _method_after(requests, db), config, settings or {})
    loads = tuple(load_files(requests, db, progress)) if requests else ()
    with connect(db, "write") as database:
        try:
            same = _same_run(database, wanted, known_at, chosen)
            run = stored_run(database, same) if same else stored_estimate(database, wanted, known_at, chosen, progress)
        except DataError as refusal:
            return QuarterResult(str(wanted), loads, None, False, str(refusal), None)
        previous = database.value(
            "select arg_max(run_id, period) from published.runs where kind = 'estimate' and period <= $1 "
            "and run_id != $2 and territory = (select territory from results.runs where run_id = $2)",
            run.period,
            run.run_id,
        )
        return QuarterResult(
            str(wanted),
            loads,
            run,
            same is None,
            None,
            difference(database, previous, run.run_id) if previous else None,
        )


def _method_after(requests: list[Request], db: PathLike | None) -> str:
    """The default once these files are loaded, so that bad settings are refused before they are."""
    if any(request.kind.name in REGISTER_KINDS for request in requests):
        return ESTIMATE_PRESET
    if requests and not warehouse_path(db).exists():
        return COMBINED
    with connect(db, "read") as database:
        return default_method(database)


def _next_quarter(db: PathLike | None) -> Quarter:
    with connect(db, "read") as database:
        latest = database.value("select max(period) from staging.official_estimates")
    if latest is None:
        raise InputError("No quarter is published yet, so name the one to estimate, like: padron quarter 2012Q3.")
    return Quarter.parse(latest).next


def _same_run(database: Database, wanted: Quarter, as_of: date, settings: EstimateSettings) -> int | None:
    """A run of this version with the same settings, loads and published stocks. A published one comes first."""
    start = None if isinstance(settings, RunSettings) else find_start(database, wanted, as_of, settings)
    scope = estimate_scope(wanted, as_of, settings) if isinstance(settings, RunSettings) else Scope()
    with workspace(database, start.scope if start else scope) as views:
        views.evaluate("staging.openings")
        opening = start.run if start else opening_run(views)
        return database.value(
            """
            with stocks as (
                select coalesce(max(vintage), 0) as vintage
                from staging.official_estimates semi join staging.openings using (run_id)
            )
            select run_id from store.runs as runs, stocks
            where kind = 'estimate' and (period, as_of, settings, product_version) = (?, ?, ?, ?)
                and opening_run is not distinct from ? and seen_vintage >= stocks.vintage
                and (select list(load_id order by load_id) from store.loads where run_id = runs.run_id)
                    = (select list(load_id order by load_id) from staging.loads)
            order by run_id in (select run_id from staging.official_estimates) desc, run_id desc
            """,
            *(str(wanted), as_of, settings.to_json(), product_version(), opening),
        )
