"""Boosted trees that tell hidden links from absent pairs."""

from functools import cache
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.evaluation.split import Split
from localpath.learning.examples import examples_of
from localpath.learning.features import Features, Group
from localpath.network.graph import Network
from localpath.runtime import parallel_map
from localpath.seeds import make_rng


@cache
def _threadpools() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def _one_thread() -> Any:
    """So that no sum depends on the number of cores. Our own threads share out the work."""
    return _threadpools().limit(limits=1, user_api="openmp")


class Classifier:
    def __init__(
        self, network: Network, splits: list[Split], groups: list[Group], seed: int
    ) -> None:
        from sklearn.ensemble import HistGradientBoostingClassifier

        def lesson(number: int) -> tuple[list[str], Array, Array, tuple[float, float]]:
            features = Features(splits[number].training, groups, seed)
            rng = make_rng(seed, "", number, "auto's negatives")
            pairs, links, log_rates = examples_of(splits[number], features.plain, len(splits), rng)
            names, values, _ = features.table(pairs)
            return names, values, np.arange(len(pairs)) < links, log_rates

        names, values, answers, log_rates = zip(*parallel_map(lesson, range(len(splits))))
        self.names, self.seed = names[0], seed % 2**32
        self.values, self.answers = np.vstack(values), np.concatenate(answers)
        self.log_rates = np.mean(log_rates, axis=0)
        # The rounds hide the same links again and again, which larger trees would learn by heart.
        self.trees = HistGradientBoostingClassifier(
            learning_rate=0.06,
            max_iter=120,
            max_leaf_nodes=8,
            max_features=0.15,
            l2_regularization=20.0,
            early_stopping=False,
            random_state=self.seed,
        )
        with _one_thread():
            self.trees.fit(self.values, self.answers)
        self.features = Features(network, groups, seed)

    def score(self, pairs: Array) -> Array:
        """The log-odds of a link, corrected for the rates at which the negatives were drawn."""
        _, values, near = self.features.table(pairs)
        with _one_thread():
            return np.asarray(
                self.trees.decision_function(values) + self.log_rates[near.astype(int)]
            )

    def reliance(self) -> dict[str, float]:
        """How much shuffling a feature adds to the loss on its examples, as a share of the sum."""
        from sklearn.inspection import permutation_importance

        with _one_thread():
            growth = permutation_importance(
                self.trees,
                self.values,
                self.answers,
                scoring="neg_log_loss",
                n_repeats=2,
                max_samples=min(5000, len(self.answers)),
                random_state=self.seed,
            ).importances_mean.clip(0)
        return dict(zip(self.names, (growth / (growth.sum() or 1)).tolist()))
