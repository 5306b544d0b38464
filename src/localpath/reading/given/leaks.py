"""The checks that given pairs must pass. A leak lets an index, or its tuning, see the answer."""

import logging
from collections.abc import Mapping

import numpy as np

from localpath.errors import LocalpathError, spell_option, warn
from localpath.network.graph import SECOND_SIDE, Network
from localpath.network.pairs import find_sorted
from localpath.reading.given.pairs import Pairs
from localpath.support.arrays import Array

log = logging.getLogger(__name__)

#: Each role of links that the network lacks, and the role that hides links of the network instead.
_HIDING_ROLE = {"test": "probe", "validation": "validation_probe"}
_ADDING_ROLE = {hiding: adding for adding, hiding in _HIDING_ROLE.items()}


def check_links(
    role: str,
    pairs: Array,
    file: Pairs,
    network: Network,
    earlier: Mapping[str, Array],
    *,
    repeats: bool,
) -> None:
    """`earlier` holds the links of the other roles. With `repeats`, links may recur."""
    within_a_side = (pairs[:, 0] != pairs[:, 1]) & ~network.are_candidates(*pairs.T)
    advice = f". For a new node of the second side with such a label, write {SECOND_SIDE}LABEL"
    _refuse_any(file, within_a_side, "pairs lie within one side", advice)

    is_linked = network.are_linked(pairs)
    if role in _ADDING_ROLE and not is_linked.all():
        raise LocalpathError(
            f"{file.describe_row(int(is_linked.argmin()))} is not a link of the network. If the "
            "network is a training set, and these links are kept out of it, set "
            f"{spell_option(_ADDING_ROLE[role], 'FILE')}."
        )
    if repeats:
        return
    if role in _HIDING_ROLE:
        if is_linked.all():
            setting = spell_option(_HIDING_ROLE[role], "FILE")
            advice = f". To hide links of the network itself, set {setting}"
        else:
            advice = f". If links recur in this network, set {spell_option('repeats', 'keep')}"
        cause = f"{role} links are training links too, which is a leak"
        _refuse_any(file, is_linked, cause, advice)
    for other_role, others in earlier.items():
        cause = f"{role} links are {other_role} links too, which is a leak"
        _refuse_any(file, _are_among(network, pairs, others), cause)


def check_negatives(
    link_role: str | None, pairs: Array, file: Pairs, network: Network, links: Mapping[str, Array]
) -> None:
    """No negative is a link. But per-link negatives may be other links of their `link_role`."""
    cause = "negatives could never be links, since they join a node to itself or to its own side"
    _refuse_any(file, ~network.are_candidates(*pairs.T), cause)

    is_linked = network.are_linked(pairs)
    forbidden = dict(links)
    if file.per_link and link_role:
        their_links = forbidden.pop(link_role)
        is_its_link = network.encode(pairs) == network.encode(their_links).repeat(file.per_link)
        cause = "negatives are the very link that is ranked against them, which is a leak"
        _refuse_any(file, is_its_link, cause)
        is_another_link = _are_among(network, pairs, their_links)
        if is_another_link.any():
            log.warning(
                "%d negatives are other %s links; they were kept, as benchmarks such as HeaRT "
                "keep them",
                is_another_link.sum(),
                link_role,
            )
        is_linked &= ~is_another_link
    _refuse_any(file, is_linked, "negatives are links of the network, which is a leak")
    for role, others in forbidden.items():
        cause = f"negatives are {role} links, which is a leak"
        _refuse_any(file, _are_among(network, pairs, others), cause)


def warn_of_shared_negatives(network: Network, negatives: Array, for_validation: Array) -> None:
    """Some benchmarks share them, so it is allowed."""
    negatives = negatives.reshape(-1, 2)
    n_shared = int(_are_among(network, negatives, for_validation.reshape(-1, 2)).sum())
    if n_shared:
        warn(
            f"{n_shared:,} of the {len(negatives):,} negatives are validation negatives too. A "
            "parameter is then tuned on pairs that it is tested on, which can flatter it."
        )


def _are_among(network: Network, pairs: Array, others: Array) -> Array:
    """Both are sorted first, since a search in random order would wait on memory."""
    codes = network.encode(pairs)
    ascending = np.sort(codes)
    is_shared = find_sorted(np.sort(network.encode(others)), ascending) >= 0
    return np.isin(codes, ascending[is_shared])


def _refuse_any(file: Pairs, is_wrong: Array, cause: str, advice: str = "") -> None:
    if is_wrong.any():
        first = file.describe_row(int(is_wrong.argmax()))
        raise LocalpathError(
            f"{is_wrong.sum():,} of {len(is_wrong):,} {cause}. The first is at {first}{advice}"
        )
