"""`padron delete`, `compact` and `backup`."""

from pathlib import Path

from ...warehouse import copies
from ...warehouse.database import utc_now
from ...warehouse.runs import delete_run
from ..errors import InputError
from ..running.history import stored_run
from ..session import PathLike, connect, warehouse_path


def delete(*run_ids: int, db: PathLike | None = None) -> None:
    """Delete runs that were never published, all of them or none. Their numbers are not used again."""
    if not run_ids:
        raise InputError("Name the run(s) to delete. padron runs lists them.")
    with connect(db, "write") as database, database.transaction():
        for run_id in dict.fromkeys(run_ids):
            if vintage := stored_run(database, run_id).vintage:
                raise InputError(f"Run {run_id} was published, as vintage {vintage}, and cannot be deleted.")
            heirs = database.values(
                "select run_id from store.runs where ? in (opening_run, (settings ->> "
                "'$.immigration.rest.run')::integer) "
                "and not list_contains(?, run_id) order by all",
                run_id,
                list(run_ids),
            )
            if heirs:
                raise InputError(f"Run {heirs[0]} was computed from run {run_id}. Delete both, or keep both.")
            delete_run(database, run_id)


def compact(*, db: PathLike | None = None) -> tuple[int, int]:
    """Write the warehouse anew without its free space. Returns its size in bytes before and after."""
    path = warehouse_path(db)
    with connect(db, "write") as database:
        return copies.compact(database, path)


def backup(out: PathLike | None = None, *, db: PathLike | None = None) -> Path:
    """Copy the warehouse to a new file, or into a folder under a name with the time. By default, that is its own."""
    path = warehouse_path(db)
    target = Path(out) if out else path.parent
    if target.is_dir():
        target /= f"{path.stem}-{utc_now():%Y%m%d-%H%M%S}{path.suffix}"
    if target.exists():
        raise InputError(f"{target} exists already. Name a new file.")
    copies.back_up(path, target)
    return target
