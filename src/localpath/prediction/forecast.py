"""A prediction as the user gets it: the list, each pair's chance, and what to expect of it."""

from typing import NamedTuple

import numpy as np

from localpath.errors import UnsuitedError, spell_option
from localpath.network.graph import Network
from localpath.network.pairs import rank_within_groups
from localpath.prediction.chances import RANGE, Hits, RankedList, estimate_chances
from localpath.prediction.rehearsal import plan_rehearsal
from localpath.prediction.search import Query, find_best
from localpath.scoring.index import Context, Spec
from localpath.scoring.scores import Block, take
from localpath.support.arrays import Array
from localpath.support.wording import count_of

_SHARES_IN_WORDS = {0.1: "a tenth", 0.2: "a fifth", 0.25: "a quarter", 0.5: "half"}


class Forecast(NamedTuple):
    network: Network
    best: Block
    #: Sentences for the user, on what the list is worth.
    notes: list[str]
    chances: Array | None = None
    hits: Hits | None = None

    def columns(self, *, as_objects: bool = False) -> dict[str, Array]:
        sources, targets, scores = self.best
        columns = label_pairs(self.network, sources, targets, as_objects=as_objects)
        columns["score"] = scores
        if self.chances is not None:
            columns["chance"] = self.chances
        return columns


def forecast(
    network: Network, spec: Spec, query: Query, context: Context, missing: float | None = None
) -> Forecast:
    """With `missing`, the share of the true links that the network lacks, it has chances."""
    if query.side and not network.is_two_mode:
        raise UnsuitedError(f"side needs two modes. Set {spell_option('bipartite', True)}.")
    parameter = spec.single_parameter(network)
    if missing is None:
        best, _ = find_best(network, spec.index, parameter, query, context.budget)
        return Forecast(network, best, _notes_on_filler(network, best, query))

    query = query.within_reach(network)
    rehearsal = plan_rehearsal(network, spec, query, context)
    rehearsal.check()
    n_spare = rehearsal.n_spare_pairs
    prediction = find_best(network, spec.index, parameter, query, context.budget, n_spare=n_spare)
    owners = RankedList.from_block(prediction.best, per_node=query.per_node).owners
    best = take(prediction.best, rank_within_groups(owners) < query.top)
    if not len(best.scores):
        return Forecast(network, best, [], np.empty(0), Hits(0.0, 0, 0))

    pairs = RankedList.from_block(best, per_node=query.per_node)
    codes = network.encode(np.column_stack([best.sources, best.targets]))
    _, pair_of_row, n_lists = np.unique(codes, return_inverse=True, return_counts=True)
    copies = float(n_lists[pair_of_row].mean())
    chances, hits, largest_share = estimate_chances(
        pairs, rehearsal.run(prediction, missing), copies
    )
    notes = _notes_on_filler(network, best, query)
    if largest_share is not None and rehearsal.assumes_random_gaps:
        notes.append(
            f"The network has so few gaps that at most about {100 * largest_share:.2g}% of its "
            "links can be missing at random, so the chances may be too high. Try a lower "
            f"{spell_option('missing', 'F')}."
        )
    notes.append(_describe_hits(hits, len(chances), missing, rehearsal.meaning))
    return Forecast(network, best, notes, chances, hits)


def _notes_on_filler(network: Network, best: Block, query: Query) -> list[str]:
    owners = RankedList.from_block(best, per_node=query.per_node).owners
    lengths = np.bincount(owners)
    n_zeros = np.bincount(owners[best.scores == 0], minlength=len(lengths))
    only_filler = np.flatnonzero((n_zeros == lengths) & (lengths > 0))
    if not len(only_filler):
        return []
    if not query.per_node:
        return [
            "Every listed pair scores zero, so the list is only filler, in the order of labels."
        ]
    example = str(network.unique_labels[only_filler[0]])
    return [
        f"For {count_of(len(only_filler), 'node')}, such as {example!r}, every listed pair scores "
        "zero. Such a list is only filler, in the order of labels."
    ]


def _describe_hits(hits: Hits, n_pairs: int, missing: float, meaning: str) -> str:
    share = _SHARES_IN_WORDS.get(missing, f"{100 * missing:g}%")
    # A small expectation needs its decimal, and one near the whole list must not round up to it.
    is_rounded = 10 <= hits.expected < n_pairs - 0.5
    expected = (
        f"{hits.expected:,.0f}" if is_rounded else f"{min(hits.expected, n_pairs - 0.1):,.1f}"
    )
    opening = f"Expect about {expected} of these {n_pairs:,}"
    spread = f"({RANGE:.0%} range {hits.low:,} to {hits.high:,})"
    return f"{opening} {meaning.format(spread=spread, share=share)}"


def label_pairs(
    network: Network, sources: Array, targets: Array, *, as_objects: bool = False
) -> dict[str, Array]:
    """Labels are as written, unless their column does not tell their side of two modes."""
    if as_objects and network.objects is not None:
        return {"source": network.objects[sources], "target": network.objects[targets]}
    target_labels = network.labels[targets]
    if network.is_two_mode:
        both_on_the_right = (sources >= network.left_size) & (targets >= network.left_size)
        target_labels = np.where(both_on_the_right, network.unique_labels[targets], target_labels)
    return {"source": network.unique_labels[sources], "target": target_labels}
