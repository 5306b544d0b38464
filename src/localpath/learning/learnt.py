"""What `auto` has learnt from a network, and the scores that this gives on any network."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from localpath.learning import newcomers
from localpath.learning.examples import Examples, draw_examples, find_contenders
from localpath.learning.features import Features, FeatureTable
from localpath.learning.pair_features import Group
from localpath.learning.reasons import describe_features
from localpath.learning.regression import Regression, fit_regression
from localpath.network.graph import Network
from localpath.options.budget import Budget
from localpath.scoring.pairwise import pairwise_scores
from localpath.scoring.scores import Reason, Scores
from localpath.splits.split import Split
from localpath.support.arrays import Array
from localpath.support.runtime import parallel_map
from localpath.support.seeds import make_rng

#: One example in so many is enough to tell how a contribution varies.
_SPREAD_STRIDE = 5


class Learnt(NamedTuple):
    groups: list[Group]
    #: The features draw random numbers from it.
    seed: int
    regression: Regression
    #: For each feature, how much its contribution varies among the examples, as a share of the sum.
    shares: dict[str, float]
    #: For the pairs of a node with no link, if it may be asked about such nodes.
    of_newcomers: Regression | None = None

    def scores(self, network: Network) -> Scores:
        features = Features(network, self.groups, self.seed)

        def log_odds(pairs: Array) -> Array:
            values = features.table(pairs).values
            scores = self.regression.log_odds(values)
            if self.of_newcomers:
                is_new = newcomers.touch_newcomers(network, pairs)
                scores[is_new] = self.of_newcomers.log_odds(values[:, is_new])
            return scores

        return replace(pairwise_scores(log_odds), reasons=partial(self._reasons, features))

    def _reasons(self, features: Features, pair: Array) -> list[Reason]:
        table = features.table(pair[None])
        regression = self.regression
        if self.of_newcomers and newcomers.touch_newcomers(features.network, pair[None])[0]:
            regression = self.of_newcomers
        contributions = regression.contributions(table.values)[:, 0].tolist()
        phrases = describe_features(features, pair, table)
        return list(map(Reason, table.names, phrases, contributions))


def learn(
    network: Network, splits: list[Split], groups: list[Group], seed: int, allowance: Budget
) -> Learnt:
    """`allowance` is the most that a search for contenders may cost."""
    # Splits by time each have a network of their own. All others share one.
    full_networks = dict.fromkeys(split.full_network for split in splits)
    contenders = {full: find_contenders(full, allowance) for full in full_networks}

    def describe_round(number: int) -> tuple[Examples, FeatureTable]:
        split = splits[number]
        features = Features(split.training, groups, seed)
        rng = make_rng(seed, "", number, "auto's negatives")
        examples = draw_examples(
            split, features.simple_network, contenders[split.full_network], len(splits), rng
        )
        return examples, features.table(examples.pairs)

    rounds = list(parallel_map(describe_round, range(len(splits)), "learning"))
    regression, values, names = _fit(rounds, network)
    spreads = regression.contributions(values[:, ::_SPREAD_STRIDE]).std(axis=1)
    shares = spreads / (spreads.sum() or 1)
    return Learnt(groups, seed, regression, dict(zip(names, shares.tolist())))


def learn_of_newcomers(learnt: Learnt, network: Network) -> Learnt:
    """No walk reaches a node with no link, so of the groups only the attributes' can tell."""
    splits = newcomers.node_splits(network, learnt.seed)
    groups = [group for group in learnt.groups if group.knows_unlinked_nodes]

    def describe_round(number: int) -> tuple[Examples, FeatureTable]:
        rng = make_rng(learnt.seed, "", number, "auto's pairs of nodes")
        examples = newcomers.draw_examples_of_nodes(splits[number], len(splits), rng)
        features = Features(splits[number].training, groups, learnt.seed)
        return examples, features.table(examples.pairs)

    rounds = list(parallel_map(describe_round, range(len(splits)), "learning"))
    if all(examples.is_link.all() for examples, _ in rounds):
        return learnt
    regression, _, names = _fit(rounds, network)
    rows = np.array([list(learnt.shares).index(name) for name in names])
    constant = regression.constant + newcomers.log_share_that_joins(network)
    regression = regression._replace(features=rows[regression.features], constant=constant)
    return learnt._replace(of_newcomers=regression)


def _fit(
    rounds: list[tuple[Examples, FeatureTable]], network: Network
) -> tuple[Regression, Array, list[str]]:
    """Also return the values of the features, and their names."""
    values = np.hstack([table.values for _, table in rounds])
    is_link = np.concatenate([examples.is_link for examples, _ in rounds])
    weights = np.concatenate([examples.weights for examples, _ in rounds])
    times_hidden = np.count_nonzero(is_link) / len(network.links)
    return fit_regression(values, is_link, weights, times_hidden), values, rounds[0][1].names
