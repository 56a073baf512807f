"""The largest files that are read. Each limit is far above any real table, and is checked before the work begins."""

from ...errors import InputError

STREAMED_BYTES = 100 * 10**9
"""Of text or Parquet, once unpacked."""
IN_MEMORY_BYTES = 10**9
"""Of a workbook once unpacked, or of PC-Axis or JSON."""
DOWNLOAD_BYTES = 5 * 10**9
CELLS = 50 * 10**6
"""In a sheet or a statistical table. A list of records may have any number."""
COLUMNS = 20_000
EXPANSION = 300
"""How many times its own size a compressed file may become. INE's records give about 10."""
SMALL_BYTES = 50 * 10**6
"""Any compressed file may become this large."""


def check_bytes(name: object, size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            f"{name} holds {size:,} bytes, and the limit for its format is {limit:,}. Load it in parts, such as years."
        )


def check_cells(name: object, rows: int, columns: int) -> None:
    if rows * columns > CELLS or columns > COLUMNS:
        raise InputError(
            f"{name} has {rows:,} rows by {columns:,} columns, and the limits are {CELLS:,} cells and {COLUMNS:,} "
            "columns. Remove any stray cell far from the table, or load it in parts, such as years."
        )


def check_expansion(name: object, packed: int, unpacked: int, limit: int) -> None:
    if unpacked > max(SMALL_BYTES, EXPANSION * packed):
        raise InputError(
            f"{name} unpacks to over {EXPANSION} times its size, which is the limit. If you trust it, unpack it "
            "yourself."
        )
    check_bytes(name, unpacked, limit)
