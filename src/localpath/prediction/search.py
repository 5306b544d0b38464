"""The likeliest missing links. Ties go in the order of the nodes, which is that of their labels."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

import numpy as np

from localpath.network.graph import Network
from localpath.network.pairs import decode_pairs, encode_pairs
from localpath.options.budget import Budget, Cost, announce_long_work
from localpath.prediction.filling import fill_each_list, fill_list
from localpath.prediction.query import Query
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
from localpath.scoring.walks import quick_steps
from localpath.support.arrays import Array, cut_into_batches
from localpath.support.runtime import serial_blas

#: An index with candidate generators scores every pair if there are no more than this, in all and
#: for one source.
_FEW_CANDIDATES, _FEW_TARGETS = 100_000, 5000
#: A generator proposes a multiple of the list's length, and so many more: in all, or for a source.
_SPARE_CANDIDATES, _SPARE_TARGETS = 10_000, 100
#: A generator is not asked if it would take longer than this on one core.
_MAX_GENERATOR_SECONDS = 60
_BLOCK_PAIRS = 2**18
#: The cost of each pair that is listed, for sorting it, labelling it and printing it.
_OPERATIONS_A_ROW = 600
_BYTES_A_ROW = 170


class Prediction(NamedTuple):
    best: Block
    #: Sentences on how the search went.
    notes: list[str]


def predict_links(
    network: Network, index: Index, parameter: float | None, query: Query, budget: Budget
) -> Block:
    """The best absent pairs, in order, as a part of some work that has been announced."""

    def prepare() -> Scores:
        return index.scorer(network)(parameter)

    return find_best(network, index, parameter, prepare, query, budget, announces=False).best


def find_best(
    network: Network,
    index: Index,
    parameter: float | None,
    prepare: Callable[[], Scores],
    query: Query,
    budget: Budget,
    *,
    n_rehearsals: int = 0,
    announces: bool = True,
) -> Prediction:
    """By the cheapest search that applies. The budget must also hold the rehearsals that follow.

    `prepare` gives the index's scores, and is called once the budget has allowed that.
    """
    query = query.within_reach(network)
    n_passes = 1 + n_rehearsals
    what = f"{index.label} with its rehearsals" if n_rehearsals else index.label

    def check_cost(n_pairs: int | None) -> None:
        cost = index.cost(network, [parameter], budget, n_pairs).repeat(n_passes)
        budget.check(what, cost)
        if announces:
            announce_long_work(what, cost)

    n_rows = query.count_rows(network)
    list_cost = Cost(_OPERATIONS_A_ROW * n_rows, _BYTES_A_ROW * n_rows)
    budget.check(f"a list of {n_rows:,} pairs", list_cost, " Or ask for fewer.")
    if announces:
        announce_long_work("so long a list", list_cost)

    candidates = None
    notes = []
    generators = index.shortcuts.candidate_generators
    if generators and _has_many_candidates(network, query):
        check_cost(n_rows)  # There will be at least so many candidates.
        candidates, names = _generate_candidates(network, generators(network), query, budget)
        notes.append(
            f"{index.label} ranks only the {len(candidates):,} candidates that the cheap indices "
            f"{', '.join(names)} propose"
        )

    may_skip = index.shortcuts.skips_pairs and not query.is_restricted
    if candidates is not None:
        check_cost(len(candidates))
    elif query.is_restricted:
        check_cost(query.count_pairs(network))
    elif may_skip:
        check_cost(1)  # What it needs to begin. It cannot know yet how much it will skip.
    else:
        check_cost(None)

    with serial_blas():
        scores = prepare()
        search = _Search(query.full_network(network), scores, query)
        best: Block | None
        if candidates is not None:
            best = search.among(candidates)
        elif query.is_restricted:
            best = search.restricted()
        elif may_skip:
            worst_case = index.cost(network, [parameter], budget, None).repeat(n_passes)
            allowance = budget.max_operations / n_passes
            if not budget.allows(worst_case):  # Then a refusal must not be long in coming.
                allowance = min(allowance, quick_steps(network))
            best = search.by_shortcut(allowance)
            if best is None:
                check_cost(None)
                best = search.all_pairs()
        else:
            best = search.all_pairs()
    return Prediction(best._replace(scores=scores.to_floats(best.scores)), notes)


def _has_many_candidates(network: Network, query: Query) -> bool:
    n_pairs = query.count_pairs(network)
    sources, _ = query.ends(network)
    return n_pairs > min(_FEW_CANDIDATES, _FEW_TARGETS * len(sources))


def _generate_candidates(
    network: Network, generators: list[tuple[Index, float | None]], query: Query, budget: Budget
) -> tuple[Array, list[str]]:
    """The pairs that cheap indices rank high, and the names of those that were cheap enough."""
    n_sources = len(query.ends(network)[0])
    n_spare = min(_SPARE_CANDIDATES, _SPARE_TARGETS * n_sources)
    longer_top = 10 * query.top + n_spare
    if query.per_node:
        longer_top = 2 * query.top + 10 + n_spare // n_sources
    longer_query = query._replace(top=longer_top).within_reach(network)
    n_pairs = query.count_pairs(network) if query.is_restricted else None
    codes = {}
    for generator, parameter in generators:
        best = None
        cost = generator.cost(network, [parameter], budget, n_pairs)
        is_cheap = budget.allows(cost) and cost.seconds < _MAX_GENERATOR_SECONDS
        if generator.name == "pa":  # It is always asked, so that there are some.
            best = predict_links(network, generator, parameter, longer_query, budget)
        elif generator.shortcuts.skips_pairs and not query.is_restricted:
            scores = generator.scorer(network)(parameter)
            search = _Search(query.full_network(network), scores, longer_query)
            best = search.by_shortcut(min(budget.max_operations, quick_steps(network)))
        elif is_cheap:
            best = predict_links(network, generator, parameter, longer_query, budget)
        if best is not None:
            pairs = np.column_stack([best.sources, best.targets])
            codes[generator.name] = encode_pairs(pairs, directed=True)
    return decode_pairs(np.unique(np.concatenate(list(codes.values())))), list(codes)


class _Search(NamedTuple):
    """The four ways to the best pairs that are no links of `full_network`."""

    full_network: Network
    scores: Scores
    query: Query

    @property
    def shortlist(self) -> Shortlist:
        query = self.query
        return Shortlist(query.top, self.scores.tolerance, query.per_node, query.is_left_out)

    def among(self, candidates: Array) -> Block:
        scores = self.scores.of_pairs(self.full_network.orient(candidates))
        return self.shortlist.rank(Block.from_pairs(candidates, scores))

    def restricted(self) -> Block:
        return best_of_tasks(_restricted_tasks(*self), self.shortlist)

    def by_shortcut(self, max_operations: float) -> Block | None:
        """None if the index has no such search, or it gives up."""
        network, scores, query = self
        if scores.top_pairs is None:
            return None
        owners = query.owners(network)
        positive: Block | None = EMPTY_BLOCK
        if network.absent_count:
            positive = scores.top_pairs(TopRequest(network, query.top, owners, max_operations))
        if positive is None:
            return None
        if owners is None:
            return fill_list(network, scores, self.shortlist, positive, has_negative_scores=False)
        return fill_each_list(network, scores, self.shortlist, positive, owners)

    def all_pairs(self) -> Block:
        network, scores, query = self
        best = best_of_stream(network, scores, self.shortlist)
        owners = query.owners(network)
        if query.side and owners is not None:
            best = take(best, np.isin(best.sources, owners))
        if not scores.leaves_out_zeros:
            return best
        if owners is None:
            return fill_list(network, scores, self.shortlist, best, has_negative_scores=True)
        return fill_each_list(network, scores, self.shortlist, take(best, best.scores > 0), owners)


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

    batches = cut_into_batches(sources, max(scores.sources_at_once, _BLOCK_PAIRS // len(targets)))
    return [partial(score_batch, batch) for batch in batches]
