"""`padron publish`: making a run official."""

from dataclasses import dataclass

from ...sql import query
from ...warehouse.database import Database, utc_now
from ..errors import DataError, InputError
from ..periods import Quarter
from ..running.history import Run, stored_run
from ..session import PathLike, connect

TOLERANCE = 1e-6

_GAPS = {
    "a cohort's stocks and flows do not balance": "publishing/balance_gap",
    "its stocks by age are not those of its cohorts": "publishing/stock_gap",
    "its regions do not add up to the territory": "publishing/territory_gap",
}


@dataclass(frozen=True)
class Publication:
    """A run that was made official."""

    vintage: int
    """Its place among all the warehouse's publications."""
    run: Run
    revises: int | None
    """The run whose figures it replaces."""
    notes: tuple[str, ...]


def publish(run_id: int, *, revise: str | None = None, strict: bool = False, db: PathLike | None = None) -> Publication:
    """Make a run official, if its accounts close and what it rests on is still in force.

    Quarters are published in order. To replace a published quarter or scenario, give the reason as `revise`. With
    `strict`, a run that has warnings is refused.
    """
    with connect(db, "write") as database, database.transaction():
        run = stored_run(database, run_id)
        if run.vintage:
            raise InputError(f"Run {run_id} is published already, as vintage {run.vintage}. A run is published once.")
        earlier = _estimate_replaced(database, run) if run.kind == "estimate" else _projection_replaced(database, run)
        if earlier and not (revise and revise.strip()):
            raise InputError(
                f"{run.period} is published already, by run {earlier}, and published figures are final. To revise "
                "them, "
                'add --revise "THE REASON".'
            )
        if revise is not None and not earlier:
            raise InputError(f"Nothing that run {run_id} would replace is published. Leave out --revise.")
        _refuse_unsound(database, run, strict)
        notes = _notes(database, run, earlier)
        vintage = database.value("select coalesce(max(vintage), 0) + 1 from store.publications")
        database.execute("insert into store.publications values (?, ?, ?, ?)", vintage, run_id, utc_now(), revise)
        return Publication(vintage, stored_run(database, run_id), earlier, notes)


def _estimate_replaced(database: Database, run: Run) -> int | None:
    published = dict(database.rows("select period, run_id from staging.official_estimates"))
    territories = database.row(*query("publishing/other_territories", run_id=run.run_id))
    if territories:
        raise InputError(
            f"The published series is of {territories[0]}, and run {run.run_id} is of {territories[1]}. A warehouse "
            "publishes one territory's quarters."
        )
    if published and run.period not in published:
        wanted = Quarter.parse(max(published)).next
        if run.period != str(wanted):
            raise InputError(
                f"The published series runs from {min(published)} to {max(published)}, and has no gaps. The next "
                f"quarter to publish is {wanted}, not {run.period}."
            )
    return published.get(run.period)


def _projection_replaced(database: Database, run: Run) -> int | None:
    edition = database.rows(*query("publishing/edition", run_id=run.run_id))
    base_year = int(run.period[:4])
    if edition and edition[0][0] > base_year:
        raise InputError(f"The edition of {run.method} from {edition[0][0]} is published, and this run's is earlier.")
    return next((earlier for year, scenario, earlier in edition if (year, scenario) == (base_year, run.scenario)), None)


def _refuse_unsound(database: Database, run: Run, strict: bool) -> None:
    gaps = {fault: database.value(*query(name, run_id=run.run_id)) or 0 for fault, name in _GAPS.items()}
    faults = [fault for fault, gap in gaps.items() if not gap < TOLERANCE]
    withdrawn = database.values(
        "select load_id from store.loads semi join raw.withdrawals using (load_id) where run_id = ? order by all",
        run.run_id,
    )
    if withdrawn:
        faults.append(f"it saw load(s) {', '.join(map(str, withdrawn))}, which are withdrawn")
    opening = database.row(*query("publishing/opening_run", run_id=run.run_id))
    if opening and not opening[1]:
        faults.append(
            f"it starts from run {opening[0]}, which {'has been revised' if opening[2] else 'is not published'}"
        )
    if faults:
        raise DataError(f"Run {run.run_id} cannot be published: {'; '.join(faults)}. Make the run again.")
    if strict and run.warnings:
        raise DataError("\n  ".join([f"Run {run.run_id} has warnings, and --strict was given:", *run.warnings]))


def _notes(database: Database, run: Run, earlier: int | None) -> tuple[str, ...]:
    later = database.values(
        "select file_name from staging.loads where load_id not in (select load_id from store.loads where run_id = ?) "
        "order by load_id",
        run.run_id,
    )
    notes = [f"It did not see {len(later)} later load(s), the first of them {later[0]}."] if later else []
    if (
        earlier
        and run.kind == "estimate"
        and database.value("select max(period) > ? from staging.official_estimates", run.period)
    ):
        notes.append(
            "Later quarters keep their figures. In published.accounts, the adjustments after it take up the change."
        )
    return (*notes, *["Its data is synthetic."] * run.is_synthetic)
