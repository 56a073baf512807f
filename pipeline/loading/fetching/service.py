"""INE's web service, which refuses with a reply that looks like success."""

import json
import time
from dataclasses import dataclass
from http.client import HTTPException
from pathlib import Path
from typing import IO
from urllib.error import HTTPError
from urllib.request import HTTPRedirectHandler, Request, build_opener

from ....warehouse.database import product_version
from ...errors import InputError
from ...reading.formats import limits
from ...reading.vocabulary.words import plain
from ...session import Progress

ADDRESSES = {
    "csv": ("https://www.ine.es", "/jaxiT3/files/t/es/csv_bdsc/{}.csv?nocab=1"),
    "json": ("https://servicios.ine.es", "/wstempus/js/ES/DATOS_TABLA/{}?tip=AM"),
}
FIRST_WAIT_SECONDS, LONGEST_WAIT_SECONDS = 2.0, 120.0
PATIENCE = 60
"""A download may take this many times the timeout, which a reply that only trickles would never reach."""
CHUNK = 1 << 16
REPORTED_BYTES = 10 * 10**6
PASSING_STATUSES = (408, 429)


class RefusedError(Exception):
    """This address will not give the table."""


class _NotYetError(Exception):
    """It may on another try."""


class _SafeRedirects(HTTPRedirectHandler):
    def redirect_request(
        self, req: Request, fp: IO[bytes], code: int, msg: str, headers: object, newurl: str
    ) -> Request | None:
        if not newurl.startswith(("https://", f"{req.type}://")):
            raise RefusedError(f"it redirects to {newurl[:100]}, which is less secure")
        return super().redirect_request(req, fp, code, msg, headers, newurl)  # pyright: ignore[reportArgumentType]


@dataclass(frozen=True)
class Service:
    server: str | None
    """A mirror with the same paths as both of INE's hosts."""
    timeout: float
    retries: int
    progress: Progress

    def address(self, table: str, form: str) -> str:
        host, path = ADDRESSES[form]
        return (self.server or host).rstrip("/") + path.format(table)

    def download(self, address: str, target: Path) -> None:
        """Raises `RefusedError` where another address may serve, and `InputError` where the tries run out."""
        for attempt in range(self.retries + 1):
            try:
                return self._download_once(address, target)
            except _NotYetError as reason:
                if attempt == self.retries:
                    raise InputError(
                        f"{address} did not give the table in {attempt + 1} tries: {reason}. Try later, raise "
                        "--retries "
                        "or --timeout, or download the table in a browser and use padron load."
                    ) from None
                wait = min(FIRST_WAIT_SECONDS * 2**attempt, LONGEST_WAIT_SECONDS)
                self.progress(f"No table yet: {reason}. Trying again in {wait:g} s")
                time.sleep(wait)
        return None

    def _download_once(self, address: str, target: Path) -> None:
        request = Request(address, headers={"User-Agent": f"padron/{product_version()}"})
        with target.open("wb") as file:
            try:
                with build_opener(_SafeRedirects).open(request, timeout=self.timeout) as reply:
                    expected = reply.headers.get("Content-Length", "")
                    self._copy(reply, file, address, int(expected) if expected.isdecimal() else None)
            except HTTPError as error:
                error.close()
                is_passing = error.code >= 500 or error.code in PASSING_STATUSES
                raise (_NotYetError if is_passing else RefusedError)(f"HTTP {error.code}") from None
            except (OSError, HTTPException) as error:
                raise _NotYetError(getattr(error, "reason", None) or str(error) or type(error).__name__) from None
        _check_reply(target)

    def _copy(self, reply: IO[bytes], file: IO[bytes], address: str, expected: int | None) -> None:
        limits.check_bytes(address, expected or 0, limits.DOWNLOAD_BYTES)
        deadline = time.monotonic() + PATIENCE * self.timeout
        while chunk := reply.read1(CHUNK):  # pyright: ignore[reportAttributeAccessIssue]
            file.write(chunk)
            limits.check_bytes(address, file.tell(), limits.DOWNLOAD_BYTES)
            if time.monotonic() > deadline:
                raise _NotYetError("the download is too slow")
            if file.tell() % REPORTED_BYTES < len(chunk):
                self.progress(f"  {file.tell() // 10**6} MB{f' of {expected // 10**6}' if expected else ''}")
        if expected is not None and file.tell() < expected:
            raise _NotYetError("the reply was cut short")


def _check_reply(path: Path) -> None:
    with path.open("rb") as file:
        head = file.read(CHUNK).removeprefix(b"\xef\xbb\xbf").strip()
    if not head:
        raise _NotYetError("the reply was empty")
    if head.startswith(b"<") or head in (b"[]", b"null"):
        raise RefusedError("the reply is a web page" if head.startswith(b"<") else "the reply has no series")
    try:
        content = json.loads(head.decode(errors="replace")) if head.startswith(b"{") else None
    except (ValueError, RecursionError):
        return
    if isinstance(content, dict) and "status" in content:
        status = str(content["status"])[:200]
        raise (_NotYetError if "en proceso" in plain(status) else RefusedError)(f"INE says {status!r}")
