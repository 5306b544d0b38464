"""Baselines that normalise the number of common neighbours, or damp each short walk.

In the formulas, CN is the number of common neighbours, and z is one of them. k is a node's degree,
or the sum of its weights. In a directed network ky counts the links that come in, and every other
k those that go out.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from localpath.kernels import best_sums
from localpath.network.graph import Network
from localpath.options.budget import Budget, Cost, Grid
from localpath.scoring import walks
from localpath.scoring.index import Index, Scope, Shortcuts, WalkSum
from localpath.scoring.scores import TIE_TOLERANCE, Block, Scorer, Scores
from localpath.scoring.top_sums import find_top_sums, walk_formula
from localpath.support.arrays import Array

#: From the sum over a pair's walks, kx and ky, to its score.
Normalisation = Callable[[Array, Array, Array], Array]
#: From the degree of a walk's inner node, to the factor that the walk gets there.
Damping = Callable[[Array], Array]


def salton(cn: Array, kx: Array, ky: Array) -> Array:
    """s = CN / √(kx ky).

    Reference: Salton and McGill, Introduction to Modern Information Retrieval (1983).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 4)], "salton")
      source target    salton
    0      0      4  0.707107
    """
    return cn / np.sqrt(kx * ky)


def jaccard(cn: Array, kx: Array, ky: Array) -> Array:
    """s = CN / (kx + ky − CN), the share of all their neighbours that the two have in common.

    Reference: Jaccard, Bull. Soc. Vaudoise Sci. Nat. 37, 547 (1901).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 4)], "jaccard")
      source target  jaccard
    0      0      4      0.5
    """
    return cn / (kx + ky - cn)


def sorensen(cn: Array, kx: Array, ky: Array) -> Array:
    """s = 2 CN / (kx + ky).

    Reference: Sørensen, Biol. Skr. 5, 1 (1948).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 4)], "sorensen")
      source target  sorensen
    0      0      4  0.666667
    """
    return 2 * cn / (kx + ky)


def hub_promoted(cn: Array, kx: Array, ky: Array) -> Array:
    """s = CN / min(kx, ky).

    Reference: Ravasz, Somera, Mongru, Oltvai and Barabási, Science 297, 1551 (2002).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 4)], "hpi")
      source target  hpi
    0      0      4  1.0
    """
    return cn / np.minimum(kx, ky)


def hub_depressed(cn: Array, kx: Array, ky: Array) -> Array:
    """s = CN / max(kx, ky).

    Reference: Zhou, Lü and Zhang, Eur. Phys. J. B 71, 623 (2009).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 4)], "hdi")
      source target  hdi
    0      0      4  0.5
    """
    return cn / np.maximum(kx, ky)


def leicht_holme_newman(cn: Array, kx: Array, ky: Array) -> Array:
    """s = CN / (kx ky).

    Reference: Leicht, Holme and Newman, Phys. Rev. E 73, 026120 (2006).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 3)], "lhn")
      source target  lhn
    0      0      3  0.5
    """
    return cn / (kx * ky)


def adamic_adar(k: Array) -> Array:
    """s = Σ 1/ln kz. Only in a directed network can kz be 1, and it then counts as 2.

    Reference: Adamic and Adar, Social Networks 25, 211 (2003).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 4)], "aa")
      source target        aa
    0      0      4  0.721348
    """
    return 1 / np.log(np.maximum(k, 2))


def resource_allocation(k: Array) -> Array:
    """s = Σ 1/kz.

    Reference: Zhou, Lü and Zhang, Eur. Phys. J. B 71, 623 (2009).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 4)], "ra")
      source target    ra
    0      0      4  0.25
    """
    return 1 / k


def three_step_paths(k: Array) -> Array:
    """s = Σ 1/√(ku kv), over the walks x–u–v–y.

    Reference: Kovács et al., Nature Communications 10, 1240 (2019).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 4)], "l3")
      source target        l3
    0      0      4  0.288675
    """
    return 1 / np.sqrt(k)


def _unchanged(total: Array, kx: Array, ky: Array) -> Array:
    return total


#: The search for the best pairs is compiled, so it has each formula again, under a number.
_DIVISIONS: dict[Normalisation, int] = {
    _unchanged: best_sums.UNDIVIDED,
    salton: best_sums.SALTON,
    jaccard: best_sums.JACCARD,
    sorensen: best_sums.SORENSEN,
    hub_promoted: best_sums.HUB_PROMOTED,
    hub_depressed: best_sums.HUB_DEPRESSED,
    leicht_holme_newman: best_sums.PRODUCT,
}


def walk_index(
    label: str,
    description: str,
    *,
    normalise: Normalisation = _unchanged,
    damping: Damping | None = None,
    length: int = 2,
    weighted: bool = True,
) -> Index:
    """The index that sums a pair's damped walks of this length, and normalises the sum.

    `weighted` says whether the formula has a meaning with weights.
    """
    return Index(
        label.lower(),
        label,
        scorer=partial(_walk_scorer, normalise, damping, length),
        cost=partial(_cost, length),
        description=description,
        walk_sum=partial(_walk_sum, normalise, damping, length),
        scope=Scope(weighted=weighted, two_mode=length != 2, weights_in_a_term=2),
        shortcuts=Shortcuts(skips_pairs=True),
    )


def _walk_scorer(
    normalise: Normalisation, damping: Damping | None, length: int, network: Network
) -> Scorer:
    kx, ky = network.nonzero_strengths()
    factors = damping(kx) if damping else walks.UNDAMPED

    def of_pairs(pairs: Array) -> Array:
        totals = walks.walks_between(network, pairs, length, factors)[-1]
        return normalise(totals, kx[pairs[:, 0]], ky[pairs[:, 1]])

    def of_node(node: int) -> Array:
        totals = walks.walks_from(network, node, length, factors)[-1]
        return normalise(totals, kx[node], ky)

    def blocks(full_network: Network, sources: Array) -> Iterator[Block]:
        for (x, y), terms in walks.walk_blocks(network, full_network, sources, length, factors):
            yield Block(x, y, normalise(terms[-1], kx.take(x), ky.take(y)))

    scores = Scores(of_pairs, walks.tasks_by_source(blocks, network, length), of_node)
    if normalise in _DIVISIONS:
        only_this_length = [0.0] * (length - 2) + [1.0]
        division = _DIVISIONS[normalise]
        formula = walk_formula(network, only_this_length, TIE_TOLERANCE, factors, division)
        scores = replace(scores, top_pairs=partial(find_top_sums, network, formula))
    return lambda parameter: scores


def _walk_sum(
    normalise: Normalisation,
    damping: Damping | None,
    length: int,
    network: Network,
    parameter: float | None,
    pair: tuple[int, int],
) -> WalkSum:
    """Normalising divides all the walks of a pair by the same number."""
    kx, ky = network.nonzero_strengths()
    factor = 1.0
    if normalise is not _unchanged:
        total = walks.walks_between(network, np.array([pair]), length)[-1]
        if total[0]:
            factor = float(normalise(total, kx[pair[0]], ky[pair[1]])[0] / total[0])
    return WalkSum({length: factor}, damping(kx) if damping else None)


def _cost(length: int, network: Network, grid: Grid, budget: Budget, n_pairs: int | None) -> Cost:
    if n_pairs:
        return walks.pairs_cost(network, length, n_pairs)
    return walks.traversal_cost(network, length, passes=8)


RA = walk_index("RA", "resource allocation", damping=resource_allocation)
L3 = walk_index("L3", "walks of 3 steps, damped by degree", damping=three_step_paths, length=3)
INDICES = [
    walk_index("Salton", "the cosine of two nodes' neighbours", normalise=salton),
    walk_index("Jaccard", "the share of neighbours in common", normalise=jaccard, weighted=False),
    walk_index("Sorensen", "CN over the mean degree", normalise=sorensen),
    walk_index("HPI", "hub promoted", normalise=hub_promoted),
    walk_index("HDI", "hub depressed", normalise=hub_depressed),
    walk_index("LHN", "Leicht-Holme-Newman", normalise=leicht_holme_newman),
    walk_index("AA", "Adamic-Adar", damping=adamic_adar, weighted=False),
    RA,
    L3,
]
