"""Signs that a file was not read as its maker meant."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import islice

import numpy as np

from localpath.errors import spell_option
from localpath.network.graph import Network
from localpath.reading.tables.table import is_number

_ADVICE = f"If it was misread, set {spell_option('columns', 'A,B')}, or name its format."


def about_twins(labels: list[str], new: int) -> Iterator[str]:
    """The first label, from position `new` on, that is nearly the same as an earlier one."""
    return _twins(labels, _as_one_text(labels), new)


def _as_one_text(labels: list[str]) -> str:
    return "\0" + "\0".join(labels) + "\0"


def _twins(labels: list[str], text: str, new: int) -> Iterator[str]:
    one_case = text.isascii() and text in (text.upper(), text.lower())
    if not one_case or any(mark in text for mark in ("\x000", ".0\0", ".\0", ",\0", ";\0")):
        plain = re.sub(r"(\.0+|[.,;]++)(?=\0)", "", unicodedata.normalize("NFKC", text).casefold())
        keys = re.sub(r"\x000+(?=\d)", "\0", plain).split("\0")[1:-1]
        if len(set(keys)) < len(keys):
            seen: dict[str, str] = {}
            twins = ((seen.setdefault(key, label), label) for key, label in zip(keys, labels))
            for twin, label in islice((x for x in islice(twins, new, None) if x[0] != x[1]), 1):
                yield f"labels are text, so {twin!r} and {label!r} are different nodes"


def about_labels(labels: list[str]) -> Iterator[str]:
    """Labels are text and stay as they are, but some look like a slip."""
    text = _as_one_text(labels)
    yield from _twins(labels, text, 0)
    if rounded := re.search(r"\x00(\d\.\d+E\+\d\d)\x00", text):
        yield f"labels are text, and a spreadsheet may have rounded an id to {rounded[1]!r}"
    lopsided = [x for x in labels[:1000] if sum(map(x.count, "([")) != sum(map(x.count, ")]"))]
    if 2 * len(lopsided) > len(labels[:1000]):
        yield f"check the reading: most labels have half a bracket, as {lopsided[0]!r} has"
    words = list(islice((label for label in labels if not is_number(label)), 4))
    if 0 < len(words) <= min(3, len(labels) // 5):
        yield f"all labels are numbers except {words}, which were kept as nodes"


def about_shape(network: Network) -> Iterator[str]:
    """A misread table often gives a star or a complete graph."""
    size, links = network.size, len(network.links)
    if size > 3 and not network.absent_count:
        yield f"check the reading: every pair of nodes is linked. {_ADVICE}"
    elif links > 5 and size > 0.8 * links:
        degrees = np.bincount(network.links.ravel())
        if degrees.max() > 0.8 * links:
            hub = network.labels[degrees.argmax()]
            yield f"check the reading: nearly every link ends at {hub!r}. {_ADVICE}"


def about_losses(whole: Network, giant: Network) -> Iterator[str]:
    if 2 * len(giant.links) < len(whole.links) and len(whole.links) > 5:
        yield f"check the reading: most links lie outside the giant component. {_ADVICE}"
