"""Published protocols, and the places where options meet."""

from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from oracles import FRIENDS, ROOT

import localpath
from localpath import LocalpathError
from localpath.study.config.loading import ConfigSources, load_config

FAULTS = ROOT / "tests/faults"
TRAIN, TEST = FAULTS / "train.csv", FAULTS / "test.csv"
PATH = [(n, n + 1) for n in range(8)]


def open_graph_benchmark(test, negatives):
    """The MRR of CN, by the rule of that benchmark's evaluator."""
    a = np.zeros((500, 500))
    a[tuple(pd.read_csv(TRAIN).to_numpy().T)] = 1
    cn = (a + a.T) @ (a + a.T)
    hit, miss = cn[tuple(test.T)][:, None], cn[negatives[..., 0], negatives[..., 1]]
    return (1 / (((miss > hit).sum(axis=-1) + (miss >= hit).sum(axis=-1)) / 2 + 1)).mean()


def mrr(**given):
    return localpath.evaluate(TRAIN, "cn", metrics="mrr", **given)["mrr"][0]


def test_targets_for_each_test_link():
    targets, test = np.load(FAULTS / "targets_PxK.npy"), pd.read_csv(TEST).to_numpy()
    expected = open_graph_benchmark(test, np.load(FAULTS / "pairs_PxKx2.npy"))
    for negatives in (*FAULTS.glob("*_PxK*.npy"), targets, targets.tolist(), targets.astype(str)):
        assert mrr(test=TEST, negatives=negatives) == pytest.approx(expected)
    turned = np.stack([test[:, 1:].repeat(3, axis=1), np.tile([397, 398, 399], (20, 1))], axis=2)
    found = mrr(test=test[:, ::-1], negatives=turned[..., 1])
    assert found == pytest.approx(open_graph_benchmark(test, turned))
    with pytest.raises(LocalpathError, match="negatives for 19 links, and 20 are given"):
        mrr(test=TEST, negatives=targets[1:])


def test_a_repeated_test_row_counts_each_time():
    rows = np.r_[0:20, 3, 3, 3, 4]
    test, own = pd.read_csv(TEST).to_numpy()[rows], np.load(FAULTS / "pairs_PxKx2.npy")[rows]
    own[-4:] = own[:4]
    for negatives in (own, own[5]):
        expected = open_graph_benchmark(test, negatives)
        assert mrr(test=test, negatives=negatives) == pytest.approx(expected)
    call = partial(localpath.evaluate, TRAIN, "cn", metrics="ap")
    assert call(test=np.vstack([test[:20], test[:20, ::-1]])).equals(call(test=TEST))


def test_recurring_links():
    path, negatives = FAULTS / "test_repeats.csv", np.load(FAULTS / "pairs_PxKx2.npy")[0]
    with pytest.raises(LocalpathError, match=r"3 of 23 .* leak.*repeats=.keep"):
        mrr(test=path)
    expected = open_graph_benchmark(pd.read_csv(path).to_numpy(), negatives)
    assert mrr(test=path, negatives=negatives, repeats="keep") == pytest.approx(expected)
    with pytest.raises(LocalpathError, match="`test="):
        mrr(repeats="keep")
    rows = pd.concat([pd.read_csv(TRAIN).assign(day=1), pd.read_csv(path).assign(day=2)])
    timed = localpath.evaluate(
        rows, "cn", time="day", split="time", probe_fraction=0.01, component="all", repeats="keep"
    )
    assert timed.equals(localpath.evaluate(TRAIN, "cn", test=path, repeats="keep"))


@pytest.mark.parametrize("shape", [(3, 2), (1, 3, 2)])
@pytest.mark.parametrize("key", ["negatives", "validation_negatives"])
@pytest.mark.parametrize("leak", [(1, 0), (2, 0), (3, 0), (4, 4)])
def test_all_negatives_get_every_check(shape, key, leak):
    call = partial(localpath.evaluate, PATH, "lp", test=[(0, 2)], validation=[(0, 3)])
    assert len(call(**{key: np.reshape([(0, 5), (0, 6), (0, 7)], shape)})) == 1
    with pytest.raises(LocalpathError, match=r"1 of 3 negatives"):
        call(**{key: np.reshape([(0, 5), leak, (0, 7)], shape)})


def test_the_validation_file_of_split_is_told_its_flag(command, tmp_path):
    command("split", FRIENDS, "--out", tmp_path, "--realisations", 1)
    training, probe, links = (tmp_path / f"1/{n}.csv" for n in ("training", "probe", "validation"))
    call = ("evaluate", training, "--test", probe, "--index", "lp", "--validation", links)
    assert "--validation-probe FILE" in command(*call, code=1)[1]


@pytest.mark.parametrize("header", [False, ["a", "b"], ["source", "target"], ["0", "1"]])
def test_a_file_of_pairs_in_the_networks_layout_is_read_as_the_network_is(tmp_path, header):
    links = np.random.default_rng(0).permutation(list(nx.gn_graph(60, seed=0).edges))
    links = np.vstack([links, [(x, y) for x, y in links[:30] + np.array([3, 0]) if x < 60]])
    links = np.random.default_rng(0).permutation(np.unique(links, axis=0))
    for name, own in (("train", links[12:]), ("test", links[:12])):
        pd.DataFrame(own[:, ::-1]).to_csv(tmp_path / name, header=header, index=False)
    layout = {"columns": [2, 1], "directed": True, "header": True if header else None}
    train, test = tmp_path / "train", tmp_path / "test"
    expected = localpath.evaluate(links[12:], "pa", test=links[:12], directed=True)
    scores = localpath.score(links[12:], links[:12], "pa", unknown="isolated", directed=True)
    pd.DataFrame(links[:12], columns=["from", "to"]).to_csv(tmp_path / "own", index=False)
    for pairs in (test, links[:12], tmp_path / "own"):
        assert localpath.evaluate(train, "pa", test=pairs, **layout).equals(expected)
        assert localpath.score(train, pairs, "pa", unknown="isolated", **layout).equals(scores)


def test_a_removal_counts_only_before_the_cut(tmp_path):
    call = partial(
        localpath.evaluate, index=["cn", "katz"], time=4, split="time", tune="validation"
    )
    assert call(FAULTS / "out.dyn_later").equals(call(FAULTS / "out.dyn_keep"))
    head, *lines = (FAULTS / "out.dyn_keep").read_text().splitlines(True)
    removals = [line.replace("+1", "-1").strip() + ".5\n" for line in lines[:14]]
    (tmp_path / "removed").write_text("".join([head, *lines, *removals]))
    (tmp_path / "never").write_text("".join([head, *lines[14:]]))
    assert call(tmp_path / "removed").equals(call(tmp_path / "never"))


def test_a_validated_time_split_keeps_every_component(caplog):
    days = pd.date_range("2024-01-01", periods=20)
    pairs = [(2 * n, 2 * n + 1) for n in range(16)] + [(1, 2), (5, 6), (0, 3), (4, 7)]
    rows = pd.DataFrame(pairs, columns=["from", "to"]).assign(day=days)
    found = localpath.evaluate(
        rows, "lp", time="day", split="time", tune="validation", component="all"
    )
    assert found["auc"][0] > 0.9 and "the cut is at the time 2024-01-19." in caplog.text


def test_a_new_item_may_have_a_users_label():
    rows = [(1, 11), (2, 11), (2, 12), (3, 12)]
    call = partial(localpath.score, rows, index=["lp:1", "pa"], bipartite=True, unknown="isolated")
    found = call([(1, 2), (1, 12), (12, 1), (11, 12), (1, "right:3")])
    assert found["lp:1"].tolist() == [0, 1, 1, 0, 0] and found["pa"].tolist() == [0, 2, 2, 0, 0]


def test_the_reference_is_one_of_the_indices_that_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert load_config()["compare"]["reference"] == "lp"
    assert (
        load_config(ConfigSources(overrides={"compare": {"baselines": ["cn"]}}))["compare"][
            "reference"
        ]
        == "cn"
    )
    monkeypatch.chdir(ROOT)
    assert (
        load_config(ConfigSources(overrides={"compare": {"baselines": ["ra"]}}))["compare"][
            "reference"
        ]
        == "ra"
    )
