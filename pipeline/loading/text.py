"""Text files, whatever their encoding and line endings."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Self, cast

from ..errors import InputError

CHUNK = 1 << 22
FALLBACK_ENCODING = "cp1252"


@contextmanager
def open_bytes(path: Path) -> Iterator[IO[bytes]]:
    """The file's content, unzipped if it is gzip."""
    try:
        with path.open("rb") as file:
            yield cast("IO[bytes]", gzip.GzipFile(fileobj=file)) if file.peek(2)[:2] == b"\x1f\x8b" else file
    except FileNotFoundError:
        raise InputError(f"There is no file {path}.") from None
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path} cannot be read: {getattr(error, 'strerror', None) or error}.") from None


@dataclass(frozen=True)
class TextFile:
    path: Path
    encoding: str

    @classmethod
    def detect(cls, path: Path) -> Self:
        """UTF-16 where the first bytes show it, else UTF-8 where the whole file is valid, else Windows-1252."""
        with open_bytes(path) as file:
            chunk = file.read(CHUNK)
            if chunk.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
                return cls(path, "utf-16")
            if chunk[:4].count(0) == 2:
                return cls(path, "utf-16-be" if chunk[0] == 0 else "utf-16-le")
            decoder = codecs.getincrementaldecoder("utf-8")()
            try:
                while chunk:
                    decoder.decode(chunk)
                    chunk = file.read(CHUNK)
                decoder.decode(b"", final=True)
            except UnicodeDecodeError:
                return cls(path, FALLBACK_ENCODING)
        return cls(path, "utf-8-sig")

    @contextmanager
    def open(self) -> Iterator[IO[str]]:
        try:
            with open_bytes(self.path) as file:
                yield io.TextIOWrapper(file, encoding=self.encoding)
        except UnicodeError:
            raise InputError(f"{self.path} is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.") from None

    def copy_as_utf8(self, target: Path) -> None:
        """Write it with plain newlines, and with lines of only spaces left empty. Line numbers stay the same."""
        with self.open() as source, target.open("w", encoding="utf-8", newline="\n") as copy:
            while chunk := source.read(CHUNK) + source.readline():
                copy.write(re.sub(r"(?m)^[ \t\x1a]+$", "", chunk))


def read_text(path: Path) -> str:
    with TextFile.detect(path).open() as text:
        return text.read()
