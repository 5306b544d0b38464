"""A prediction as the user gets it: the list, each pair's chance, and what to expect of it."""

from functools import partial
from typing import NamedTuple

import numpy as np

from localpath.errors import Caution, UnsuitedError, cautions, spell_option
from localpath.network.graph import Network
from localpath.options.budget import Budget
from localpath.options.command import USUALLY_MISSING
from localpath.prediction.chances import RANGE, Hits, RankedList, estimate_chances
from localpath.prediction.fit import Fit
from localpath.prediction.query import Query
from localpath.prediction.rehearsal import plan_rehearsal
from localpath.prediction.search import find_best
from localpath.scoring.scores import Block, Scores
from localpath.support.arrays import Array
from localpath.support.runtime import serial_blas
from localpath.support.wording import count_of

_SHARES_IN_WORDS = {0.1: "a tenth", 0.2: "a fifth", 0.25: "a quarter", 0.5: "half"}


class Forecast(NamedTuple):
    network: Network
    best: Block
    #: Sentences for the user, on what the list is worth.
    notes: list[str]
    chances: Array | None = None
    hits: Hits | None = None
    #: The share of the true links that the chances take to be missing.
    missing: float | None = None

    def columns(self, *, as_objects: bool = False) -> dict[str, Array]:
        sources, targets, scores = self.best
        columns = label_pairs(self.network, sources, targets, as_objects=as_objects)
        columns["score"] = scores
        if self.chances is not None:
            columns["chance"] = self.chances
        return columns


def forecast(
    fit: Fit, query: Query, budget: Budget, *, chance: bool = False, missing: float | None = None
) -> Forecast:
    """`missing` is the share of the true links that the network lacks, if the user has said."""
    network = fit.network
    if query.side and not network.is_two_mode:
        raise UnsuitedError(f"side needs two modes. Set {spell_option('bipartite', True)}.")
    query = query.within_reach(network)
    if query.is_restricted:
        fit = fit.for_sources(budget, len(query.ends(network)[0]))
    parameter = fit.parameter
    n_rehearsals = 0
    if chance:
        rehearsal = plan_rehearsal(fit, query, budget)
        rehearsal.check_size()
        n_rehearsals = rehearsal.n_folds
    best, notes = find_best(
        network, fit.spec.index, parameter, lambda: fit.scores, query, budget,
        n_rehearsals=n_rehearsals,
    )  # fmt: skip
    result = Forecast(network, best, notes + cautions(_filler_warnings(network, best, query)))
    if not chance:
        return result
    share = USUALLY_MISSING if missing is None else float(missing)
    if not len(best.scores):
        return result._replace(chances=np.empty(0), hits=Hits(0.0, 0, 0), missing=share)

    pairs, is_listed = _with_excluded_pairs(network, best, fit.scores, query)
    longest = int(np.bincount(pairs.owners).max())
    whole_query = query._replace(top=max(query.top, longest), excluded=None)
    rehearsal = plan_rehearsal(fit, whole_query, budget)
    counts = rehearsal.run()
    estimate = partial(estimate_chances, pairs, is_listed, counts, copies=_copies(network, best))
    chances, hits, largest_share = estimate(share)

    before = []
    after = []
    if largest_share is not None and rehearsal.assumes_random_gaps:
        fitting_share = float(f"{largest_share:.2g}")
        cause = (
            f"The network has so few gaps that at most about {_spell_share(fitting_share)} of its "
            "links can be missing at random"
        )
        if missing is None:
            share = fitting_share
            chances, hits, _ = estimate(share)
            before.append(f"{cause}, so the chances assume that share.")
        else:
            advice = f"Try a lower {spell_option('missing', 'F')}."
            after.append(Caution(f"{cause}, so these chances are too high. {advice}"))
    expectation = _describe_hits(hits, len(chances), share, rehearsal.meaning)
    notes = [*result.notes, *before, expectation, *after]
    return Forecast(network, best, notes, chances, hits, share)


def _with_excluded_pairs(
    network: Network, best: Block, scores: Scores, query: Query
) -> tuple[RankedList, Array]:
    """The lists as they would be with no pair excluded, and which of their pairs are listed.

    That the pairs above one were tested in vain does not make it any likelier.
    """
    listed = RankedList.from_block(best, per_node=query.per_node)
    if query.excluded is None:
        return listed, np.ones(len(best.scores), bool)
    excluded = query.admit(network, query.excluded)
    with serial_blas():
        values = scores.to_floats(scores.of_pairs(network.orient(excluded)))
    others = RankedList.from_block(Block.from_pairs(excluded, values), per_node=query.per_node)

    lowest = np.full(network.size, np.inf)
    np.minimum.at(lowest, listed.owners, listed.scores)
    is_above = others.scores >= lowest[others.owners]
    owners = np.concatenate([listed.owners, others.owners[is_above]])
    values = np.concatenate([listed.scores, others.scores[is_above]])
    order = np.lexsort((-values, owners))
    return RankedList(owners[order], values[order]), order < len(listed.scores)


def _copies(network: Network, best: Block) -> float:
    """The mean number of lists that hold a row's pair."""
    codes = network.encode(np.column_stack([best.sources, best.targets]))
    _, pair_of_row, n_lists = np.unique(codes, return_inverse=True, return_counts=True)
    return float(n_lists[pair_of_row].mean())


def _spell_share(share: float) -> str:
    return _SHARES_IN_WORDS.get(share, f"{100 * share:g}%")


def _filler_warnings(network: Network, best: Block, query: Query) -> list[str]:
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
    share = _spell_share(missing)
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
    labels = network.labels
    unique_labels = network.unique_labels
    if len(sources) > network.size:  # Python's strings are not copied for each row, as NumPy's are.
        labels = labels.astype(object)
        unique_labels = unique_labels.astype(object)
    target_labels = labels[targets]
    if network.is_two_mode:
        both_on_the_right = (sources >= network.left_size) & (targets >= network.left_size)
        target_labels = np.where(both_on_the_right, unique_labels[targets], target_labels)
    return {"source": unique_labels[sources], "target": target_labels}
