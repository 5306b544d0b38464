"""A dataset's file, from a mirror folder or from its URL."""

import gzip
import logging
import re
import shutil
import ssl
import time
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, BinaryIO

from localpath.errors import LocalpathError
from localpath.study.downloads.hosts import (
    LONGEST_WAIT_SECONDS,
    chain_of_causes,
    requested_wait,
    root_cause,
)
from localpath.study.downloads.urls import credentials, hide_passwords
from localpath.support.files import atomic_write, sha256

log = logging.getLogger(__name__)

MAX_DOWNLOAD_BYTES = 4 * 2**30
_PIECE_BYTES = 2**20
_FIRST_PAUSE_SECONDS = 0.5
_LONGEST_PAUSE_SECONDS = 10
#: The statuses below 500 that are worth another try: "accepted", which means that the file is not
#: ready yet, "request timeout" and "too many requests".
_TEMPORARY_STATUSES = (202, 408, 429)
#: The whole file comes with one of these. The second means that it came through a proxy.
_GOOD_STATUSES = (200, 203)
#: Comments and declarations.
_BEFORE_A_PAGE = rb"[^<\w]*(?>(<!--.*?-->|<[?!](?!doctype html)[^>]*>)\s*)*"
_WEB_PAGE = rb"(?is)" + _BEFORE_A_PAGE + rb"<(!doctype html|html|head|body)\b"


class _TemporaryError(LocalpathError):
    """A fault that another try may not meet."""

    #: The seconds that the server has asked us to wait.
    wait: float = 0


def is_web_page(path: Path) -> bool:
    with path.open("rb") as file:
        return re.match(_WEB_PAGE, file.read(4096)) is not None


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
    origin = local_copy or hide_passwords(url)
    with atomic_write(target) as draft:
        if local_copy:
            shutil.copyfile(local_copy, draft)
        else:
            sent_as_gzip = _download_with_retries(url, draft, timeout, retries)
            if sent_as_gzip and not _is_gzip_file_itself(url, draft, checksum):
                _unzip(hide_passwords(url), draft)
            if not draft.stat().st_size:
                raise LocalpathError(f"cannot download {origin}: the answer was empty")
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
            pause = min(_FIRST_PAUSE_SECONDS * 2**attempt, _LONGEST_PAUSE_SECONDS)
            time.sleep(max(pause, error.wait))
    return _download(url, path, timeout)


def _download(url: str, path: Path, timeout: float) -> bool:
    """Store the bytes as they are sent, and return whether the server calls them gzip."""
    import requests
    from urllib3.exceptions import HTTPError, ReadTimeoutError

    name = hide_passwords(url)
    try:
        with _request(url, timeout) as response:
            _check_status(name, response)
            _check_size(name, response.raw.length_remaining or 0)
            is_gzip = _is_sent_as_gzip(name, response)
            with path.open("wb") as file:
                _copy(name, response.raw, file)
            return is_gzip
    except requests.TooManyRedirects:
        raise LocalpathError(f"cannot download {name}: it redirects without end") from None
    except requests.exceptions.InvalidURL:  # Its message would repeat a part of any password.
        raise LocalpathError(f"cannot download {name}: it is not a valid URL") from None
    except requests.RequestException as error:
        message = f"cannot download {name}: {root_cause(error)}"
        if _will_happen_again(error):
            raise LocalpathError(message) from None
        raise _TemporaryError(message) from None
    except ReadTimeoutError:
        raise _TemporaryError(f"the download of {name} stalled for {timeout:g} s") from None
    except HTTPError:
        raise _TemporaryError(f"the download of {name} was cut off") from None


def _request(url: str, timeout: float) -> Any:
    """The answer, with its body still to be read. Requests lets some faults out as they come."""
    import requests

    name = hide_passwords(url)
    headers = {"Accept-Encoding": "identity"}
    try:
        return requests.get(
            url, headers=headers, auth=credentials(url), timeout=timeout, stream=True
        )
    except requests.RequestException:
        raise
    except ValueError:
        raise LocalpathError(
            f"cannot download {name}: it redirects to an address that is not valid"
        ) from None
    except OSError as error:  # Such as a file of certificates that is not there.
        raise LocalpathError(f"cannot download {name}: {error}") from None


def _will_happen_again(error: Exception) -> bool:
    """A bad certificate, a proxy's refusal, or a redirect to something that is not HTTP."""
    if any(isinstance(cause, ssl.SSLCertVerificationError) for cause in chain_of_causes(error)):
        return True
    return "Tunnel connection failed: 4" in str(error) or isinstance(error, ValueError)


def _check_status(name: str, response: Any) -> None:
    status = response.status_code
    if status in _GOOD_STATUSES:
        return
    message = f"cannot download {name}: the answer was {status} {response.reason}"
    if status < 500 and status not in _TEMPORARY_STATUSES:
        raise LocalpathError(message)
    wait = requested_wait(response)
    if wait > LONGEST_WAIT_SECONDS:
        raise LocalpathError(f"{message}. The server asks you to wait {wait / 60:,.0f} minutes.")
    error = _TemporaryError(message)
    error.wait = wait
    raise error


def _is_sent_as_gzip(name: str, response: Any) -> bool:
    """We ask for no compression. Some servers send gzip all the same, and any other is refused."""
    words = response.headers.get("Content-Encoding", "").lower().replace(",", " ").split()
    # Some servers put the character set here, which is no compression.
    encodings = [word for word in words if word not in ("identity", "none", "utf-8", "binary")]
    if encodings in ([], ["gzip"], ["x-gzip"]):
        return bool(encodings)
    raise LocalpathError(
        f"cannot download {name}: it was sent in the encoding {', '.join(encodings)}, which we "
        "did not ask for. Save it with a browser, and put it in a mirror."
    )


def _unzip(name: str, path: Path) -> None:
    with atomic_write(path) as draft, gzip.open(path) as packed, draft.open("wb") as file:
        try:
            _copy(name, packed, file)
        except (EOFError, gzip.BadGzipFile, zlib.error):
            raise LocalpathError(f"{name} was sent as gzip, and is cut off or damaged") from None


def _copy(name: str, stream: Any, file: BinaryIO) -> None:
    while piece := stream.read(_PIECE_BYTES):
        file.write(piece)
        _check_size(name, file.tell())


def _check_size(name: str, size: int) -> None:
    if size > MAX_DOWNLOAD_BYTES:
        raise LocalpathError(f"{name} is over the limit of {MAX_DOWNLOAD_BYTES:,} bytes")
