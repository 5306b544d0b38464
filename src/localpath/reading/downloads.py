"""A dataset's file, from a mirror folder or from its URL."""

import gzip
import logging
import re
import shutil
import time
import zlib
from collections.abc import Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, BinaryIO
from urllib.parse import unquote, urlsplit

from localpath.errors import LocalpathError
from localpath.files import atomic_write, sha256

log = logging.getLogger(__name__)

MAX_DOWNLOAD_BYTES = 4 * 2**30
_WEB_PAGE = rb"(?is)[^<\w]*(<[?!][^>]*>\s*)*<(!doctype html|html|head|body)\b"


class _PassingError(LocalpathError):
    """A fault that another try may not meet."""


def file_name(url: str) -> str:
    """The name that a URL's file goes by, in a mirror and once it is downloaded."""
    name = unquote(urlsplit(url).path).rpartition("/")[2]
    return re.sub(r"[^\w.+-]", "_", name).lstrip(".") or "download"


def is_web_page(path: Path) -> bool:
    with path.open("rb") as file:
        return re.match(_WEB_PAGE, file.read(4096)) is not None


def unreachable(urls: Collection[str], timeout: float) -> dict[str, str]:
    """The URLs whose host takes no connection, each with the reason.

    Each address of a host gets the whole time-out, as in a download. Any answer is a sign of life,
    a proxy's refusal included, and the download will then say what it was.
    """
    by_host = {urlsplit(url)[:2]: url for url in urls}

    def knock(url: str) -> str | None:
        import requests
        from urllib3.exceptions import ConnectTimeoutError

        try:
            requests.head(url, timeout=(timeout, min(timeout, 5)))
        except requests.RequestException as error:
            # A refused connection and an unknown name are kinds of ConnectTimeoutError too.
            if any(isinstance(cause, ConnectTimeoutError) for cause in _causes(error)):
                return _reason(error)
        return None

    pool = ThreadPoolExecutor()
    reasons = dict(zip(by_host, pool.map(knock, by_host.values())))
    return {url: reason for url in urls if (reason := reasons[urlsplit(url)[:2]])}


def fetch(
    url: str, checksum: str | None, mirrored: Sequence[Path], target: Path,
    timeout: float, retries: int,
) -> None:  # fmt: skip
    """Write the file to `target`, whole or not at all. `mirrored` lists where it may already be."""
    copy = next((path for path in mirrored if path.is_file()), None)
    with atomic_write(target) as partial:
        if copy:
            shutil.copyfile(copy, partial)
        elif _download(url, partial, timeout, retries):
            # A server may call a .gz file's own compression the encoding of the transfer.
            as_sent = sha256(partial) == checksum.lower() if checksum else url.endswith("gz")
            if not as_sent:
                _unzip(url, partial)
        if is_web_page(partial):
            raise LocalpathError(
                f"{copy or url} is a web page, and not the file. Give the address of the raw file, "
                f"or save it as {mirrored[-1] if mirrored else 'a file in a mirror'}."
            )
        found = sha256(partial)
        if checksum and found != checksum.lower():
            raise LocalpathError(
                f"wrong checksum: {copy or url} has SHA-256 {found}, not {checksum}"
            )
    log.info("took %s, with SHA-256 %s", copy or url, found)


def _download(url: str, path: Path, timeout: float, retries: int) -> bool:
    """Store the bytes as they are sent, and return whether the server calls them gzip."""
    for attempt in range(retries):
        try:
            return _receive(url, path, timeout)
        except _PassingError as error:
            log.info("%s; trying again", error)
            time.sleep(min(0.5 * 2**attempt, 10))
    return _receive(url, path, timeout)


def _receive(url: str, path: Path, timeout: float) -> bool:
    import requests
    from urllib3.exceptions import HTTPError, ReadTimeoutError

    plain = {"Accept-Encoding": "identity"}
    try:
        with requests.get(url, headers=plain, timeout=timeout, stream=True) as response:
            if (status := response.status_code) >= 300:
                kind = _PassingError if status >= 500 or status in (408, 429) else LocalpathError
                raise kind(f"cannot download {url}: the answer was {status} {response.reason}")
            _check_size(url, response.raw.length_remaining or 0)
            with path.open("wb") as file:
                _copy(url, response.raw, file)
            return "gzip" in response.headers.get("Content-Encoding", "").lower()
    except requests.RequestException as error:
        kind = LocalpathError if "Tunnel connection failed: 4" in str(error) else _PassingError
        raise kind(f"cannot download {url}: {_reason(error)}") from None
    except ReadTimeoutError:
        raise _PassingError(f"the download of {url} stalled for {timeout:g} s") from None
    except HTTPError:
        raise _PassingError(f"the download of {url} was cut off") from None


def _unzip(url: str, path: Path) -> None:
    with atomic_write(path) as plain, gzip.open(path) as packed, plain.open("wb") as file:
        try:
            _copy(url, packed, file)
        except (EOFError, gzip.BadGzipFile, zlib.error):
            raise LocalpathError(f"{url} was sent as gzip, and is cut off or damaged") from None


def _copy(url: str, stream: Any, file: BinaryIO) -> None:
    while piece := stream.read(2**20):
        file.write(piece)
        _check_size(url, file.tell())


def _check_size(url: str, size: int) -> None:
    if size > MAX_DOWNLOAD_BYTES:
        raise LocalpathError(f"{url} is over the limit of {MAX_DOWNLOAD_BYTES:,} bytes")


def _causes(error: BaseException) -> list[BaseException]:
    """The error, and those that led to it."""
    inner = error.__cause__ or error.__context__
    return [error, *(_causes(inner) if inner else ())]


def _reason(error: BaseException) -> str:
    root = _causes(error)[-1]
    proxy = any(type(cause).__name__ == "ProxyError" for cause in _causes(error))
    return "the proxy: " * proxy + (getattr(root, "strerror", None) or str(root))
