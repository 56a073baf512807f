"""Numbered copies of the star schema that never change, and a pointer to the latest.

A file that is replaced stays stale in the processes that have it open, and Windows cannot replace it at all. So each
copy has a new name, and only the small pointer is ever replaced.
"""

import json
import os
import re
import shutil
import stat
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any
from uuid import uuid4

from .attaching import STORAGE_VERSION
from .database import Database, product_version, utc_now
from .errors import LockedError
from .literals import literal
from .star import SCHEMA, Table

POINTER, MANIFEST = "latest.json", "manifest.json"
ATTEMPTS, PAUSE_SECONDS = 100, 0.05

Manifest = dict[str, Any]


def write_snapshot(
    database: Database, tables: Sequence[Table], folder: Path, progress: Callable[[str], None]
) -> tuple[Manifest, bool]:
    """The latest snapshot, and whether it is new: one with the same content is not written again."""
    content, vintage, has_drafts = database.rows(
        """
        select
            sha256(list(runs order by run_id)::varchar || (select fingerprint from meta.build)),
            max(vintage), bool_or(status != 'official')
        from star.dim_run as runs
        """
    )[0]
    folder.mkdir(parents=True, exist_ok=True)
    number = max(
        (int(found[1]) for path in folder.iterdir() if (found := re.fullmatch(r"v(\d{4,})", path.name))), default=0
    )
    manifest = _whole_manifest(folder, number)
    is_new = manifest is None or manifest.get("content_hash") != content
    if manifest is None or is_new:
        name = f"v{number + 1:04}"
        manifest = {
            "version": number + 1,
            "duckdb": f"{name}/padron_{name}.duckdb",
            "parquet": f"{name}/parquet",
            "vintage": vintage,
            "has_drafts": has_drafts,
            "created_at": f"{utc_now().isoformat()}Z",
            "product_version": product_version(),
            "content_hash": content,
        }
        _write_version(database, tables, folder / name, manifest, progress)
    _point(folder, manifest)
    return manifest, is_new


def _whole_manifest(folder: Path, number: int) -> Manifest | None:
    try:
        manifest = json.loads((folder / f"v{number:04}" / MANIFEST).read_bytes())
        files = [manifest["duckdb"], *(f"{manifest['parquet']}/{name}.parquet" for name in manifest["rows"])]
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return None
    return manifest if all((folder / file).exists() for file in files) else None


def _write_version(
    database: Database, tables: Sequence[Table], target: Path, manifest: Manifest, progress: Callable[[str], None]
) -> None:
    """Under a hidden name until it is whole."""
    draft = target.absolute().with_name(f".{target.name}-{uuid4().hex}")
    (draft / "parquet").mkdir(parents=True)
    try:
        file = literal(str(draft / Path(manifest["duckdb"]).name))
        database.execute(f"attach {file} as snapshot (type duckdb, storage_version {literal(STORAGE_VERSION)})")
        database.execute(f"create schema snapshot.{SCHEMA}")
        progress(f"Writing {len(tables)} tables")
        manifest["rows"] = {table.name: _copy(database, table, draft / "parquet") for table in tables}
        database.execute("checkpoint snapshot; detach snapshot")
        (draft / MANIFEST).write_text(json.dumps(manifest, indent=2), encoding="utf-8")
        files = [path for path in draft.rglob("*") if path.is_file()]
        for path in files:
            _flush(path)
        for path in files:
            path.chmod(path.stat().st_mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
        try:
            draft.rename(target)
        except OSError:
            if target.exists():
                raise LockedError(f"Another process wrote {target} meanwhile. Try again.") from None
            raise
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _copy(database: Database, table: Table, parquet: Path) -> int:
    name = f"snapshot.{SCHEMA}.{table.name}"
    rows = database.value(f"create table {name} as {table.query}")
    database.execute(f"comment on table {name} is {literal(table.comment)}")
    for column in table.columns:
        database.execute(f'comment on column {name}."{column.name}" is {literal(column.comment)}')
    comments = json.dumps({column.name: column.comment for column in table.columns})
    database.execute(
        f"copy {name} to {literal(str(parquet / f'{table.name}.parquet'))} "
        f"(kv_metadata {{comment: {literal(table.comment)}, column_comments: {literal(comments)}}})"
    )
    return rows


def _point(folder: Path, manifest: Manifest) -> None:
    draft = folder / f".{POINTER}-{uuid4().hex}"
    try:
        draft.write_text(json.dumps(manifest, indent=2), encoding="utf-8")
        _flush(draft)
        for _ in range(ATTEMPTS):
            try:
                draft.replace(folder / POINTER)
                return
            except PermissionError:  # Windows refuses for as long as a reader has the pointer open.
                time.sleep(PAUSE_SECONDS)
        raise LockedError(
            f"Snapshot {manifest['version']} is written, but {folder / POINTER} cannot be replaced. Close the program "
            "that has it open, and run this again."
        )
    finally:
        draft.unlink(missing_ok=True)


def _flush(path: Path) -> None:
    with path.open("r+b") as file:
        os.fsync(file.fileno())
