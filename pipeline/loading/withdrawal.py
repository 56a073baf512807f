"""`padron loads` and `padron withdraw`."""

from dataclasses import replace

from ...warehouse.database import Database
from ...warehouse.loads import withdraw_load
from ..errors import InputError
from ..session import PathLike, Progress, connect, silent
from .derived import refresh_derived
from .storing import Load, stored_loads
from .validation import stranded_regions


def loads(*, db: PathLike | None = None) -> list[Load]:
    """Every load, withdrawn or not, in order."""
    with connect(db, "read") as database:
        return stored_loads(database)


def withdraw(load_id: int, *, reason: str = "", db: PathLike | None = None, progress: Progress = silent) -> list[Load]:
    """Take a load out of force, so that what it superseded counts again. Its rows stay, for the runs that saw it.

    Returns that load, and then those of any tables that are derived anew without it.
    """
    with connect(db, "write") as database, database.transaction():
        found = stored_loads(database, load_id) if 0 < load_id < 2**31 else []
        if not found or found[0].is_withdrawn:
            raise InputError(
                f"Load {load_id} {'is withdrawn already' if found else 'does not exist'}. padron loads lists them."
            )
        if sources := database.value("select derived_from from raw.loads where load_id = ?", load_id):
            raise InputError(
                f"Load {load_id} is derived from load(s) {', '.join(map(str, sources))}. Withdraw one of those instead."
            )
        withdraw_load(database, load_id, reason)
        if found[0].kind == "regions" and (stranded := stranded_regions(database, "staging.regions")):
            raise InputError(
                f"Without load {load_id}, {len(stranded)} region(s) with loaded data would not exist, such as "
                f"{', '.join(stranded[:5])}. Withdraw their data first."
            )
        withdrawn = replace(found[0], is_withdrawn=True, notes=tuple(_runs_note(database, load_id)))
        return refresh_derived(database, [withdrawn], progress)


def _runs_note(database: Database, load_id: int) -> list[str]:
    runs = database.values("select run_id from store.loads where load_id = ? order by all", load_id)
    return [f"Run(s) {', '.join(map(str, runs))} saw it, and stay as they are."] * bool(runs)
