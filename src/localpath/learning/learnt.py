"""What `auto` has learnt from a network, and the scores that this gives on any network."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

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

    def scores(self, network: Network) -> Scores:
        features = Features(network, self.groups, self.seed)

        def log_odds(pairs: Array) -> Array:
            return self.regression.log_odds(features.table(pairs).values)

        scores = pairwise_scores(log_odds)
        return replace(scores, reasons=partial(self._reasons, features))

    def _reasons(self, features: Features, pair: Array) -> list[Reason]:
        table = features.table(pair[None])
        contributions = self.regression.contributions(table.values)[:, 0].tolist()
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

    rounds, tables = zip(*parallel_map(describe_round, range(len(splits)), "learning"))
    values = np.hstack([table.values for table in tables])
    is_link = np.concatenate([examples.is_link for examples in rounds])
    weights = np.concatenate([examples.weights for examples in rounds])
    times_hidden = np.count_nonzero(is_link) / len(network.links)
    regression = fit_regression(values, is_link, weights, times_hidden)
    spreads = regression.contributions(values[:, ::_SPREAD_STRIDE]).std(axis=1)
    shares = spreads / (spreads.sum() or 1)
    return Learnt(groups, seed, regression, dict(zip(tables[0].names, shares.tolist())))
