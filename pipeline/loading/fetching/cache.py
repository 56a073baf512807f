"""The folder of downloads. Beside each file is a record of where and when it came from, and its checksum."""

import hashlib
import json
import os
from dataclasses import dataclass
from pathlib import Path

from ....warehouse.database import utc_now
from ...errors import InputError
from .service import RefusedError, Service


@dataclass(frozen=True)
class Download:
    path: Path
    address: str


def cached_or_downloaded(service: Service, folder: Path, table: str, forms: tuple[str, ...], refresh: bool) -> Download:
    """The table in the first of the forms that the service gives."""
    record = folder / f"{table}.source.json"
    if not refresh and (found := _cached(service, record, table, forms)):
        return found
    reasons, partial = [], folder / f"{table}.{os.getpid()}.part"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for form in forms:
            path, address = folder / f"{table}.{form}", service.address(table, form)
            service.progress(f"Downloading {address}")
            try:
                service.download(address, partial)
            except RefusedError as reason:
                reasons.append(f"{address}: {reason}")
                service.progress(f"Refused: {reason}")
                continue
            partial.replace(path)
            source = {"address": address, "sha256": _checksum(path), "fetched_at": utc_now().isoformat()}
            record.write_text(json.dumps(source, indent=2), encoding="utf-8")
            return Download(path, address)
    except OSError as error:
        raise InputError(f"{folder} cannot be written: {error.strerror}. Name another folder with --cache.") from None
    finally:
        if partial.is_file():
            partial.unlink()
    raise InputError(f"INE did not give table {table} ({'; '.join(reasons)}). Check its number on INE's site.")


def _cached(service: Service, record: Path, table: str, forms: tuple[str, ...]) -> Download | None:
    try:
        source = json.loads(record.read_text(encoding="utf-8"))
        form = next(form for form in forms if service.address(table, form) == source["address"])
        path = record.with_name(f"{table}.{form}")
        if _checksum(path) == source["sha256"]:
            service.progress(f"Using {path}, downloaded on {source['fetched_at'][:10]}. For a new copy, add --refresh")
            return Download(path, source["address"])
        service.progress(f"{path} has changed since it was downloaded")
    except (OSError, ValueError, KeyError, TypeError, StopIteration):
        pass  # No usable copy.
    return None


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
