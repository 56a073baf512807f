"""Reading a file that a projection's settings name."""

import hashlib
from pathlib import Path

from ...warehouse.database import Database
from ..errors import InputError
from ..loading.kinds import Kind
from ..loading.records import read_records
from ..loading.territory import guide_to
from ..loading.validation import validate
from ..reading.formats.opening import open_table, unpack
from ..reading.options import LoadOptions
from ..session import scratch_folder

NO_OPTIONS = "Such options are for padron load alone, so write this file in the tidy form, with dates like 2012-09-01."


def read_incoming(database: Database, kind: Kind, path: Path, default_region: str | None = None) -> list[str]:
    """Fill the temporary table `incoming` with the file's rows, checked. Returns the reader's notes."""
    try:
        with scratch_folder() as scratch:
            table = open_table(unpack(path, Path(scratch)), kind.name)
            read_records(database, kind, table, guide_to(database, LoadOptions(), Path(scratch)))
            if default_region:
                database.execute("update incoming set region = ? where region is null", default_region)
            validate(database, kind, table)
    except InputError as error:
        raise (InputError(f"{error} {NO_OPTIONS}") if " --" in str(error) else error) from None
    return table.notes


def describe_file(path: Path) -> str:
    return f"{path.name} (SHA-256 {hashlib.sha256(path.read_bytes()).hexdigest()[:12]})"
