"""A predefined split: probe links, test links and negatives that the user gives.

A file's *role* is the option that names it, such as `test`.
"""

import logging
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from localpath.errors import LocalpathError, error_context, spell_option, warn
from localpath.network.building import is_listed_each_way
from localpath.network.graph import Network
from localpath.options.command import Options
from localpath.options.reading import ReadOptions
from localpath.reading.given.leaks import check_links, check_negatives, warn_of_shared_negatives
from localpath.reading.given.pairs import Pairs, add_unseen_nodes, read_pairs
from localpath.reading.given.per_link_negatives import read_per_link_negatives
from localpath.reading.load import Loaded, source_name
from localpath.splits.split import Predefined
from localpath.support.arrays import Array
from localpath.support.wording import count_of

log = logging.getLogger(__name__)

#: Each role of links, and the role of the negatives that they are ranked against.
_NEGATIVES_OF = {
    "probe": "negatives",
    "test": "negatives",
    "validation": "validation_negatives",
    "validation_probe": "validation_negatives",
}
_NEGATIVE_ROLES = ("negatives", "validation_negatives")


def read_predefined(loaded: Loaded, options: Options) -> tuple[Network, Predefined]:
    """Read the user's files of pairs, refuse any leak, and number them as the network does.

    With test links, the network gains the nodes that only those files have.
    """
    sources = options.pairs.by_role
    places = {role: source_name(source, role) for role, source in sources.items()}
    files = _read_files(loaded, sources, options.reading, places)
    network = loaded.network
    if "test" in files:
        _warn_of_unseen_nodes(files["test"], network, places["test"])
        network = add_unseen_nodes(network, files.values())

    links: dict[str, Array] = {}
    for role in _NEGATIVES_OF:
        if role in files:
            with error_context(places[role]):
                pairs = _to_nodes(files[role], network)
                repeats = bool(options.protocol.repeats)
                check_links(role, pairs, files[role], network, links, repeats=repeats)
                links[role] = pairs

    arrays: dict[str, Any] = {}
    for role in _NEGATIVE_ROLES:
        if role in files:
            with error_context(places[role]):
                arrays[role] = _shape_negatives(role, files[role], network, links)

    if len(arrays) == len(_NEGATIVE_ROLES):
        warn_of_shared_negatives(network, *arrays.values())

    for role, pairs in links.items():
        negatives = arrays.get(_NEGATIVES_OF[role])
        is_per_link = negatives is not None and negatives.ndim == 3
        with error_context(places[role]):
            order = _order_links(role, pairs, network, has_per_link_negatives=is_per_link)
        arrays[role] = network.orient(pairs.take(order, 0))
        if is_per_link:
            arrays[_NEGATIVES_OF[role]] = arrays[_NEGATIVES_OF[role]][order]
    return network, Predefined(**arrays, every_component=options.reading.component == "all")


def _warn_of_unseen_nodes(test: Pairs, training: Network, place: str) -> None:
    n_unseen = len(np.unique(test.edge_list.pairs[test.look_up(training) < 0]))
    if n_unseen:
        warn(
            f"{place}: the training set lacks {count_of(n_unseen, 'node')} of these links. They "
            "are kept, with no link, so only attributes can tell their partners. A method that "
            "favours nodes with no link is flattered, and any other may fall below chance. To "
            "measure such links fairly, give the whole network, and set "
            f"{spell_option('split', 'nodes')}."
        )


def _to_nodes(file: Pairs, network: Network) -> Array:
    advice = (
        " in its giant component. If these are not links of the network itself, set "
        f"{spell_option('test', 'FILE')}."
    )
    return file.to_nodes(network, advice)


def _shape_negatives(role: str, file: Pairs, network: Network, links: dict[str, Array]) -> Array:
    """Shape (n, 2) if all links share the negatives, and (links, K, 2) if each has K of them."""
    pairs = _to_nodes(file, network)
    check_negatives(_ranked_against(role, links), pairs, file, network, links)
    if file.per_link:
        return network.orient(pairs).reshape(-1, file.per_link, 2)
    return network.orient(pairs).reshape(-1, 2)


def _ranked_against(negatives: str, roles: Iterable[str]) -> str | None:
    """The role, among these, of the links that are ranked against these negatives."""
    for role in roles:
        if _NEGATIVES_OF.get(role) == negatives:
            return role
    return None


def _read_files(
    loaded: Loaded, sources: dict[str, Any], options: ReadOptions, places: dict[str, str]
) -> dict[str, Pairs]:
    """A file of links whose rows are labelled 1 and 0 gives two roles, and both its `places`."""
    files: dict[str, Pairs] = {}
    for role, source in sources.items():
        with error_context(places[role]):
            if role in _NEGATIVE_ROLES:
                link_role = _ranked_against(role, files)
                links = files[link_role] if link_role else None
                files[role] = _read_negatives(source, links, loaded, options, places[role])
                continue
            file = read_pairs(source, loaded, options)
            is_negative = file.edge_list.is_non_link
            if is_negative is None:
                files[role] = file
                continue
            negative_role = _NEGATIVES_OF[role]
            if negative_role in sources:
                raise LocalpathError(
                    f"its rows labelled 0 are negatives, and {negative_role} gives others; give one"
                )
            files[role] = file.select(~is_negative)
            files[negative_role] = file.select(is_negative)
            places[negative_role] = places[role]
    return files


def _read_negatives(
    source: Any, links: Pairs | None, loaded: Loaded, options: ReadOptions, place: str
) -> Pairs:
    file = read_per_link_negatives(source, links, loaded.network)
    if file is None:
        file = read_pairs(source, loaded, replace(options, zeros="keep"))
    if file.edge_list.n_with_data:
        warn(
            f"{place}: only two columns were used. Several targets for each link go in an "
            "array, or a .npy file."
        )
    return file


def _order_links(
    role: str, pairs: Array, network: Network, *, has_per_link_negatives: bool
) -> Array:
    """The rows that count, in the order of their links.

    A repeated test or validation row counts each time, as in the Open Graph Benchmark. A list of
    links to hide is a set, and so is one that merely gives each link in both directions.
    """
    codes = network.encode(pairs)
    is_loop = pairs[:, 0] == pairs[:, 1]
    rows = np.argsort(codes)
    rows = rows[~is_loop[rows]]
    if not len(rows):
        raise LocalpathError("it holds no link between two nodes")
    if is_loop.any():
        log.warning("dropped %d self-loops from the %s links", is_loop.sum(), role)

    is_first = np.diff(codes[rows], prepend=-1) != 0
    n_repeats = len(rows) - int(is_first.sum())
    if not n_repeats:
        return rows
    rows = rows[np.lexsort((rows, codes[rows]))]  # Repeats keep the order of the file.
    is_mirrored = not (network.directed or has_per_link_negatives) and is_listed_each_way(pairs)
    if is_mirrored or role.endswith("probe"):
        log.warning("%d repeated rows of the %s links were merged", n_repeats, role)
        return rows[is_first]
    log.warning("%d rows repeat another of the %s links, and each counts", n_repeats, role)
    return rows
