"""Choosing a file's reader by its content, whatever its name."""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from tempfile import mkdtemp

from ...errors import InputError
from . import archives, limits
from .delimited import DelimitedTable, first_lines
from .laid_out import LaidOutTable
from .layouts import Layout, ine_layout
from .parquet import ParquetTable
from .pc_axis import is_pc_axis, read_pc_axis
from .table import TOP_ROWS, Table
from .tempus import read_tempus
from .text import TextFile, open_bytes
from .workbook import read_workbook

GZIP, ZIP, OLD_EXCEL, PARQUET = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"


@dataclass(frozen=True)
class Unpacked:
    """A file that is not compressed."""

    path: Path
    name: str
    """The user's file, and the member of it, for messages."""
    scratch: Path
    """A folder of its own for copies."""
    sheet: str | None = None

    def checksum(self) -> str:
        with open_bytes(self.path) as file:
            return hashlib.file_digest(file, "sha256").hexdigest()  # pyright: ignore[reportArgumentType]


def unpack(path: Path, scratch: Path, part: str | None = None) -> Unpacked:
    """`part` names a member of a zip with several, or else a sheet."""
    name, head, folder = str(path), _head(path), Path(mkdtemp(dir=scratch))
    target = folder / "unpacked"
    if head.startswith(GZIP):
        archives.unpack_gzip(path, name, target)
    elif head.startswith(ZIP) and not archives.is_workbook(path, name):
        member = archives.unpack_zip(path, name, target, part, _is_fixed_microdata)
        name, part = f"{name} ({member})", None if part and member.endswith(part) else part
    else:
        target = path
    limits.check_bytes(name, target.stat().st_size, limits.STREAMED_BYTES)
    return Unpacked(target, name, folder, part)


def open_table(file: Unpacked, kind: str, encoding: str | None = None, layout: Layout | None = None) -> Table:
    path, name, head = file.path, file.name, _head(file.path)
    if head.startswith(GZIP) or (head.startswith(ZIP) and not archives.is_workbook(path, name)):
        raise InputError(f"{name} is an archive inside an archive. Unpack the outer one first.")
    is_workbook = head.startswith((ZIP, OLD_EXCEL))
    if file.sheet and not is_workbook:
        raise InputError(f"{name} has no sheet or member {file.sheet!r}. Leave out --part.")
    if (is_workbook or head.startswith(PARQUET)) and (layout or encoding):
        raise InputError(f"{name} is not a text file. Leave out --layout and --encoding.")
    if is_workbook:
        return read_workbook(path, name, file.sheet)
    if head.startswith(PARQUET):
        return ParquetTable(path, name)
    start = head.replace(b"\0", b"").decode("ascii", errors="ignore")
    if is_pc_axis(start) and not layout:
        return read_pc_axis(path, name, encoding)
    text = TextFile.detect(path, name, encoding)
    if layout:
        return LaidOutTable(text, layout, file.scratch)
    if start.lstrip().lower().startswith(("<!doctype", "<html", "<?xml", "%pdf")):
        raise InputError(f"{name} is a web page, XML or PDF. Download or save the table as CSV, xlsx or PC-Axis.")
    if "".join(start.split()).startswith(("[{", '{"', "[]")):
        return read_tempus(text)
    return _text_table(text, kind, file.scratch)


def _text_table(text: TextFile, kind: str, scratch: Path) -> Table:
    known = ine_layout(first_lines(text))
    if known and known.kind != kind:
        raise InputError(f"{text.name} holds {known.name}. Load it as {known.kind}, not {kind}.")
    return LaidOutTable(text, known, scratch) if known else DelimitedTable(text, scratch)


def _head(path: Path) -> bytes:
    with open_bytes(path) as file:
        return file.read(512)


def _is_fixed_microdata(head: bytes) -> bool:
    known = ine_layout(head.decode("latin-1").splitlines()[:TOP_ROWS][:-1])
    return known is not None and not known.delimiter
