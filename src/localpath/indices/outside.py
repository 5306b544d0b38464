"""Scores that an outside method wrote to a file: a row of source, target and score for a pair."""

import logging
from collections.abc import Callable
from pathlib import Path

import numpy as np

from localpath.arrays import Array
from localpath.budget import Cost
from localpath.errors import LocalpathError, located
from localpath.network.graph import Network, pair_codes
from localpath.reading.load import read_pairs
from localpath.scoring.forms import Block, Index, Scores

log = logging.getLogger(__name__)

PLACEHOLDER = "{realisation}"


def outside_index(pattern: str) -> Index:
    """`{realisation}` in the path stands for 1, 2, …"""

    def for_realisation(realisation: int) -> Index:
        if realisation > 1 and PLACEHOLDER not in pattern:
            raise LocalpathError(
                f"scores:{pattern}: each split needs its own scores, so put {PLACEHOLDER} in the "
                "path, or evaluate one split with --probe or --realisations 1"
            )
        return outside_index(pattern.replace(PLACEHOLDER, str(realisation)))

    def scorer(network: Network) -> Callable[[float | None], Scores]:
        with located(pattern):
            scores = _read(Path(pattern), network)
        return lambda parameter: scores

    return Index(
        f"scores:{pattern}",
        "scores",
        scorer,
        lambda network, parameters, budget: Cost(0, 0),
        for_realisation=for_realisation,
    )


def _read(path: Path, network: Network) -> Scores:
    """Scores become ranks from 1 up, so that a pair left out ranks below every listed pair."""
    pairs, place, scores = read_pairs(path, network, scored=True)
    order = np.argsort(pair_codes(pairs), kind="stable")
    codes, scores = pair_codes(pairs)[order], scores[order]
    repeated = np.diff(codes) == 0
    if (clash := repeated & ~np.isclose(scores[1:], scores[:-1], rtol=1e-6, atol=0)).any():
        at = clash.argmax()
        raise LocalpathError(
            f"{place(order[at])} and {place(order[at + 1])} give one pair two scores"
        )
    kept = np.append(True, ~repeated) & (codes >> 32 != codes & 0xFFFFFFFF)
    if not kept.any():
        raise LocalpathError("it scores no pair of two different nodes")
    codes, ranks = codes[kept], np.unique(scores[kept], return_inverse=True)[1] + 1.0
    pairs = np.column_stack([codes >> 32, codes & 0xFFFFFFFF])
    if missing := network.absent_pairs - int((network.positions(pairs) < 0).sum()):
        log.warning("%s leaves out %d unlinked pairs, which tie below all others", path, missing)

    def of_pairs(wanted: Array) -> Array:
        at = np.minimum(np.searchsorted(codes, pair_codes(wanted)), len(codes) - 1)
        return np.where(codes[at] == pair_codes(wanted), ranks[at], 0)

    def block(known: Network) -> list[Block]:
        return [Block(pairs[:, 0], pairs[:, 1], np.where(known.positions(pairs) < 0, ranks, 0))]

    return Scores(
        of_pairs,
        lambda node: of_pairs(np.column_stack([np.full(network.size, node), range(network.size)])),
        lambda known: [lambda: block(known)],
        tolerance=0,
    )
