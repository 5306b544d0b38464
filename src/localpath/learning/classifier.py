"""Boosted trees that tell hidden links from absent pairs."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from localpath.learning.examples import draw_examples
from localpath.learning.features import Features
from localpath.learning.pair_features import Group
from localpath.splits.split import Split
from localpath.support.arrays import Array
from localpath.support.runtime import parallel_map
from localpath.support.seeds import make_rng

_MAX_IMPORTANCE_EXAMPLES = 5000


@cache
def _threadpools() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def one_thread() -> Any:
    """So that no sum depends on the number of cores. Our own threads share out the work."""
    return _threadpools().limit(limits=1, user_api="openmp")


class _Batch(NamedTuple):
    """The examples from one inner split."""

    feature_names: list[str]
    values: Array
    labels: Array
    log_rates: tuple[float, float]


class Classifier:
    def __init__(self, splits: list[Split], groups: list[Group], seed: int) -> None:
        from sklearn.ensemble import HistGradientBoostingClassifier

        def make_batch(number: int) -> _Batch:
            features = Features(splits[number].training, groups, seed)
            rng = make_rng(seed, "", number, "auto's negatives")
            examples = draw_examples(splits[number], features.simple_network, len(splits), rng)
            table = features.table(examples.pairs)
            labels = np.arange(len(examples.pairs)) < examples.n_links
            return _Batch(table.names, table.values, labels, examples.log_rates)

        batches = list(parallel_map(make_batch, range(len(splits))))
        self.feature_names = batches[0].feature_names
        self.values = np.vstack([batch.values for batch in batches])
        self.labels = np.concatenate([batch.labels for batch in batches])
        log_rates = np.mean([batch.log_rates for batch in batches], axis=0)
        self.far_correction, self.near_correction = log_rates
        self.groups = groups
        self.feature_seed = seed
        self.seed = seed % 2**32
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
        with one_thread():
            self.trees.fit(self.values, self.labels)

    def score(self, features: Features, pairs: Array) -> Array:
        """The trees' own score, corrected for the rates at which the negatives were drawn."""
        table = features.table(pairs)
        correction = np.where(table.is_near, self.near_correction, self.far_correction)
        with one_thread():
            return np.asarray(self.trees.decision_function(table.values) + correction)

    def permutation_importances(self) -> dict[str, float]:
        """How much shuffling a feature adds to the loss on its examples, as a share of the sum."""
        from sklearn.inspection import permutation_importance

        with one_thread():
            result = permutation_importance(
                self.trees,
                self.values,
                self.labels,
                scoring="neg_log_loss",
                n_repeats=2,
                max_samples=min(_MAX_IMPORTANCE_EXAMPLES, len(self.labels)),
                random_state=self.seed,
            )
        importances = result.importances_mean.clip(0)
        shares = importances / (importances.sum() or 1)
        return dict(zip(self.feature_names, shares.tolist()))
