"""The likeliest missing links. Ties go in the order of the nodes, which is that of their labels."""

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

import numpy as np

from localpath.network.graph import Network
from localpath.network.pairs import decode_pairs, encode_pairs
from localpath.options.budget import Budget, Cost, announce_if_slow, announce_long_work
from localpath.options.command import RunOptions
from localpath.prediction.filling import fill_each_list, fill_list
from localpath.scoring.best_pairs import best_of_stream, best_of_tasks
from localpath.scoring.index import Index
from localpath.scoring.scores import (
    EMPTY_BLOCK,
    Block,
    BlockTasks,
    Scores,
    TopRequest,
    take,
)
from localpath.scoring.shortlist import Shortlist
from localpath.support.arrays import Array, cut_into_batches
from localpath.support.runtime import serial_blas

#: An index with candidate generators scores every pair if there are no more than this.
_FEW_CANDIDATES = 100_000
#: A generator is not asked if it would take longer than this on one core.
_MAX_GENERATOR_SECONDS = 60
_BLOCK_PAIRS = 2**18
#: The cost of each pair that is listed, for sorting it, labelling it and printing it.
_OPERATIONS_A_ROW = 600
_BYTES_A_ROW = 170


class Query(NamedTuple):
    """The `top` best pairs of all, or of each source. None stands for every node."""

    top: int
    per_node: bool = False
    sources: Array | None = None
    targets: Array | None = None
    #: In a two-mode network, "left" or "right" keeps only the lists of that side's nodes.
    side: str | None = None
    #: Absent pairs that are never listed, and a mask of nodes whose pairs are never listed.
    excluded: Array | None = None
    is_left_out: Array | None = None

    @classmethod
    def from_options(
        cls,
        options: RunOptions,
        sources: Array | None = None,
        targets: Array | None = None,
        excluded: Array | None = None,
    ) -> "Query":
        top = options.per_node or options.top
        return cls(top, bool(options.per_node), sources, targets, options.side, excluded)

    @property
    def is_restricted(self) -> bool:
        return self.sources is not None or self.targets is not None

    def ends(self, network: Network) -> tuple[Array, Array]:
        every_node = np.arange(network.size)
        sources = every_node if self.sources is None else self.sources
        targets = every_node if self.targets is None else self.targets
        return sources, targets

    def count_pairs(self, network: Network) -> int:
        """About how many there are to choose from."""
        if not self.is_restricted:
            return network.absent_count
        sources, targets = self.ends(network)
        return len(sources) * len(targets)

    def count_least_pairs(self, network: Network) -> int:
        """A lower bound on those that are scored. The search of all pairs checks its own cost."""
        return self.count_pairs(network) if self.is_restricted else network.size

    def count_rows(self, network: Network) -> int:
        """At most so many pairs are listed."""
        if not self.per_node:
            return self.top
        sources, targets = self.ends(network)
        return len(sources) * min(self.top, len(targets))

    def full_network(self, network: Network) -> Network:
        """The network whose absent pairs may be listed."""
        if self.excluded is None:
            return network
        return network.with_links(np.concatenate([network.links, self.excluded]))

    def within_reach(self, network: Network) -> "Query":
        """The query, with no longer lists than the network could fill."""
        n_available = network.size if self.per_node else self.count_pairs(network)
        return self._replace(top=max(min(self.top, n_available), 1))

    def is_on_its_side(self, network: Network, sources: Array) -> Array:
        if self.side is None:
            return np.ones(len(sources), bool)
        return (sources < network.left_size) == (self.side == "left")

    def admit(self, network: Network, pairs: Array) -> Array:
        """Those of the pairs that it asks about, each under every list that it may join."""
        if not network.directed:
            pairs = np.concatenate([pairs, pairs[:, ::-1]])
        sources, targets = self.ends(network)
        pairs = pairs[np.isin(pairs[:, 0], sources) & np.isin(pairs[:, 1], targets)]
        if self.per_node:
            return pairs[self.is_on_its_side(network, pairs[:, 0])]
        _, first_rows = np.unique(network.encode(pairs), return_index=True)
        return pairs[first_rows]


class Prediction(NamedTuple):
    best: Block
    #: All the scores, from which those were chosen.
    scores: Scores
    #: Sentences on how the search went.
    notes: list[str]


def predict_links(
    network: Network, index: Index, parameter: float | None, query: Query, budget: Budget
) -> Block:
    """The best absent pairs, in order."""
    return find_best(network, index, parameter, query, budget).best


def find_best(
    network: Network, index: Index, parameter: float | None, query: Query, budget: Budget
) -> Prediction:
    """By the cheapest of four searches that applies."""
    query = query.within_reach(network)
    full_network = query.full_network(network)
    _check_size_of_list(network, query, budget)
    candidates, notes = _generate_candidates(network, index, query, budget)
    n_pairs = query.count_least_pairs(network) if candidates is None else len(candidates)
    least_cost = index.cost(network, [parameter], budget, n_pairs)
    budget.check(index.label, least_cost)
    announce_long_work(index.label, least_cost)

    with serial_blas():
        scores = index.scorer(network)(parameter)
        shortlist = Shortlist(query.top, scores.tolerance, query.per_node, query.is_left_out)
        best: Block | None
        if candidates is not None:
            candidate_scores = scores.of_pairs(network.orient(candidates))
            best = shortlist.rank(Block.from_pairs(candidates, candidate_scores))
        elif query.is_restricted:
            best = best_of_tasks(_restricted_tasks(full_network, scores, query), shortlist)
        else:
            full_cost = index.cost(network, [parameter], budget, None)
            with announce_if_slow(index.label, full_cost):
                best = _search_by_shortcut(full_network, scores, shortlist, budget)
            if best is None:
                budget.check(index.label, full_cost)
                if not least_cost.is_long:
                    announce_long_work(index.label, full_cost)
                best = _search_all_pairs(full_network, scores, shortlist)
    if query.side:
        best = take(best, query.is_on_its_side(network, best.sources))
    return Prediction(best._replace(scores=scores.to_floats(best.scores)), scores, notes)


def _check_size_of_list(network: Network, query: Query, budget: Budget) -> None:
    n_rows = query.count_rows(network)
    cost = Cost(_OPERATIONS_A_ROW * n_rows, _BYTES_A_ROW * n_rows)
    budget.check(f"a list of {n_rows:,} pairs", cost, " Or ask for fewer.")
    announce_long_work("so long a list", cost)


def _generate_candidates(
    network: Network, index: Index, query: Query, budget: Budget
) -> tuple[Array | None, list[str]]:
    """The pairs that cheap indices rank high, or None if the index is to score all; and a note."""
    generators = index.shortcuts.candidate_generators
    if generators is None:
        return None, []
    if query.count_pairs(network) <= _FEW_CANDIDATES:
        return None, [
            f"{index.label} ranks all the candidates, which are too few to need proposing"
        ]

    longer_top = 2 * query.top + 10 if query.per_node else 10 * query.top + 10_000
    n_pairs = query.count_pairs(network) if query.is_restricted else None
    codes = {}
    for generator, parameter in generators(network):
        cost = generator.cost(network, [parameter], budget, n_pairs)
        is_cheap = budget.allows(cost) and cost.seconds < _MAX_GENERATOR_SECONDS
        if is_cheap or generator.name == "pa":  # PA is always asked, so that there are some.
            longer_query = query._replace(top=longer_top)
            sources, targets, _ = predict_links(network, generator, parameter, longer_query, budget)
            codes[generator.name] = encode_pairs(np.column_stack([sources, targets]), directed=True)
    pairs = decode_pairs(np.unique(np.concatenate(list(codes.values()))))
    note = (
        f"{index.label} ranks only the {len(pairs):,} candidates that the cheap indices "
        f"{', '.join(codes)} propose"
    )
    return pairs, [note]


def _restricted_tasks(network: Network, scores: Scores, query: Query) -> BlockTasks:
    """Every absent pair of one of the query's sources and one of its targets."""
    sources, targets = query.ends(network)

    def score_batch(batch: Array) -> Iterable[Block]:
        pairs = np.column_stack([batch.repeat(len(targets)), np.tile(targets, len(batch))])
        keep = network.are_absent(pairs)
        if not (network.directed or query.per_node):  # A pair that fits both ways counts once.
            x, y = pairs.T
            keep &= (x < y) | ~(np.isin(y, sources) & np.isin(x, targets))
        if scores.of_node and 4 * len(targets) > network.size:  # Whole rows are then quicker.
            values = np.concatenate([scores.of_node(node)[targets] for node in batch])[keep]
        else:
            values = scores.of_pairs(network.orient(pairs[keep]))
        return [Block.from_pairs(pairs[keep], values)]

    batches = cut_into_batches(sources, max(1, _BLOCK_PAIRS // len(targets)))
    return [partial(score_batch, batch) for batch in batches]


def _search_by_shortcut(
    network: Network, scores: Scores, shortlist: Shortlist, budget: Budget
) -> Block | None:
    """None if the index has no such search. It finds only the pairs that score above zero."""
    positive: Block | None
    if not network.absent_count:
        positive = EMPTY_BLOCK
    elif scores.top_pairs:
        positive = scores.top_pairs(
            TopRequest(network, shortlist.top, shortlist.per_node, budget.max_operations)
        )
    else:
        return None
    if positive is None:
        return None
    if shortlist.per_node:
        return fill_each_list(network, scores, shortlist, positive)
    return fill_list(network, scores, shortlist, positive, has_negative_scores=False)


def _search_all_pairs(network: Network, scores: Scores, shortlist: Shortlist) -> Block:
    best = best_of_stream(network, scores, shortlist)
    if not scores.leaves_out_zeros:
        return best
    if shortlist.per_node:
        return fill_each_list(network, scores, shortlist, take(best, best.scores > 0))
    return fill_list(network, scores, shortlist, best, has_negative_scores=True)
