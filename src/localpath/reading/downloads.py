"""A dataset's file, from a mirror folder or from its URL."""

import hashlib
import logging
import re
import shutil
import threading
import time
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from localpath.errors import LocalpathError

log = logging.getLogger(__name__)

#: Seconds in which a host must accept a connection, to count as reachable.
REACH_SECONDS = 4


def file_name(url: str) -> str:
    """The name that a URL's file goes by, in a mirror and once it is downloaded."""
    name = unquote(urlsplit(url).path).rpartition("/")[2]
    return re.sub(r"[^\w.+-]", "_", name).lstrip(".") or "download"


def sha256(path: str | Path) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def unreachable(urls: Collection[str]) -> set[str]:
    """The URLs whose host takes no connection. Any answer, an error included, is a sign of life."""
    by_host = {urlsplit(url)[:2]: url for url in urls}
    alive: set[Any] = set()

    def knock(host: Any) -> None:
        import requests
        from urllib3.exceptions import ProtocolError

        try:
            requests.head(by_host[host], timeout=(REACH_SECONDS, 1))
        except requests.ConnectionError as error:
            tls = isinstance(error, requests.exceptions.SSLError)
            if not (tls or isinstance(error.args[0], ProtocolError)):
                return
        except requests.RequestException:
            pass
        alive.add(host)

    # A name look-up obeys no time-out, so the threads are left behind at the deadline.
    deadline = time.monotonic() + REACH_SECONDS + 2
    threads = [threading.Thread(target=knock, args=[host], daemon=True) for host in by_host]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(max(0, deadline - time.monotonic()))
    return {url for url in urls if urlsplit(url)[:2] not in alive}


def fetch(
    url: str, checksum: str | None, mirrored: Sequence[Path], target: Path,
    timeout: float, retries: int,
) -> None:  # fmt: skip
    """Write the file to `target`, whole or not at all. `mirrored` lists where it may already be."""
    target.parent.mkdir(parents=True, exist_ok=True)
    copy = next((path for path in mirrored if path.is_file()), None)
    if copy is None:
        _download(url, checksum, target, timeout, retries)
    elif checksum and (found := sha256(copy)) != checksum.lower():
        raise LocalpathError(f"wrong checksum: {copy} has SHA-256 {found}, not {checksum}")
    else:
        shutil.copyfile(copy, partial := target.with_name(f".{target.name}.part"))
        partial.replace(target)
    log.info("took %s, with SHA-256 %s", copy or url, sha256(target))


def _download(url: str, checksum: str | None, target: Path, timeout: float, retries: int) -> None:
    import pooch
    import requests

    from localpath.reading.listing import MAX_FILE_BYTES

    def limit_size(response: Any, **_: Any) -> None:
        declared = response.headers.get("content-length", "")
        if declared.isdecimal() and int(declared) > MAX_FILE_BYTES:
            raise OverflowError(f"it has {declared} bytes, and the limit is {MAX_FILE_BYTES:,}")

    pooch.get_logger().setLevel(logging.WARNING)
    target.unlink(missing_ok=True)
    store = pooch.Pooch(
        target.parent, "", {target.name: checksum}, {target.name: url}, retry_if_failed=retries
    )
    downloader = pooch.HTTPDownloader(
        timeout=timeout, chunk_size=2**20, hooks={"response": limit_size}
    )
    try:
        store.fetch(target.name, downloader=downloader)
    except requests.exceptions.ChunkedEncodingError:
        raise LocalpathError(f"the download of {url} was cut off") from None
    except (requests.RequestException, OverflowError) as error:
        raise LocalpathError(f"cannot download {url}: {error}") from None
    except ValueError as error:
        found = re.search(r"but got (\w+)", str(error))
        cause = f"has SHA-256 {found[1]}, not {checksum}" if found else str(error)
        raise LocalpathError(f"wrong checksum: {url} {cause}") from None
