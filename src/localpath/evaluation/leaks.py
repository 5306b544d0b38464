"""The checks that given pairs must pass. A leak lets an index, or its tuning, see the answer."""

import logging
from collections.abc import Mapping

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, spell_option
from localpath.network.graph import SECOND_SIDE, Network
from localpath.network.pairs import find_sorted
from localpath.reading.pairs import Pairs

log = logging.getLogger(__name__)


def check_links(
    key: str,
    pairs: Array,
    file: Pairs,
    network: Network,
    earlier: Mapping[str, Array],
    repeats: bool,
) -> None:
    """`key` is the kind of these links, and `earlier` holds the other kinds."""
    _refuse(
        file,
        (pairs[:, 0] != pairs[:, 1]) & ~network.are_candidates(*pairs.T),
        "pairs lie within one side",
        f". For a new node of the second side with such a label, write {SECOND_SIDE}LABEL",
    )
    linked, hidden = network.are_linked(pairs), key.endswith("probe")
    if hidden and not linked.all():
        apart = "test" if key == "probe" else "validation"
        raise LocalpathError(
            f"{file.spelled(int(linked.argmin()))} is not a link of the network. If the network "
            f"is a training set, and these links are kept out of it, set {spell_option(apart, 'FILE')}."
        )
    if repeats:
        return
    if not hidden:
        advice = f". If links recur in this network, set {spell_option('repeats', 'keep')}"
        if linked.all():
            probe = "probe" if key == "test" else "validation_probe"
            advice = f". To hide links of the network itself, set {spell_option(probe, 'FILE')}"
        _refuse(file, linked, f"{key} links are training links too, which is a leak", advice)
    for name, others in earlier.items():
        cause = f"{key} links are {name} links too, which is a leak"
        _refuse(file, _among(network, pairs, others), cause)


def check_negatives(
    owner: str | None, pairs: Array, file: Pairs, network: Network, links: Mapping[str, Array]
) -> None:
    """No negative is a link, except that a link's own may be other links of its kind, `owner`."""
    _refuse(
        file,
        ~network.are_candidates(*pairs.T),
        "negatives could never be links, since they join a node to itself or to its own side",
    )
    linked = network.are_linked(pairs)
    if file.each and owner:
        itself = network.encode(pairs) == network.encode(links[owner]).repeat(file.each)
        cause = "negatives are the very link that is ranked against them, which is a leak"
        _refuse(file, itself, cause)
        if (fellows := _among(network, pairs, links[owner])).any():
            log.warning(
                "%d negatives are other %s links; they were kept, as benchmarks such as HeaRT "
                "keep them",
                fellows.sum(),
                owner,
            )
        linked &= ~fellows
    _refuse(file, linked, "negatives are links of the network, which is a leak")
    for name, others in links.items():
        if not (file.each and name == owner):
            cause = f"negatives are {name} links, which is a leak"
            _refuse(file, _among(network, pairs, others), cause)


def _among(network: Network, pairs: Array, others: Array) -> Array:
    """Both are sorted first, since a search in random order would wait on memory."""
    codes = network.encode(pairs)
    ascending = np.sort(codes)
    return np.isin(codes, ascending[find_sorted(np.sort(network.encode(others)), ascending) >= 0])


def _refuse(file: Pairs, wrong: Array, cause: str, advice: str = "") -> None:
    if wrong.any():
        first = file.spelled(int(wrong.argmax()))
        raise LocalpathError(
            f"{wrong.sum():,} of {len(wrong):,} {cause}. The first is at {first}{advice}"
        )
