"""Replacing the rows of PostgreSQL tables.

The tables are never dropped, renamed or truncated. So the views, grants and indexes on them stay, no reader waits for a
lock, and each query sees one release.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import psycopg
from psycopg.conninfo import conninfo_to_dict, make_conninfo
from psycopg.sql import SQL, Composed, Identifier, Literal

from ....warehouse.errors import LockedError
from ....warehouse.star import Column, Table
from ...errors import InputError
from ...session import Progress

REGISTRY = "padron_tables"
CONNECT_SECONDS, BLOCK_BYTES = 15, 1 << 20
TYPES = {
    "BIGINT": SQL("bigint"),
    "BOOLEAN": SQL("boolean"),
    "DATE": SQL("date"),
    "DOUBLE": SQL("double precision"),
    "INTEGER": SQL("integer"),
    "TIMESTAMP": SQL("timestamp"),
    "VARCHAR": SQL("text"),
}
# With a second @, or one after a /, libpq would take part of the password for the host or port, and repeat it.
_URL = re.compile(r"postgres(?:ql)?(?:\+\w+)?://((?:[^@/]*@)?[^@]*)")


@contextmanager
def connection(url: str) -> Iterator[psycopg.Connection]:
    """No message repeats the URL, which may hold a password."""
    found = _URL.fullmatch(url.strip())
    try:
        parameters = conninfo_to_dict(f"postgresql://{found[1]}") if found else None
    except (psycopg.Error, UnicodeError):
        parameters = None
    if parameters is None or not re.fullmatch(r"[\d,]*", str(parameters.get("port", ""))):
        raise InputError(
            "The URL must be like postgresql://USER@HOST:5432/DATABASE. Put the password in PGPASSWORD or ~/.pgpass; "
            "in a URL, its @, /, % and & must be written %40, %2F, %25 and %26."
        )
    parameters = {"connect_timeout": CONNECT_SECONDS, "application_name": "padron"} | parameters
    try:
        with psycopg.connect(make_conninfo("", **parameters), autocommit=True) as server:
            server.execute("set client_encoding = 'UTF8'")
            yield server
    except psycopg.Error as error:
        raise InputError(f"The push failed, and PostgreSQL keeps what it had: {str(error).strip()}") from None


def replace_rows(server: psycopg.Connection, schema: str, files: Mapping[Table, Path], progress: Progress) -> None:
    """`files` are each table's rows as CSV, the dimensions first."""
    with server.transaction():
        if server.execute("select pg_try_advisory_xact_lock(hashtext(%s))", [f"padron {schema}"]).fetchone() != (True,):
            raise LockedError(f"Another push into schema {schema} is under way. Try again when it ends.")
        existing = _claim(server, schema, [table.name for table in files])
        progress(f"Loading {len(files)} tables")
        # Dimensions are emptied last and filled first, in case users have given the facts foreign keys.
        for table in reversed(list(files)):
            _define(server, schema, table, existing.get(table.name))
            server.execute(SQL("delete from {}").format(Identifier(schema, table.name)))
        for table, path in files.items():
            name = Identifier(schema, table.name)
            columns = SQL(", ").join(Identifier(column.name) for column in table.columns)
            statement = SQL("copy {} ({}) from stdin (format csv)").format(name, columns)
            with server.cursor().copy(statement) as copy, path.open("rb") as file:
                while block := file.read(BLOCK_BYTES):
                    copy.write(block)
    progress("Freeing the old rows' space")
    try:
        names = SQL(", ").join(Identifier(schema, table.name) for table in files)
        server.execute(SQL("vacuum (analyze, truncate false, skip_locked) {}").format(names))
    except psycopg.Error as error:
        progress(f"The release is in place, but its tables were not vacuumed: {error}")


def _claim(server: psycopg.Connection, schema: str, names: list[str]) -> dict[str, list[str]]:
    """The columns of each table that exists. One of ours by name that no push made is refused, not emptied."""
    if not server.execute("select from pg_namespace where nspname = %s", [schema]).rowcount:
        server.execute(SQL("create schema {}").format(Identifier(schema)))
    existing = dict(
        server.execute(
            """
            select relname::text, array_agg(attname::text)
            from pg_class inner join pg_namespace on relnamespace = pg_namespace.oid
            left join pg_attribute on attrelid = pg_class.oid and attnum > 0 and not attisdropped
            where nspname = %s group by relname
            """,
            [schema],
        ).fetchall()
    )
    registry = Identifier(schema, REGISTRY)
    if REGISTRY not in existing:
        server.execute(SQL("create table {} (name text primary key)").format(registry))
        server.execute(SQL("comment on table {} is 'One row per table that padron push fills.'").format(registry))
        server.execute(SQL("comment on column {}.name is 'Its name in this schema.'").format(registry))
    ours = {name for (name,) in server.execute(SQL("select name from {}").format(registry))}
    if foreign := sorted((existing.keys() & set(names)) - ours):
        raise InputError(
            f"Schema {schema} has {', '.join(foreign)}, which padron did not make. Name another schema with --schema."
        )
    server.execute(SQL("insert into {} select unnest(%s::text[]) on conflict do nothing").format(registry), [names])
    return existing


def _define(server: psycopg.Connection, schema: str, table: Table, existing: list[str] | None) -> None:
    def definition(column: Column) -> Composed:
        key = SQL(" primary key") if column.name == table.key else SQL("")
        return SQL("{} {}{}").format(Identifier(column.name), TYPES[column.type], key)

    name = Identifier(schema, table.name)
    if existing is None:
        server.execute(SQL("create table {} ({})").format(name, SQL(", ").join(map(definition, table.columns))))
    server.execute(SQL("comment on table {} is {}").format(name, Literal(table.comment)))
    for column in table.columns:
        if existing is not None and column.name not in existing:
            server.execute(SQL("alter table {} add column {}").format(name, definition(column)))
        own = Identifier(schema, table.name, column.name)
        server.execute(SQL("comment on column {} is {}").format(own, Literal(column.comment)))
