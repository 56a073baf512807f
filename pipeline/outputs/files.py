"""Writing the files that a command makes, so that none is ever seen half written."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

import duckdb

from ..errors import InputError


def write_files(writers: Mapping[Path, Callable[[Path], object]], overwrite: bool) -> None:
    """Each writer is given a hidden name beside its file. The files get their names once all are written."""
    drafts = {path: path.absolute().with_name(f".{uuid4().hex}{path.suffix}") for path in writers}
    path = next(iter(writers))
    try:
        for path in writers:
            if path.is_dir():
                raise InputError(f"{path} is a folder. Name a file.")
            if path.exists() and not overwrite:
                raise InputError(f"{path} exists already. Name another, or add --overwrite.")
        for path, write in writers.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            write(drafts[path])
        for path, draft in drafts.items():
            draft.replace(path)
    except (OSError, duckdb.IOException) as error:
        raise InputError(
            f"{path} cannot be written: {getattr(error, 'strerror', None) or error}. Close any program that has it "
            "open, free some space, or name another place."
        ) from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
