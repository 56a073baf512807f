"""What every command shares: which warehouse it works on, and how it tells of its progress."""

import os
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path
from tempfile import TemporaryDirectory

from ..warehouse.database import Database
from ..warehouse.errors import WarehouseError
from ..warehouse.file import Mode, open_warehouse
from .settings.presets import default_settings

PathLike = str | os.PathLike[str]

Progress = Callable[[str], None]
"""Called with a few words as each long step begins."""


def silent(step: str) -> None:
    """Progress that goes nowhere."""


def warehouse_path(db: PathLike | None) -> Path:
    """The given file, else `$PADRON_DB`, else `padron.duckdb`."""
    return Path(db or os.environ.get("PADRON_DB") or "padron.duckdb").expanduser()


def scratch_folder() -> TemporaryDirectory[str]:
    try:
        return TemporaryDirectory()
    except OSError as error:
        raise WarehouseError(
            f"No temporary folder can be made: {error}. If the disk is full, free some space."
        ) from None


def connect(db: PathLike | None, mode: Mode) -> AbstractContextManager[Database]:
    return open_warehouse(warehouse_path(db), mode, default_settings())
