"""`auto` as an index: the features that fit the budget, and the way out for a small network."""

from collections.abc import Callable
from functools import partial

import numpy as np

from localpath.budget import Budget, Cost
from localpath.errors import LocalpathError, TooSmallError, spell_option, warn_once
from localpath.evaluation.metrics import auc
from localpath.evaluation.ranking import rankings
from localpath.evaluation.split import Split
from localpath.indices.attachment import PA
from localpath.indices.distance import DISTANCE
from localpath.indices.local_path import LP
from localpath.indices.neighbourhood import L3, RA
from localpath.indices.random_walks import SRW
from localpath.learning.classifier import Classifier
from localpath.learning.examples import inner_splits, rounds_for
from localpath.learning.features import GROUPS, Group
from localpath.network.graph import Network
from localpath.scoring.index import Context, Index, Scores
from localpath.scoring.pairwise import BLOCK_PAIRS, pairwise_scores
from localpath.scoring.spec import Spec

#: With fewer links than this, or fewer hidden in all, the trees learn less than one index knows.
FEWEST_EXAMPLES = 40
#: A group of features may take this share of the budget's operations, for so many pairs.
_SHARE, _USUAL_PAIRS = 1 / 200, 100_000
#: Operations for each pair, beyond those of the groups: its distance, its ends and the trees.
_BASE = 2000


def auto(context: Context) -> Index:
    def scorer(network: Network) -> Callable[[float | None], Scores]:
        splits = _splits(network, context)
        if _is_too_small(network, splits):
            spec = _best_single_index(network, splits)
            return lambda parameter: spec.index.scorer(network)(spec.parameter(network))
        classifier = _classifier(network, splits, context)
        return lambda parameter: pairwise_scores(network, classifier.score)

    cost = partial(_cost, context.budget)
    return Index("auto", "auto", scorer, cost, is_fitted=True, proposers=_proposers)


def reliance(network: Network, context: Context) -> dict[str, float]:
    """How much `auto` leans on each feature, for this network."""
    context.budget.check("auto", _cost(context.budget, network, 1, context.budget, 1))
    splits = _splits(network, context)
    if _is_too_small(network, splits):
        return {_best_single_index(network, splits).index.name: 1.0}
    return _classifier(network, splits, context).reliance()


def _is_too_small(network: Network, splits: list[Split]) -> bool:
    return min(len(network.links), sum(len(split.probe) for split in splits)) < FEWEST_EXAMPLES


def _splits(network: Network, context: Context) -> list[Split]:
    if context.split == "time" and (network.rows is None or network.rows.times is None):
        raise LocalpathError(f"split: time needs times. Set {spell_option('time', 'COLUMN')}.")
    return inner_splits(network, context)


def _classifier(network: Network, splits: list[Split], context: Context) -> Classifier:
    groups = _groups(network, context.budget)
    if left_out := [own.name for own in GROUPS if own.suits(network) and own not in groups]:
        warn_once(
            f"auto leaves out the features that would not fit the budget: {', '.join(left_out)}"
        )
    return Classifier(network, splits, groups, context.seed)


def _groups(network: Network, budget: Budget) -> list[Group]:
    """They follow from the network alone, so that a pair has one score in every command."""
    share = Budget(budget.max_memory_mb / 2, _SHARE * budget.max_operations)
    pairs = min(_USUAL_PAIRS, network.size**2 // 2)
    return [own for own in GROUPS if own.suits(network) and share.allows(own.cost(network, pairs))]


def _cost(
    whole: Budget, network: Network, parameters: int, budget: Budget, pairs: int | None
) -> Cost:
    examples = min(len(network.links) // 2, _USUAL_PAIRS)
    operations, memory = 0.0, 0.0
    for count, times in ((examples, rounds_for(network)), (pairs or network.absent_count, 1)):
        costs = [group.cost(network, max(count, 1)) for group in _groups(network, whole)]
        operations += times * (_BASE * count + sum(cost.operations for cost in costs))
        memory = max([memory, *(cost.memory for cost in costs if count == examples)])
    rows = min(BLOCK_PAIRS, network.size**2) + examples
    return Cost(operations, memory + 200 * len(network.links) + 2000 * rows)


def _cheap_indices(network: Network) -> list[Spec]:
    across = [Spec(LP).at(0.01), Spec(L3), Spec(PA)]
    return across if network.left_size else [Spec(RA), *across]


def _proposers(network: Network) -> list[tuple[Index, float | None]]:
    return [(spec.index, spec.parameter(network)) for spec in _cheap_indices(network)]


def _best_single_index(network: Network, splits: list[Split]) -> Spec:
    specs = [*_cheap_indices(network), Spec(SRW, (3,)), Spec(DISTANCE)]

    def mean_auc(spec: Spec) -> float:
        found = (rankings(spec.index, spec.parameters(own.training), own)[0] for own in splits)
        return round(float(np.mean([auc(ranking) for ranking in found])), 12)

    try:
        best = max(specs, key=mean_auc) if splits else specs[0]
    except TooSmallError:
        best = specs[0]
    how = "the best single index on validation splits" if splits else "with no link to validate on"
    warn_once(
        "the network is too small for auto to learn from, "
        f"so it falls back to {best.index.name}, {how}"
    )
    return best
