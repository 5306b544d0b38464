"""A dataset's file, from a mirror folder or from its URL."""

import gzip
import logging
import re
import shutil
import time
import zlib
from collections.abc import Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO
from urllib.parse import unquote, urlsplit

from localpath.errors import LocalpathError
from localpath.files import atomic_write, sha256

log = logging.getLogger(__name__)

MAX_DOWNLOAD_BYTES = 4 * 2**30
_PIECE_BYTES = 2**20
_FIRST_PAUSE_SECONDS = 0.5
_LONGEST_PAUSE_SECONDS = 10
#: The statuses below 500 that are worth another try: "request timeout" and "too many requests".
_TEMPORARY_STATUSES = (408, 429)
_WEB_PAGE = rb"(?is)[^<\w]*(<[?!][^>]*>\s*)*<(!doctype html|html|head|body)\b"


class _TemporaryError(LocalpathError):
    """A fault that another try may not meet."""


def file_name(url: str) -> str:
    """The name that a URL's file goes by, in a mirror and once it is downloaded."""
    name = unquote(urlsplit(url).path).rpartition("/")[2]
    return re.sub(r"[^\w.+-]", "_", name).lstrip(".") or "download"


def is_web_page(path: Path) -> bool:
    with path.open("rb") as file:
        return re.match(_WEB_PAGE, file.read(4096)) is not None


def find_unreachable(urls: Collection[str], timeout: float) -> dict[str, str]:
    """The URLs whose host takes no connection, each with the reason.

    Each address of a host gets the whole time-out, as in a download. Any answer is a sign of life,
    a proxy's refusal included, and the download will then say what it was.
    """
    one_url_per_host = {_host(url): url for url in urls}
    with ThreadPoolExecutor() as pool:
        failures = pool.map(partial(_try_to_connect, timeout=timeout), one_url_per_host.values())
        failure_of_host = dict(zip(one_url_per_host, failures))
    unreachable = {}
    for url in urls:
        failure = failure_of_host[_host(url)]
        if failure:
            unreachable[url] = failure
    return unreachable


def fetch(
    url: str,
    checksum: str | None,
    mirrored: Sequence[Path],
    target: Path,
    timeout: float,
    retries: int,
) -> None:
    """Write the file to `target`, whole or not at all. `mirrored` lists where it may already be."""
    local_copy = next((path for path in mirrored if path.is_file()), None)
    origin = local_copy or url
    with atomic_write(target) as draft:
        if local_copy:
            shutil.copyfile(local_copy, draft)
        else:
            sent_as_gzip = _download_with_retries(url, draft, timeout, retries)
            if sent_as_gzip and not _is_gzip_file_itself(url, draft, checksum):
                _unzip(url, draft)
        if is_web_page(draft):
            place = mirrored[-1] if mirrored else "a file in a mirror"
            raise LocalpathError(
                f"{origin} is a web page, and not the file. Give the address of the raw file, "
                f"or save it as {place}."
            )
        digest = sha256(draft)
        if checksum and digest != checksum.lower():
            raise LocalpathError(f"wrong checksum: {origin} has SHA-256 {digest}, not {checksum}")
    log.info("took %s, with SHA-256 %s", origin, digest)


def _host(url: str) -> tuple[str, str]:
    parts = urlsplit(url)
    return parts.scheme, parts.netloc


def _try_to_connect(url: str, timeout: float) -> str | None:
    """Why no connection can be made, or None if one can."""
    import requests
    from urllib3.exceptions import ConnectTimeoutError

    try:
        requests.head(url, timeout=(timeout, min(timeout, 5)))
    except requests.RequestException as error:
        # A refused connection and an unknown name are kinds of ConnectTimeoutError too.
        if any(isinstance(cause, ConnectTimeoutError) for cause in _chain_of_causes(error)):
            return _root_cause(error)
    return None


def _is_gzip_file_itself(url: str, path: Path, checksum: str | None) -> bool:
    """A server may call a .gz file's own compression the encoding of the transfer."""
    if checksum:
        return sha256(path) == checksum.lower()
    return url.endswith("gz")


def _download_with_retries(url: str, path: Path, timeout: float, retries: int) -> bool:
    for attempt in range(retries):
        try:
            return _download(url, path, timeout)
        except _TemporaryError as error:
            log.info("%s; trying again", error)
            time.sleep(min(_FIRST_PAUSE_SECONDS * 2**attempt, _LONGEST_PAUSE_SECONDS))
    return _download(url, path, timeout)


def _download(url: str, path: Path, timeout: float) -> bool:
    """Store the bytes as they are sent, and return whether the server calls them gzip."""
    import requests
    from urllib3.exceptions import HTTPError, ReadTimeoutError

    headers = {"Accept-Encoding": "identity"}
    try:
        with requests.get(url, headers=headers, timeout=timeout, stream=True) as response:
            _check_status(url, response)
            _check_size(url, response.raw.length_remaining or 0)
            with path.open("wb") as file:
                _copy(url, response.raw, file)
            return "gzip" in response.headers.get("Content-Encoding", "").lower()
    except requests.RequestException as error:
        message = f"cannot download {url}: {_root_cause(error)}"
        if "Tunnel connection failed: 4" in str(error):  # A proxy refuses, and will again.
            raise LocalpathError(message) from None
        raise _TemporaryError(message) from None
    except ReadTimeoutError:
        raise _TemporaryError(f"the download of {url} stalled for {timeout:g} s") from None
    except HTTPError:
        raise _TemporaryError(f"the download of {url} was cut off") from None


def _check_status(url: str, response: Any) -> None:
    status = response.status_code
    if status < 300:
        return
    message = f"cannot download {url}: the answer was {status} {response.reason}"
    if status >= 500 or status in _TEMPORARY_STATUSES:
        raise _TemporaryError(message)
    raise LocalpathError(message)


def _unzip(url: str, path: Path) -> None:
    with atomic_write(path) as draft, gzip.open(path) as packed, draft.open("wb") as file:
        try:
            _copy(url, packed, file)
        except (EOFError, gzip.BadGzipFile, zlib.error):
            raise LocalpathError(f"{url} was sent as gzip, and is cut off or damaged") from None


def _copy(url: str, stream: Any, file: BinaryIO) -> None:
    while piece := stream.read(_PIECE_BYTES):
        file.write(piece)
        _check_size(url, file.tell())


def _check_size(url: str, size: int) -> None:
    if size > MAX_DOWNLOAD_BYTES:
        raise LocalpathError(f"{url} is over the limit of {MAX_DOWNLOAD_BYTES:,} bytes")


def _chain_of_causes(error: BaseException) -> list[BaseException]:
    """The error, and those that led to it."""
    cause = error.__cause__ or error.__context__
    if cause is None:
        return [error]
    return [error, *_chain_of_causes(cause)]


def _root_cause(error: BaseException) -> str:
    causes = _chain_of_causes(error)
    reason = getattr(causes[-1], "strerror", None) or str(causes[-1])
    if any(type(cause).__name__ == "ProxyError" for cause in causes):
        return f"the proxy: {reason}"
    return reason
