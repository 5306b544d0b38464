"""A curve between its corners."""

import numpy as np
import pytest

from localpath.evaluation.curves import curve_at_recalls


def test_within_a_tie_both_counts_rise_in_proportion():
    # One link is on top. Then three links tie with six negatives, and four negatives follow.
    corners = {"true_positives": [0, 1, 4, 4], "false_positives": [0, 0, 6, 10]}
    curve = curve_at_recalls(corners, np.array([0.25, 0.5, 0.75, 1]))
    assert curve["false_positive_rate"] == pytest.approx([0, 0.2, 0.4, 0.6])
    assert curve["precision"] == pytest.approx([1, 2 / 4, 3 / 7, 4 / 10])
