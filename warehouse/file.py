"""Opening the warehouse file at this version's format and with this version's views."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from . import migrations, views
from .attaching import attached, log_of, refuse_absent, remove
from .copies import back_up
from .database import Database, utc_now
from .errors import LockedError, WarehouseError
from .kept import Writer
from .serving import is_keeping, serve

Mode = Literal["read", "write", "create"]


@contextmanager
def open_warehouse(path: Path, mode: Mode, default_settings: str) -> Iterator[Database]:
    """The file, attached as `warehouse`. One of an older format is backed up, and then migrated.

    `create` makes it if need be, and it then exists only if the block succeeds. `default_settings` is the JSON that
    the views use where a connection gives none.
    """
    if mode == "create" and not path.exists():
        with _created(path) as database:
            _bring_up_to_date(database, path, default_settings)
            yield from _opened(database, mode)
        return
    refuse_absent(path)
    with attached(path, read_only=mode == "read") as database:
        version = migrations.format_version(database, path)
        if version == migrations.latest_version() and views.are_current(database, default_settings):
            yield from _opened(database, mode)
            return
    if 0 < version < migrations.latest_version():
        back_up(path, path.with_name(f"{path.stem}-format{version}-{utc_now():%Y%m%d-%H%M%S}{path.suffix}"))
    with attached(path, read_only=False) as database:
        _bring_up_to_date(database, path, default_settings)
        if mode != "read":
            yield from _opened(database, mode)
            return
    with attached(path, read_only=True) as database:
        yield database


def _opened(database: Database, mode: Mode) -> Iterator[Database]:
    if mode == "read":
        yield database
        return
    is_keeping()  # A bad value is refused before the work, and not after it.
    writer = Writer(database.connection, database.path)
    # A command commits twice, its work and then its kept rows. Merging the log once, at the close, serves both.
    writer.execute("set checkpoint_threshold = '1TB'")
    yield writer
    serve(writer)


def _bring_up_to_date(database: Database, path: Path, default_settings: str) -> None:
    with database.transaction():
        migrations.migrate(database, path)
        views.build(database, default_settings)


@contextmanager
def _created(path: Path) -> Iterator[Database]:
    """It is made under another name, whose lock keeps out a second maker. The next one clears what is left."""
    draft = path.with_name(f"{path.name}.new")
    if draft.exists():
        try:
            with attached(draft, read_only=False, shown=path):
                pass
        except LockedError:
            raise
        except WarehouseError:
            pass  # Its maker was killed before it had a header.
    remove(draft)
    with attached(draft, read_only=False, shown=path) as database:
        try:
            yield database
            database.execute("checkpoint")
            if path.exists():
                raise LockedError(f"Another process made the warehouse {path} meanwhile. Try again.")
        except BaseException:
            database.connection.close()
            remove(draft)
            raise
    log_of(path).unlink(missing_ok=True)
    draft.replace(path)
