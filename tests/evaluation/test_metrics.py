from itertools import permutations

import numpy as np
import pytest
from oracles import random_network
from scipy.stats import sem
from sklearn.metrics import average_precision_score, ndcg_score, roc_auc_score

from localpath import LocalpathError
from localpath.evaluation.metrics import find_metric, sampling_error
from localpath.evaluation.ranking import RankCounts, Ranking, rank_probe_links
from localpath.evaluation.runner import Plan, run_experiment
from localpath.evaluation.sweeps import Setting, Sweep, Trial
from localpath.options.protocol import Protocol
from localpath.registry import parse_spec
from localpath.splits.realisations import Splits

NAMES = ("auc", "ap", "ndcg", "precision@3", "recall@3", "precision")


def ranking_of(scores, is_probe):
    distinct, counts = (part[::-1] for part in np.unique(scores[is_probe], return_counts=True))
    absent = scores[~is_probe]
    above, tied = (
        np.array([test(absent, s).sum() for s in distinct]) for test in (np.greater, np.equal)
    )
    return Ranking(counts, RankCounts(above, tied, len(absent)), None)


def measured(scores, is_probe):
    return [find_metric(name).compute(ranking_of(scores, is_probe)) for name in NAMES]


@pytest.mark.parametrize("seed", range(5))
def test_without_ties_the_metrics_are_scikit_learns(seed):
    rng = np.random.default_rng(seed)
    is_probe = rng.random(300) < 0.2
    scores = rng.normal(size=300) + is_probe
    hits = np.cumsum(is_probe[np.argsort(-scores)])
    expected = [roc_auc_score(is_probe, scores), average_precision_score(is_probe, scores)]
    expected += [ndcg_score([is_probe], [scores]), hits[2] / 3, hits[2] / hits[-1]]
    assert measured(scores, is_probe) == pytest.approx([*expected, hits[hits[-1] - 1] / hits[-1]])


@pytest.mark.parametrize("seed", range(5))
def test_ties_are_averaged_over_every_order(seed):
    scores = np.random.default_rng(seed).integers(3, size=6).astype(float)
    is_probe = np.arange(6) < 3
    orders = [measured(scores + np.array(order) / 10, is_probe) for order in permutations(range(6))]
    assert measured(scores, is_probe) == pytest.approx(np.mean(orders, axis=0), abs=1e-12)


@pytest.mark.parametrize("above", [0, 10**4, 10**11])
def test_a_long_tie_is_summed_to_full_precision(above):
    size, probe = 10**6, 40
    ranking = Ranking(
        np.array([probe]), RankCounts(np.array([above]), np.array([size - probe]), 0), None
    )
    place = np.arange(size)
    precision = (1 + place * (probe - 1) / (size - 1)) / (above + 1 + place)
    gain = (
        probe * np.mean(1 / np.log2(above + 2 + place)) / np.sum(1 / np.log2(2 + np.arange(probe)))
    )
    assert find_metric("ap").compute(ranking) == pytest.approx(precision.mean(), rel=1e-8, abs=0)
    assert find_metric("ndcg").compute(ranking) == pytest.approx(gain, rel=1e-12)


@pytest.mark.parametrize("name", ["f1", "auc@5", "precision@0", "recall@x"])
def test_an_unknown_metric_lists_the_known(name):
    with pytest.raises(LocalpathError, match="ndcg"):
        find_metric(name)


def test_validation_chooses_for_each_realisation_and_the_probe_for_all():
    def trials(*splits):
        return [{at: Trial(at, {"auc": auc}) for at, auc in enumerate(own)} for own in splits]

    sweep = Sweep(parse_spec("lp"), [Setting(1), Setting(2)], ["auc"])
    sweep.probe = trials([0.9, 0.7], [0.5, 0.6])
    assert [row["auc"] for row in sweep.tuned_rows("auc")] == [0.9, 0.5]
    sweep.validation = trials([0, 1], [1, 0])
    assert [row["auc"] for row in sweep.tuned_rows("auc")] == [0.7, 0.5]


def test_a_sweep_is_its_parameters_one_by_one():
    splits = Splits(random_network(2), Protocol(realisations=1))
    spec = parse_spec("lp4:-0.1,1e-9,0.5")
    swept = run_experiment(splits, Plan({"": spec}, ["ap"]))[""].all_rows()
    alone = [rank_probe_links(spec.index, [value], splits.draw(1))[0] for value in spec.values]
    assert [row["ap"] for row in swept] == [*map(find_metric("ap").compute, alone)]


@pytest.mark.parametrize("seed", range(3))
def test_the_metrics_of_single_links_and_the_sampling_error_by_their_definitions(seed):
    rng = np.random.default_rng(seed)
    is_probe = np.arange(200) < 30
    scores = (rng.integers(12, size=200) + 2 * is_probe * (np.arange(200) % 2)).astype(float)
    scores[-3:] = 99
    ranking = ranking_of(scores, is_probe)
    gaps = scores[is_probe][:, None] - scores[~is_probe]
    ranks = 1 + (gaps < 0).sum(axis=1) + (gaps == 0).sum(axis=1) / 2
    expected = {
        "ties": (gaps == 0).mean(),
        "mrr": (1 / ranks).mean(),
        "hits@20": (scores[is_probe] > np.sort(scores[~is_probe])[-20]).mean(),
        "precision@9999": 30 / 200,
        "recall@3": 0,
    }
    assert {name: find_metric(name).compute(ranking) for name in expected} == pytest.approx(
        expected
    )
    assert sampling_error(ranking) == pytest.approx(sem((np.sign(gaps).mean(axis=0) + 1) / 2))


@pytest.mark.parametrize("links_score", [0, 2])
def test_a_sample_with_no_spread_has_the_error_of_two_negatives(links_score):
    is_probe = np.arange(105) < 5
    assert sampling_error(ranking_of(np.where(is_probe, links_score, 1), is_probe)) == 0.02


def test_the_auc_is_exact_where_its_counts_pass_64_bits():
    negatives = RankCounts(np.array([10**15]), np.array([2 * 10**15]), 8 * 10**15)
    assert find_metric("auc").compute(Ranking(np.array([10**5]), negatives)) == 0.75
