"""`auto` as an index: the features that fit the budget, and the way out for a small network."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from localpath.errors import TooSmallError, warn_once
from localpath.evaluation.metrics import auc
from localpath.evaluation.ranking import rank_probe_links
from localpath.indices.attachment import PA
from localpath.indices.distance import DISTANCE
from localpath.indices.local_path import LP
from localpath.indices.neighbourhood import L3, RA
from localpath.indices.random_walks import SRW
from localpath.learning import pair_features
from localpath.learning.attribute_features import ATTRIBUTES
from localpath.learning.examples import count_rounds, inner_splits
from localpath.learning.learnt import Learnt, learn, learn_of_newcomers
from localpath.learning.lookalikes import attribute_generator
from localpath.learning.newcomers import count_newcomers
from localpath.learning.pair_features import Group
from localpath.network.graph import Network
from localpath.options.budget import Budget, Cost, Grid
from localpath.scoring.index import Context, Index, Shortcuts, Spec
from localpath.scoring.pairwise import BLOCK_PAIRS
from localpath.scoring.scores import Reason, Scorer, Scores
from localpath.splits.split import Split
from localpath.support.arrays import Array

GROUPS = [*pair_features.GROUPS, ATTRIBUTES]
#: With fewer links than this, or fewer hidden in all, it learns less than one index knows.
MIN_EXAMPLES = 40
#: A group of features may take this share of the budget's operations, for so many pairs.
_GROUP_SHARE = 1 / 200
_USUAL_PAIRS = 100_000
#: Operations for each pair, beyond those of the groups: its distance, its ends and the regression.
_BASE_OPERATIONS = 2000


def auto(context: Context) -> Index:
    """s = the log-odds that a pair is a hidden link, from other indices and its ends' places.

    A logistic regression learns them from links that are hidden from the training set.

    Reference: it is a stacked model, as in Ghasemian et al., PNAS 117, 23393 (2020).
    """

    def scorer(network: Network) -> Scorer:
        learnt = _learn(context, network)
        return lambda parameter: learnt.scores(network)

    return Index(
        "auto",
        "auto",
        scorer,
        partial(_cost, context.budget),
        description="learns how to combine the others",
        shortcuts=Shortcuts(candidate_generators=_candidate_generators),
        is_fitted=True,
        learn=partial(_learn, context),
    )


class SingleIndex(NamedTuple):
    """What `auto` falls back to, in a network that is too small to learn from."""

    spec: Spec

    @property
    def shares(self) -> dict[str, float]:
        return {self.spec.index.name: 1.0}

    def scores(self, network: Network) -> Scores:
        index = self.spec.index
        scores = index.scorer(network)(self.spec.single_parameter(network))

        def reasons(pair: Array) -> list[Reason]:
            (score,) = scores.to_floats(scores.of_pairs(pair[None])).tolist()
            return [Reason(index.name, f"its score by {index.label}", score)]

        return replace(scores, reasons=reasons)


def _learn(context: Context, network: Network) -> Learnt | SingleIndex:
    splits = inner_splits(network, context)
    n_hidden = sum(len(split.probe) for split in splits)
    if min(len(network.links), n_hidden) < MIN_EXAMPLES:
        return SingleIndex(_best_single_index(network, splits))

    groups = _affordable_groups(network, context.budget)
    left_out = [group.name for group in GROUPS if group.suits(network) and group not in groups]
    if left_out:
        warn_once(
            f"auto leaves out the features that would not fit the budget: {', '.join(left_out)}"
        )
    learnt = learn(network, splits, groups, context.seed, _allowance(context.budget))
    if context.split == "nodes" or count_newcomers(network):
        return learn_of_newcomers(learnt, network)
    return learnt


def _allowance(budget: Budget) -> Budget:
    return Budget(budget.max_memory_mb / 2, _GROUP_SHARE * budget.max_operations)


def _affordable_groups(network: Network, budget: Budget) -> list[Group]:
    """They follow from the network alone, so that a pair has one score in every command."""
    allowance = _allowance(budget)
    n_pairs = min(_USUAL_PAIRS, network.size**2 // 2)
    suited = [group for group in GROUPS if group.suits(network)]
    return [group for group in suited if allowance.allows(group.cost(network, n_pairs))]


def _cost(
    total_budget: Budget, network: Network, grid: Grid, budget: Budget, n_pairs: int | None
) -> Cost:
    """The features follow from the total budget, and not from one run's share of it."""
    groups = _affordable_groups(network, total_budget)

    def cost_of(count: int) -> Cost:
        costs = [group.cost(network, max(count, 1)) for group in groups]
        operations = _BASE_OPERATIONS * count + sum(cost.operations for cost in costs)
        return Cost(operations, max((cost.memory for cost in costs), default=0))

    n_examples = min(len(network.links) // 2, _USUAL_PAIRS)
    learning = cost_of(n_examples).repeat(count_rounds(network))
    scoring = cost_of(n_pairs or network.absent_count)
    n_rows = min(BLOCK_PAIRS, network.size**2) + n_examples  # Pairs are scored a block at a time.
    memory = learning.memory + 200 * len(network.links) + 2000 * n_rows
    return Cost(learning.operations + scoring.operations, memory)


def _cheap_indices(network: Network) -> list[Spec]:
    specs = [Spec(LP).with_value(0.01), Spec(L3), Spec(PA)]
    if not network.is_two_mode:  # Common neighbours never cross the sides.
        specs.insert(0, Spec(RA))
    if network.attributes is not None:
        specs.append(Spec(attribute_generator(network)))
    return specs


def _candidate_generators(network: Network) -> list[tuple[Index, float | None]]:
    return [(spec.index, spec.single_parameter(network)) for spec in _cheap_indices(network)]


def single_indices(network: Network) -> list[Spec]:
    return [*_cheap_indices(network), Spec(SRW, (3,)), Spec(DISTANCE)]


def _best_single_index(network: Network, splits: list[Split]) -> Spec:
    specs = single_indices(network)
    best = specs[0]
    how = "with no link to validate on"
    if splits:
        how = "the best single index on validation splits"
        with suppress(TooSmallError):
            best = max(specs, key=partial(_mean_auc, splits))
    warn_once(
        "the network is too small for auto to learn from, "
        f"so it falls back to {best.index.name}, {how}"
    )
    return best


def _mean_auc(splits: list[Split], spec: Spec) -> float:
    """It is rounded, so that the earlier of two equal indices wins."""
    aucs = []
    for split in splits:
        (ranking,) = rank_probe_links(spec.index, spec.parameters(split.training), split)
        aucs.append(auc(ranking))
    return round(float(np.mean(aucs)), 12)
