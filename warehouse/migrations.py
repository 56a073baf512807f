"""The warehouse's numbered format. A file is brought forward by applying the versions that it lacks, in order."""

from pathlib import Path

from .. import sql
from .database import Database, product_version, utc_now
from .errors import WarehouseError


def latest_version() -> int:
    return max(sql.migrations())


def is_ours(database: Database, path: Path) -> bool:
    """False for an empty file. Another program's is refused."""
    tables = database.values(
        "select schema_name || '.' || table_name from duckdb_tables() where database_name = 'warehouse'"
    )
    if tables and "meta.format" not in tables:
        raise WarehouseError(f"{path} is a DuckDB file, but not a padron warehouse. Name another file with --db.")
    return bool(tables)


def format_version(database: Database, path: Path) -> int:
    """The file's format: 0 for an empty one."""
    if not is_ours(database, path):
        return 0
    version, latest = database.value("select max(version) from meta.format"), latest_version()
    if version > latest:
        raise WarehouseError(
            f"{path} has format {version}, and padron {product_version()} reads formats up to {latest}. Upgrade padron."
        )
    return version


def migrate(database: Database, path: Path) -> None:
    """Apply the missing versions, inside the caller's transaction."""
    current = format_version(database, path)
    for version, statements in sql.migrations().items():
        if version > current:
            for statement in statements:
                database.execute(statement)
            database.execute("insert into meta.format values (?, ?, ?)", version, product_version(), utc_now())
