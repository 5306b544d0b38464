"""The exact ROC and precision–recall curves of a ranking."""

import numpy as np

from localpath.arrays import Array
from localpath.evaluation.ranking import Ranking


def curve(ranking: Ranking) -> dict[str, Array]:
    """The corners, as the threshold falls. Between two of them, both counts rise in proportion."""
    found, absent = np.cumsum(ranking.probe), ranking.absent
    true = np.concatenate(
        [[0], np.column_stack([found - ranking.probe, found]).ravel(), found[-1:]]
    )
    false = np.concatenate(
        [[0], np.column_stack([absent.above, absent.above + absent.tied]).ravel(), [absent.total]]
    )
    new = np.diff(true + false, prepend=-1) > 0
    true, false = true[new], false[new]
    return {
        "true_positives": true,
        "false_positives": false,
        "false_positive_rate": false / absent.total,
        "recall": true / true[-1],
        "precision": np.append(1, true[1:] / (true + false)[1:]),
    }


def at_recalls(corners: dict[str, Array], recalls: Array) -> dict[str, Array]:
    """Where the curve first reaches each recall above zero, within a tie as its orders average."""
    true, false = (
        np.asarray(corners[name], float) for name in ("true_positives", "false_positives")
    )
    wanted = recalls * true[-1]
    at = np.searchsorted(true, wanted * (1 - 1e-12))
    wrong = false[at - 1] + (false[at] - false[at - 1]) * (wanted - true[at - 1]) / (
        true[at] - true[at - 1]
    )
    return {
        "recall": recalls,
        "false_positive_rate": wrong / false[-1],
        "precision": wanted / (wanted + wrong),
    }
