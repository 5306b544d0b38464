"""A verdict on time is given only where the noise leaves no doubt."""

import pytest

from localpath.experiments.paper.claims import time_verdicts as rule


def steady(milliseconds):
    return rule.Time.from_quartiles(milliseconds, milliseconds, milliseconds)


@pytest.mark.parametrize(
    ("lp", "verdict"),
    [
        (steady(20), "reproduced"),
        (steady(5), "differs"),
        (steady(9.5), "undecided"),
        (steady(10.5), "undecided"),
        (rule.Time.from_quartiles(5, 4, 12), "undecided"),
    ],
)
def test_an_order(lp, verdict):
    ours = {"CN": steady(10), "LP": lp, "Katz": steady(900)}
    assert rule.order({"Katz": 3, "CN": 1, "LP": 2}, ours).verdict == verdict


@pytest.mark.parametrize(
    ("slow", "verdict"),
    [(50, "reproduced"), (105, "undecided"), (95, "undecided"), (130, "differs"), (0.5, "differs")],
)
def test_a_ratio(slow, verdict):
    assert rule.ratio(10, steady(slow), steady(1)).verdict == verdict


@pytest.mark.parametrize(
    ("slope", "margin", "verdict"),
    [
        (2.7, 0.1, "reproduced"),
        (2.45, 0.1, "undecided"),
        (2.3, 0.1, "differs"),
        (3, 1, "undecided"),
    ],
)
def test_a_slope(slope, margin, verdict):
    assert rule.exponent(3, slope, margin).verdict == verdict


def test_a_time_is_never_surer_than_a_tenth():
    assert rule.Time.from_quartiles(11, 10.9, 11.1) == pytest.approx((11, 10, 12.1))
    assert rule.Time.from_quartiles(11, 5, 20) == (11, 5, 20)
