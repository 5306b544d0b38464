"""Scores that an outside method wrote to a file: a row of source, target and score for a pair."""

from functools import partial
from pathlib import Path

import numpy as np

from localpath.errors import LocalpathError, error_context, spell_name, spell_option
from localpath.indices.user.split_record import check_same_split
from localpath.network.graph import Network
from localpath.network.pairs import decode_pairs, find_sorted
from localpath.options.budget import Budget, Cost, Grid
from localpath.options.reading import ReadOptions
from localpath.reading.given.pairs import read_pairs
from localpath.reading.load import Loaded
from localpath.scoring.index import Index
from localpath.scoring.scores import TIE_TOLERANCE, Block, BlockTasks, Scorer, Scores
from localpath.support.arrays import Array

PREFIX = "scores:"
PLACEHOLDER = "{realisation}"
#: A pair that is listed twice may have scores this far apart, as after single precision.
_REPEAT_TOLERANCE = 1e-6


def outside_index(pattern: str) -> Index:
    """`{realisation}` in the path stands for 1, 2, …"""

    def for_realisation(realisation: int) -> Index:
        if realisation > 1 and PLACEHOLDER not in pattern:
            raise LocalpathError(
                f"scores:{pattern}: each split needs its own scores, so put {PLACEHOLDER} in the "
                f"path, or evaluate one split, with {spell_name('probe')} or with "
                f"{spell_option('realisations', 1)}"
            )
        return outside_index(pattern.replace(PLACEHOLDER, str(realisation)))

    def scorer(network: Network) -> Scorer:
        with error_context(pattern):
            codes, scores = _read_scores(Path(pattern), network)
            check_same_split(Path(pattern).expanduser(), network)
        ranked = _as_ranks(network, codes, scores)
        return lambda parameter: ranked

    return Index(PREFIX + pattern, "scores", scorer, _cost, for_realisation=for_realisation)


def score_files(spec: str, realisations: int) -> list[str]:
    """The files that a `scores:` SPEC names. Any other SPEC names none."""
    if not spec.startswith(PREFIX):
        return []
    pattern = spec.removeprefix(PREFIX)
    return sorted({pattern.replace(PLACEHOLDER, str(n)) for n in range(1, realisations + 1)})


def existing_score_files(spec: str, realisations: int) -> list[str]:
    return [path for path in score_files(spec, realisations) if Path(path).is_file()]


def _cost(network: Network, grid: Grid, budget: Budget, n_pairs: int | None) -> Cost:
    return Cost(0, 0)


def _read_scores(path: Path, network: Network) -> tuple[Array, Array]:
    """The ascending codes of the candidates that the file lists, and their scores."""
    file = read_pairs(path, Loaded(network, []), ReadOptions(zeros="keep"))
    pairs = file.to_nodes(network)
    order = np.argsort(network.encode(pairs), kind="stable")
    pairs = pairs[order]
    scores = file.scores()[order]
    codes = network.encode(pairs)

    repeats_previous = np.diff(codes) == 0
    differs = ~np.isclose(scores[1:], scores[:-1], rtol=_REPEAT_TOLERANCE, atol=0)
    clashes = np.flatnonzero(repeats_previous & differs)
    if len(clashes):
        first = file.edge_list.locate(int(order[clashes[0]]))
        second = file.edge_list.locate(int(order[clashes[0] + 1]))
        raise LocalpathError(f"{first} and {second} give one pair two scores")
    keep = np.append(True, ~repeats_previous) & network.are_candidates(*pairs.T)
    if not keep.any():
        raise LocalpathError("it scores no pair that could be a link")
    return codes[keep], scores[keep]


def _as_ranks(network: Network, codes: Array, scores: Array) -> Scores:
    """Scores become ranks from 1 up, so that a pair left out ranks below every listed pair."""
    distinct, level = np.unique(scores, return_inverse=True)
    starts_a_tie = ~np.isclose(distinct[1:], distinct[:-1], rtol=TIE_TOLERANCE, atol=0)
    ranks = np.cumsum(np.append(1.0, starts_a_tie))[level]
    listed_pairs = decode_pairs(codes)

    def of_pairs(pairs: Array) -> Array:
        positions = find_sorted(codes, network.encode(pairs))
        return np.where(positions >= 0, ranks[positions], 0)

    def one_block(full_network: Network) -> list[Block]:
        absent_ranks = np.where(full_network.are_absent(listed_pairs), ranks, 0)
        return [Block.from_pairs(listed_pairs, absent_ranks)]

    def blocks(full_network: Network) -> BlockTasks:
        return [partial(one_block, full_network)]

    return Scores(of_pairs, blocks, tolerance=0, listed_pairs=listed_pairs)
