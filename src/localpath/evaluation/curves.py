"""The exact ROC and precision–recall curves of a ranking."""

import numpy as np

from localpath.evaluation.ranking import Ranking
from localpath.support.arrays import Array


def curve_corners(ranking: Ranking) -> dict[str, Array]:
    """The corners, as the threshold falls. Between two of them, both counts rise in proportion."""
    # Each tie has a corner where it begins, and one where it ends.
    links = ranking.links_above
    negatives = ranking.negatives
    true = np.column_stack([links, links + ranking.probe_counts]).ravel()
    false = np.column_stack([negatives.above, negatives.above + negatives.tied]).ravel()
    true = np.concatenate([[0], true, [ranking.n_links]])
    false = np.concatenate([[0], false, [negatives.total]])

    is_new = np.diff(true + false, prepend=-1) > 0
    true = true[is_new]
    false = false[is_new]
    return {
        "true_positives": true,
        "false_positives": false,
        "false_positive_rate": false / negatives.total,
        "recall": true / true[-1],
        "precision": np.append(1, true[1:] / (true + false)[1:]),
    }


def curve_at_recalls(corners: dict[str, Array], recalls: Array) -> dict[str, Array]:
    """Where the curve first reaches each recall above zero, within a tie as its orders average."""
    true = np.asarray(corners["true_positives"], float)
    false = np.asarray(corners["false_positives"], float)
    hits = recalls * true[-1]
    # Rounding must not carry a recall past the corner that it stands on.
    after = np.searchsorted(true, hits * (1 - 1e-12))
    before = after - 1
    false_rise = false[after] - false[before]
    misses = false[before] + false_rise * (hits - true[before]) / (true[after] - true[before])
    return {
        "recall": recalls,
        "false_positive_rate": misses / false[-1],
        "precision": hits / (hits + misses),
    }
