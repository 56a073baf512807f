"""`padron fetch`: download tables, and then load all of them or none."""

import re
import tomllib
from dataclasses import replace
from pathlib import Path

from ...errors import InputError
from ...reading.options import LoadOptions
from ...session import PathLike, Progress, connect, silent, warehouse_path
from ..command import Request, load_files
from ..kinds import kind_named
from ..storing import Load
from .cache import cached_or_downloaded
from .service import Service

CATALOGUE = tomllib.loads(Path(__file__).with_name("tables.toml").read_text(encoding="utf-8"))
OPTIONS = ("flow", "standard_ages", "mismatch")
"""The keys of a table's entry that are options of its load."""
UNCONFIRMED = " (not confirmed on INE's service: compare its totals with the site's)"


def fetch(
    *tables: str | int,
    kind: str | None = None,
    cache: PathLike | None = None,
    refresh: bool = False,
    server: str | None = None,
    timeout: float = 60,
    retries: int = 5,
    dry_run: bool = False,
    db: PathLike | None = None,
    progress: Progress = silent,
) -> list[Load]:
    """Download INE's tables, by number or as the set `spain` or `spain-2021`, and load those that are new.

    `kind` is needed for a table that is not known. Downloads are kept in `cache`, by default `downloads` beside the
    warehouse, and are used again unless `refresh` is set.
    """
    numbers = list(dict.fromkeys(number for name in map(str, tables) for number in CATALOGUE["sets"].get(name, [name])))
    numbers = _better_first(numbers)
    kinds = [kind_named(_kind_of(number, kind)) for number in numbers]
    if not numbers:
        raise InputError("Name a table by its number, or a set: padron fetch spain.")
    if server and not re.fullmatch(r"https?://[\w.\[\]:-]+(/[\w./~-]*)?", server, re.ASCII):
        raise InputError("--server must be an address like https://mirror.example/ine, with no password or query.")
    if not 0 < timeout <= 3600 or not 0 <= retries <= 100:
        raise InputError("--timeout must be over 0 and up to 3600 seconds, and --retries from 0 to 100.")
    service = Service(server, timeout, retries, progress)
    folder = Path(cache) if cache else warehouse_path(db).parent / "downloads"
    requests = []
    for number, table_kind in zip(numbers, kinds, strict=True):
        known = CATALOGUE["tables"].get(number, {})
        progress(f"Table {number}: {known.get('name', table_kind.name)}{UNCONFIRMED * known.get('unconfirmed', False)}")
        # JSON states its units. The bulk file has no limit of volume, and names origin and destination.
        forms = ("csv", "json") if known and not known.get("has_marks") else ("json", "csv")
        download = cached_or_downloaded(service, folder, number, forms, refresh)
        options = LoadOptions(**{name: known[name] for name in OPTIONS if name in known})
        requests.append(Request(table_kind, download.path, options, download.address, gives_way_to=_better(number)))
    try:
        done = load_files(requests, db, progress, dry_run)
    except InputError as error:
        raise InputError(f"{error} The downloads are in {folder}; padron load takes them, with its options.") from None
    return _with_series_note(done, db) if done and not dry_run else done


def _better(number: str) -> list[str]:
    return CATALOGUE["tables"].get(number, {}).get("gives_way_to", [])


def _better_first(numbers: list[str]) -> list[str]:
    """In the order given, but with each table after those that it gives way to."""
    ordered = (each for number in numbers for each in (*_better(number), number) if each in numbers)
    return list(dict.fromkeys(ordered))


def _kind_of(number: str, kind: str | None) -> str:
    if not re.fullmatch(r"[0-9]{1,9}", number):
        raise InputError(f"{number!r} is not a table's number or a set. The sets are: {', '.join(CATALOGUE['sets'])}.")
    if number in CATALOGUE["others"]:
        raise InputError(f"Table {number} holds {CATALOGUE['others'][number]}.")
    known = CATALOGUE["tables"].get(number, {}).get("kind")
    if known and kind and kind != known:
        raise InputError(f"Table {number} holds {known}, not {kind}. Leave out --kind.")
    if not (known or kind):
        raise InputError(f"It is not known what table {number} holds. Add --kind, like --kind deaths.")
    return known or kind or ""


def _with_series_note(done: list[Load], db: PathLike | None) -> list[Load]:
    with connect(db, "read") as database:
        loaded = {
            Path(name).stem for name in database.values("select file_name from staging.loads where address is not null")
        }
    if not all(loaded.intersection(numbers) for numbers in CATALOGUE["series"].values()):
        return done
    note = (
        f"The warehouse has both of INE's series of migration, {' and '.join(CATALOGUE['series'])}, which are not "
        "comparable. Keep migration.window_years inside one of them, or withdraw the other."
    )
    return [*done[:-1], replace(done[-1], notes=(*done[-1].notes, note))]
