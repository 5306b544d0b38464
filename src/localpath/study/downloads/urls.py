"""A URL as a file's name, and as text that others may see."""

import re
from urllib.parse import unquote, unquote_to_bytes, urlsplit

#: A password may hold a slash that was not escaped. Digits and a slash after a colon are a port.
_CREDENTIALS = re.compile(r"://([^/\s:]*:(?!\d+/)\S*|[^/\s]*)@")


def file_name(url: str) -> str:
    """The name that a URL's file goes by, in a mirror and once it is downloaded."""
    name = unquote(urlsplit(url).path).rpartition("/")[2]
    return re.sub(r"[^\w.+-]", "_", name).lstrip(".") or "download"


def credentials(url: str) -> tuple[str, str] | None:
    """Requests sends a name and a password in Latin-1. Those beyond it go as their UTF-8 bytes."""
    try:
        parts = urlsplit(url)
    except ValueError:
        return None  # Requests says that the URL is not valid.
    name, password = parts.username or "", parts.password or ""
    if all(ord(character) < 256 for character in unquote(name + password)):
        return None
    return unquote_to_bytes(name).decode("latin-1"), unquote_to_bytes(password).decode("latin-1")


def hide_passwords(text: str) -> str:
    """Blank out the name and the password in any URL. The name may be a secret token too.

    >>> hide_passwords("https://ann:s3cret@example.org/net.csv")
    'https://***@example.org/net.csv'
    """
    return _CREDENTIALS.sub("://***@", text)
