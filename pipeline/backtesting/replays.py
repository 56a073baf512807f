"""One replay's figures, and the naive ones beside them, in the temporary table `replayed`."""

from ...warehouse.database import Database
from ...warehouse.rows import Rows
from ...warehouse.runs import NewRun, RunHeader, store_aside
from ...warehouse.scope import Scope
from ...warehouse.workspace import workspace
from ..estimation.command import estimation
from ..estimation.register.estimator import apply_estimator
from ..estimation.release import MONTHLY_FLOWS
from ..periods import Quarter
from ..projection.scenario import Start, project_scenario
from ..projection.setting_layers import Chosen
from ..running.findings import findings, warnings_or_refuse
from ..running.scopes import estimate_scope
from ..session import silent
from ..settings.schema import RunSettings
from . import NAIVE
from .tables import insert, start_empty

INTERVAL = (0.1, 0.9)
"""The quantiles of a probabilistic projection that are scored."""


def replay_quarter(
    database: Database, variant: str, quarter: Quarter, settings: RunSettings, flows_only: bool
) -> RunHeader:
    if flows_only:
        run = _flows_aside(database, quarter, settings)
    else:
        plain = settings.model_copy(
            update={"padron_register": settings.padron_register.model_copy(update={"detailed_flows": False})}
        )
        with estimation(database, quarter, quarter.last_day, plain, silent) as run:
            store_aside(database, 0, run)
    start_empty(database, "figures", "intervals")
    database.execute(
        "create or replace temp table monthly_moves as "
        "select flow, series, month, estimate as moves from aside_monthly_flows"
    )
    insert(database, "figures", "backtests/sums_of_months")
    insert(database, "figures", "backtests/run_moves")
    insert(database, "figures", "backtests/run_stocks", date=None)
    insert(database, "figures", "backtests/run_years")
    insert(database, "intervals", "backtests/flow_intervals")
    keep_quarter(database, variant, quarter)
    return run.header


def keep_quarter(database: Database, variant: str, quarter: Quarter) -> None:
    months = quarter.months[-1]
    when = {"period": str(quarter), "end_date": quarter.date_after(months), "months": months}
    insert(database, "replayed", "backtests/replayed_quarter", variant=variant, **when)


def _flows_aside(database: Database, quarter: Quarter, settings: RunSettings) -> NewRun:
    """It needs the register alone."""
    scope = estimate_scope(quarter, quarter.last_day, settings) | Scope(months_only=True)
    with workspace(database, scope) as views:
        pooled = apply_estimator(views, quarter, quarter.last_day, settings.padron_register)
        views.evaluate("workings.year_flows")
        refusals = findings(
            views,
            "estimate",
            only=("no_history", "empty_months", "silent_register", "ended_register", "long_extrapolation"),
        )
        warnings_or_refuse(refusals + (pooled.findings if pooled else []), f"The flows of {quarter}")
        rows = [Rows("monthly_flows", MONTHLY_FLOWS), *([pooled.interval_rows({})] if pooled else [])]
        header = RunHeader("estimate", "", "", str(quarter), quarter.last_day, settings.to_json(), None)
        run = NewRun(header, rows, [])
        store_aside(database, 0, run)
    return run


def replay_projection(database: Database, variant: str, start: Start, chosen: Chosen) -> RunHeader:
    run = project_scenario(database, start, chosen, silent)
    store_aside(database, 0, run)
    start_empty(database, "figures", "intervals")
    insert(database, "figures", "backtests/run_stocks", date=None)
    insert(database, "figures", "backtests/run_years")
    insert(database, "intervals", "backtests/quantile_intervals", lower=INTERVAL[0], upper=INTERVAL[1])
    insert(database, "replayed", "backtests/replayed_projection", variant=variant, base_year=start.base_year)
    return run.header


def add_naive(database: Database, variant: str, has_register: bool) -> None:
    """Beside each figure of that variant: for the register's flows the raw count, and otherwise the last one known."""
    insert(database, "replayed", "backtests/last_known", variant=variant, naive=NAIVE)
    if has_register:
        insert(database, "replayed", "backtests/raw_counts", variant=variant, naive=NAIVE)
