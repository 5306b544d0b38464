"""Whether a URL's host can be reached, and what its answers and errors mean."""

import time
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from email.utils import mktime_tz, parsedate_tz
from functools import partial
from http import HTTPStatus
from typing import Any

from localpath.study.downloads.urls import credentials, hide_passwords

#: A server that asks for a longer wait is not waited for.
LONGEST_WAIT_SECONDS = 300
_MAX_AT_ONCE = 32
_ANSWER_SECONDS = 5


def find_unreachable(
    urls: Collection[str], timeout: float, *, may_begin_download: bool = False
) -> dict[str, str]:
    """The URLs whose host takes no connection, or redirects to one that takes none, and why.

    Each address of a host gets the whole time-out, as in a download. Any other answer is a sign of
    life, a proxy's refusal included, and the download will then say what it was.
    """
    try_url = partial(_try_to_connect, timeout=timeout, may_begin_download=may_begin_download)
    with ThreadPoolExecutor(_MAX_AT_ONCE) as pool:
        failures = list(pool.map(try_url, urls))
    return {url: failure for url, failure in zip(urls, failures) if failure}


def requested_wait(response: Any) -> float:
    """The seconds that the header Retry-After asks for. urllib3 would cut them to six hours."""
    text = response.headers.get("Retry-After", "").strip()
    if text.isdecimal():
        return float(text)
    date = parsedate_tz(text)
    if date is None:
        return 0
    return max(0, mktime_tz(date) - time.time())


def chain_of_causes(error: BaseException) -> list[BaseException]:
    """The error, and those that led to it."""
    cause = error.__cause__ or error.__context__
    if cause is None:
        return [error]
    return [error, *chain_of_causes(cause)]


def root_cause(error: BaseException) -> str:
    causes = chain_of_causes(error)
    reason = hide_passwords(getattr(causes[-1], "strerror", None) or str(causes[-1]))
    if any(type(cause).__name__ == "ProxyError" for cause in causes):
        return f"the proxy: {reason}"
    return reason


def _try_to_connect(url: str, timeout: float, may_begin_download: bool) -> str | None:
    """Why no connection can be made, or None if one can."""
    import requests
    from urllib3.exceptions import ConnectTimeoutError

    timeouts = (timeout, min(timeout, _ANSWER_SECONDS))
    try:
        response = requests.head(url, auth=credentials(url), timeout=timeouts, allow_redirects=True)
        if may_begin_download:
            # Such a server shows where it redirects only to one who asks for the file.
            if response.status_code in (HTTPStatus.METHOD_NOT_ALLOWED, HTTPStatus.NOT_IMPLEMENTED):
                response = requests.get(url, auth=credentials(url), timeout=timeouts, stream=True)
                response.close()
            if requested_wait(response) <= LONGEST_WAIT_SECONDS:
                time.sleep(requested_wait(response))
    except (OSError, ValueError) as error:
        # A refused connection and an unknown name are kinds of ConnectTimeoutError too.
        if any(isinstance(cause, ConnectTimeoutError) for cause in chain_of_causes(error)):
            return root_cause(error)
    return None
