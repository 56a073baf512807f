"""Text files, whatever their encoding and line endings."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Self

from ...errors import InputError

CHUNK = 1 << 22
FALLBACK_ENCODING = "cp1252"

_UTF8_LETTER = re.compile(rb"[\xc3][\x80-\xbf]")
_ONLY_SPACES = re.compile(r"(?m)^[ \t\x1a]+$")


@contextmanager
def open_bytes(path: Path) -> Iterator[IO[bytes]]:
    try:
        with path.open("rb") as file:
            yield file
    except FileNotFoundError:
        raise InputError(f"There is no file {path}.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror or error}.") from None


@dataclass(frozen=True)
class TextFile:
    path: Path
    name: str
    """The file, for messages."""
    encoding: str
    is_plain: bool = False
    """Whether DuckDB can read it as it is: UTF-8, with one kind of line end and no line of only spaces."""
    is_guessed: bool = False

    @classmethod
    def detect(cls, path: Path, name: str = "", encoding: str | None = None) -> Self:
        """UTF-16 where the first bytes show it, else UTF-8 where the whole file is valid, else Windows-1252."""
        name = name or str(path)
        if encoding:
            return cls(path, name, "utf-8-sig" if codecs.lookup(encoding).name == "utf-8" else encoding)
        with open_bytes(path) as file:
            chunk = file.read(CHUNK) + file.readline(CHUNK)
            if chunk.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
                return cls(path, name, "utf-16")
            if chunk[:4].count(0) == 2:
                return cls(path, name, "utf-16-be" if chunk[0] == 0 else "utf-16-le")
            is_plain, has_returns, has_utf8 = not chunk.startswith(codecs.BOM_UTF8), b"\r" in chunk, False
            decoder = codecs.getincrementaldecoder("utf-8")()
            while chunk:
                if not chunk.isascii():
                    has_utf8 = has_utf8 or _UTF8_LETTER.search(chunk) is not None
                    try:
                        decoder.decode(chunk, final=len(chunk) < CHUNK)
                    except UnicodeDecodeError as error:
                        if has_utf8:
                            context = error.object[max(error.start - 15, 0) : error.start + 15].decode(errors="replace")
                            raise InputError(
                                f"{name} is UTF-8 in part, but not in {context!r}. Mend that and save it as UTF-8, or "
                                "name its encoding with --encoding."
                            ) from None
                        return cls(path, name, FALLBACK_ENCODING, is_guessed=True)
                is_plain = is_plain and _has_plain_lines(chunk, has_returns)
                chunk = file.read(CHUNK) + file.readline(CHUNK)
        return cls(path, name, "utf-8-sig", is_plain)

    @contextmanager
    def open(self) -> Iterator[IO[str]]:
        try:
            with self.path.open(encoding=self.encoding) as text:
                yield text
        except UnicodeError:
            known = "UTF-8, UTF-16 or Windows-1252" if self.is_guessed else self.encoding.removesuffix("-sig")
            raise InputError(
                f"{self.name} is not text in {known}. Save it as UTF-8, or name its encoding with --encoding."
            ) from None

    def read(self) -> str:
        with self.open() as text:
            return text.read()

    def copy_as_utf8(self, target: Path, skipped_lines: int = 0) -> None:
        """Write it with plain newlines, and with lines of only spaces left empty."""
        with self.open() as source, target.open("w", encoding="utf-8", newline="\n") as copy:
            for _ in range(skipped_lines):
                source.readline()
            while chunk := source.read(CHUNK) + source.readline(CHUNK):
                copy.write(_ONLY_SPACES.sub("", chunk))

    @property
    def notes(self) -> list[str]:
        return ["It is not UTF-8, and was read as Windows-1252. For another, add --encoding."] * self.is_guessed


def _has_plain_lines(chunk: bytes, has_returns: bool) -> bool:
    if has_returns and not chunk.count(b"\r") == chunk.count(b"\r\n") == chunk.count(b"\n"):
        return False
    starts_with_space = any(
        space in chunk and (chunk.startswith(space) or b"\n" + space in chunk) for space in (b" ", b"\t", b"\x1a")
    )
    return not starts_with_space and (has_returns or b"\r" not in chunk)


def read_text(path: Path) -> str:
    return TextFile.detect(path).read()
