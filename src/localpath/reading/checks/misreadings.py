"""Warnings at the signs that a file was not read as its maker meant."""

import re
import unicodedata
from itertools import islice

import numpy as np

from localpath.errors import spell_option
from localpath.network.components import count_cycles
from localpath.network.graph import Network
from localpath.reading.edge_list import EdgeList
from localpath.reading.tables.table import is_number

#: A network with no more links than this may have any shape.
_TINY_LINKS = 5
#: A network is a star if more than this share of its links end at one node.
_STAR_SHARE = 0.8
_LINKS_PER_STRAY_CYCLE = 20
_LABELS_SAMPLED = 1000
#: So few words among labels that are numbers may be a header or a footer.
_MAX_STRAY_WORDS = 3
_LABELS_PER_STRAY_WORD = 5


def label_warnings(labels: list[str]) -> list[str]:
    """Labels are text and stay as they are, but some look like a slip."""
    text = _join_labels(labels)
    warnings = _warn_of_nodes(_find_near_duplicates(labels, text, first_new=0))

    rounded = re.search(r"\x00(\d\.\d+E\+\d\d)\x00", text)
    if rounded:
        warnings.append(
            f"labels are text, and a spreadsheet may have rounded an id to {rounded[1]!r}"
        )

    sample = labels[:_LABELS_SAMPLED]
    unbalanced = [label for label in sample if _has_half_a_bracket(label)]
    if len(unbalanced) > len(sample) / 2:
        warnings.append(
            f"check the reading: most labels have half a bracket, as {unbalanced[0]!r} has"
        )

    every_word = (label for label in labels if not is_number(label))
    words = list(islice(every_word, _MAX_STRAY_WORDS + 1))
    if 0 < len(words) <= min(_MAX_STRAY_WORDS, len(labels) // _LABELS_PER_STRAY_WORD):
        warnings.append(f"all labels are numbers except {words}, which were kept as nodes")
    return warnings


def near_duplicate_warnings(labels: list[str], first_new: int) -> list[str]:
    """The first label, from `first_new` on, that is nearly the same as an earlier one."""
    return _warn_of_nodes(find_near_duplicates(labels, first_new))


def find_near_duplicates(texts: list[str], first_new: int = 0) -> tuple[str, str] | None:
    """Two that are nearly the same. The later one stands at `first_new` or after it."""
    return _find_near_duplicates(texts, _join_labels(texts), first_new)


def _warn_of_nodes(near_duplicates: tuple[str, str] | None) -> list[str]:
    if near_duplicates is None:
        return []
    earlier, later = near_duplicates
    return [f"labels are text, so {earlier!r} and {later!r} are different nodes"]


def shape_warnings(network: Network, edge_list: EdgeList) -> list[str]:
    """A misread table often gives a complete graph or a star."""
    n_links = len(network.links)
    if network.size > 3 and not network.absent_count:
        return [f"check the reading: every pair of nodes is linked. {_advise(edge_list)}"]
    if n_links > _TINY_LINKS and network.size > _STAR_SHARE * n_links:
        degrees = np.bincount(network.links.ravel())
        if degrees.max() > _STAR_SHARE * n_links:
            hub = network.labels[degrees.argmax()]
            return [f"check the reading: nearly every link ends at {hub!r}. {_advise(edge_list)}"]
    return []


def fragment_warnings(full_network: Network, giant: Network, edge_list: EdgeList) -> list[str]:
    """A misread table often falls apart into small trees. Real small components have cycles."""
    n_links = len(full_network.links)
    is_in_pieces = n_links > _TINY_LINKS and len(giant.links) < n_links / 2
    if is_in_pieces and count_cycles(full_network) <= n_links / _LINKS_PER_STRAY_CYCLE:
        return [
            f"check the reading: most links lie outside the giant component. {_advise(edge_list)}"
        ]
    return []


def _advise(edge_list: EdgeList) -> str:
    if not edge_list.n_with_data:  # It has no other columns to choose from.
        return f"If it was misread, set its separator, or {spell_option('format', 'NAME')}."
    return f"If it was misread, set {spell_option('columns', 'A,B')}, or name its format."


def _join_labels(labels: list[str]) -> str:
    """One text with \\0 around each label. A search of it is far faster than one of each label."""
    return "\0" + "\0".join(labels) + "\0"


def _find_near_duplicates(labels: list[str], text: str, first_new: int) -> tuple[str, str] | None:
    """Labels that differ only as Ada and ada do, or 7, 007 and 7.0, or "Bo" and "Bo,"."""
    is_one_case = text.isascii() and text in (text.upper(), text.lower())
    has_padding = any(mark in text for mark in ("\x000", ".0\0", ".\0", ",\0", ";\0"))
    if is_one_case and not has_padding:
        return None
    text = unicodedata.normalize("NFKC", text).casefold()
    text = re.sub(r"(\.0+|[.,;]++)(?=\0)", "", text)  # A trailing .0 or punctuation.
    text = re.sub(r"\x000+(?=\d)", "\0", text)  # Leading zeros.
    keys = text.split("\0")[1:-1]
    if len(set(keys)) == len(keys):
        return None
    first_with_key: dict[str, str] = {}
    for position, (key, label) in enumerate(zip(keys, labels)):
        earlier = first_with_key.setdefault(key, label)
        if position >= first_new and earlier != label:
            return earlier, label
    return None


def _has_half_a_bracket(label: str) -> bool:
    return label.count("(") + label.count("[") != label.count(")") + label.count("]")
