"""Scores that an outside method wrote to a file: a row of source, target and score for a pair."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from localpath.arrays import Array
from localpath.budget import Cost
from localpath.errors import LocalpathError, error_context
from localpath.indices.split_record import check_same_split
from localpath.network.graph import Network
from localpath.network.pairs import decode_pairs, find_sorted
from localpath.reading.listing import ReadOptions
from localpath.reading.load import Loaded
from localpath.reading.pairs import read_pairs
from localpath.scoring.index import TIE_TOLERANCE, Block, Index, Scores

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
        with error_context(pattern):
            scores = _read(Path(pattern), network)
            check_same_split(Path(pattern).expanduser(), network)
        return lambda parameter: scores

    return Index(
        f"scores:{pattern}",
        "scores",
        scorer,
        lambda network, parameters, budget, pairs: Cost(0, 0),
        for_realisation=for_realisation,
    )


def _read(path: Path, network: Network) -> Scores:
    """Scores become ranks from 1 up, so that a pair left out ranks below every listed pair."""
    listed = read_pairs(path, Loaded(network, []), ReadOptions(zeros="keep"))
    pairs, scores = listed.numbered(network), listed.scores()
    order = np.argsort(network.encode(pairs), kind="stable")
    codes, scores = network.encode(pairs)[order], scores[order]
    repeated = np.diff(codes) == 0
    if (clash := repeated & ~np.isclose(scores[1:], scores[:-1], rtol=1e-6, atol=0)).any():
        first, second = map(listed.listing.place, order[clash.argmax() :][:2].tolist())
        raise LocalpathError(f"{first} and {second} give one pair two scores")
    kept = np.append(True, ~repeated) & network.are_candidates(*pairs[order].T)
    if not kept.any():
        raise LocalpathError("it scores no pair that could be a link")
    distinct, level = np.unique(scores[kept], return_inverse=True)
    apart = ~np.isclose(distinct[1:], distinct[:-1], rtol=TIE_TOLERANCE, atol=0)
    codes, ranks = codes[kept], np.cumsum(np.append(1.0, apart))[level]
    pairs = decode_pairs(codes)

    def of_pairs(wanted: Array) -> Array:
        at = find_sorted(codes, network.encode(wanted))
        return np.where(at >= 0, ranks[at], 0)

    def block(known: Network) -> list[Block]:
        return [Block.of(pairs, np.where(known.are_absent(pairs), ranks, 0))]

    return Scores(
        of_pairs,
        lambda node: of_pairs(np.column_stack([np.full(network.size, node), range(network.size)])),
        lambda known: [lambda: block(known)],
        tolerance=0,
        listed=pairs,
    )


def score_files(spec: str, realisations: int) -> list[str]:
    """The files that exist, of those that a `scores:` SPEC names."""
    pattern = spec.removeprefix("scores:")
    paths = {pattern.replace(PLACEHOLDER, str(n + 1)) for n in range(realisations)}
    return sorted(path for path in paths if pattern != spec and Path(path).is_file())
