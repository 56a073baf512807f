"""Unpacking gzip and zip into a scratch folder. No name in an archive is ever used as a path."""

import gzip
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from ...errors import InputError
from . import limits
from .text import CHUNK

HEAD_BYTES = 1 << 16
_NOT_DATA = re.compile(
    r"(.*/)?(__macosx/.*|\..*|(leeme|readme)[^/]*)|.*(/|\.(pdf|docx?|odt|html?|md|r|rdata|sas\w*|sav|sps|dta|do|dct))",
    re.IGNORECASE,
)
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, OSError, EOFError, RuntimeError, ValueError)


@contextmanager
def open_zip(path: Path, name: str) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except _DAMAGE as error:
        raise InputError(f"{name} cannot be read as a zip archive or an Excel workbook: {error}.") from None


def is_workbook(path: Path, name: str) -> bool:
    with open_zip(path, name) as archive:
        members = archive.namelist()
    if "content.xml" in members or "xl/workbook.bin" in members:
        raise InputError(f"{name} is a spreadsheet in a format that is not read. Save it as xlsx or CSV.")
    return "xl/workbook.xml" in members


def unpack_gzip(path: Path, name: str, target: Path) -> None:
    packed = path.stat().st_size
    try:
        with gzip.open(path) as source, target.open("wb") as copy:
            while chunk := source.read(CHUNK):
                copy.write(chunk)
                limits.check_expansion(name, packed, copy.tell(), limits.STREAMED_BYTES)
    except _DAMAGE as error:
        raise InputError(f"{name} cannot be read: {error}.") from None


def unpack_zip(path: Path, name: str, target: Path, part: str | None, is_known: Callable[[bytes], bool]) -> str:
    """Write the member called `part`, else the only data file, else the only one that `is_known` by its first bytes."""
    with open_zip(path, name) as archive:
        members = [member for member in archive.infolist() if not _NOT_DATA.fullmatch(member.filename)]
        listed = ", ".join(member.filename for member in members[:20]) or "none"
        if part is not None and len(members) > 1:
            members = [member for member in members if part in (member.filename, PurePosixPath(member.filename).name)]
        elif len(members) > 1:
            members = [member for member in members if is_known(_head(archive, member))] or members
        if len(members) != 1:
            raise InputError(f"{name} does not have just one such data file. It has: {listed}. Choose one with --part.")
        limits.check_expansion(name, path.stat().st_size, members[0].file_size, limits.STREAMED_BYTES)
        with archive.open(members[0]) as source, target.open("wb") as copy:
            while chunk := source.read(CHUNK):
                copy.write(chunk)
    return members[0].filename


def _head(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with archive.open(member) as file:
        return file.read(HEAD_BYTES)
