"""Lists of hidden fractions, and spurious links."""

from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cases import SIZE, Case, Spy
from oracles import FRIENDS, paper_file, random_graph
from sklearn.metrics import roc_auc_score

import localpath
from localpath import LocalpathError


def test_a_list_gives_the_rows_of_its_single_values(command, tmp_path):
    call = partial(localpath.evaluate, FRIENDS, ["cn", "lp"], split="random", realisations=2)
    table = call(probe_fraction=[0.1, 0.5], spurious=[0, 0.5], plot=tmp_path / "a.png")
    assert list(table)[:5] == ["index", "parameter", "probe_fraction", "spurious", "auc"]
    for (fraction, spurious), rows in table.groupby(["probe_fraction", "spurious"]):
        alone = call(probe_fraction=fraction, spurious=spurious or None)
        assert "probe_fraction" not in alone and rows["auc"].tolist() == alone["auc"].tolist()
    words = ["--probe-fraction", "0.1,0.5", "--spurious", "0,0.5", "--realisations", 2]
    found, _ = command("evaluate", FRIENDS, "--index", "cn", "lp", "--split", "random", *words)
    assert [float(row["auc"]) for row in found] == table["auc"].tolist()
    assert (tmp_path / "a.png").stat().st_size > 10_000


@pytest.mark.parametrize("seed", range(16))
def test_spurious_links_keep_the_kind_and_are_neither_probe_links_nor_negatives(seed):
    case, spy = Case(seed), Spy()
    call = partial(localpath.evaluate, probe=case.probe, spurious=0.5, **case.options)
    auc = call(case.rows, spy)["auc"][0]
    a, training = case.adjacency(case.rows), case.adjacency(case.rows[~case.hidden])
    (seen,) = spy.seen
    allowed = ~np.eye(SIZE, dtype=bool) if case.directed else np.triu(np.ones_like(a, bool), 1)
    if case.options["bipartite"]:
        allowed[SIZE // 2 :] = allowed[:, : SIZE // 2] = False

    added = (seen > 0) & (training == 0)
    assert seen[~added] == pytest.approx(training[~added], rel=1e-12) and not a[added].any()
    assert (added & allowed).sum() == round(0.5 * (training[allowed] > 0).sum())
    assert added.sum() == (added & allowed).sum() * (1 if case.directed else 2)
    assert np.isclose(seen[added][:, None], training[allowed], rtol=1e-12, atol=0).any(axis=1).all()
    scores, ranked = seen @ seen + 0.1 * seen @ seen @ seen, allowed & (seen == 0)
    assert auc == pytest.approx(roc_auc_score(a[ranked] > 0, scores[ranked].round(11)))

    changed = case.rows.assign(w=np.where(case.hidden, 1e6, case.rows["w"]))
    assert call(changed, case.indices()).equals(call(case.rows, case.indices()))
    by_test = call(case.rows[~case.hidden], "lp:0.02", probe=None, test=case.probe)
    assert by_test["auc"][0] == pytest.approx(call(case.rows, "lp:0.02")["auc"][0], abs=1e-12)


def test_given_negatives_never_become_spurious_links():
    graph, spy = random_graph(1, 20), Spy()
    negatives = np.array(list(nx.non_edges(graph))[::2])
    localpath.evaluate(graph, spy, negatives=negatives, spurious=0.4, realisations=3)
    assert len(spy.seen) == 3 and not any(a[tuple(negatives.T)].any() for a in spy.seen)


def test_the_default_betas_converge_with_many_spurious_links():
    assert len(localpath.evaluate(random_graph(0), "katz", spurious=5, split="random")) == 1


def test_one_curve_has_one_kind_of_split(caplog):
    call = partial(localpath.evaluate, FRIENDS, "cn", probe_fraction=[0.1, 0.9])
    assert call(fallback="random").equals(call(split="random"))
    assert "probe_fraction 0.9 has no connected split, so all" in caplog.text


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"probe_fraction": [0.1, 0.9]}, "probe_fraction 0.9: the network is too small"),
        ({"spurious": [0, 9]}, "no room for 513 spurious links: only 213 pairs"),
        ({"spurious": -1}, "0 or more"),
        ({"probe_fraction": []}, "or a list of those"),
        ({"probe_fraction": [0.1, 0.2], "probe": [("Ada", "Dara")]}, "takes no list"),
    ],
)
def test_a_value_that_cannot_be_met_is_refused_before_any_work(options, words):
    spy = Spy()
    with pytest.raises(LocalpathError, match=words):
        localpath.evaluate(FRIENDS, spy, **options)
    assert not spy.seen


def test_the_values_of_an_independent_implementation(shared):
    """Its means are over 40 splits, each with a standard deviation of about 0.01."""
    expected = {
        "USAir": [0.936, 0.933, 0.927, 0.930, 0.881, 0.568, 0.898, 0.679],
        "NS": [0.946, 0.930, 0.950, 0.931, 0.757, 0.514, 0.812, 0.519],
    }
    for name, values in expected.items():
        call = partial(localpath.evaluate, paper_file(shared, name), ["cn", "lp:0.01"])
        tables = [
            call(split="random", realisations=40, **varied)
            for varied in ({"spurious": [0, 1]}, {"probe_fraction": [0.5, 0.9]})
        ]
        assert pd.concat(tables)["auc"].tolist() == pytest.approx(values, abs=0.011)


def test_spurious_links_leave_the_weights_of_a_list_with_each_link_both_ways():
    case, spy = Case(0, weight=True, each_way=True, bipartite=False, directed=False), Spy()
    localpath.evaluate(case.rows, spy, probe=case.probe, spurious=1, **case.options)
    training = case.adjacency(case.rows[~case.hidden])
    assert spy.seen[0][training > 0] == pytest.approx(training[training > 0])


def test_a_spurious_link_has_all_the_rows_of_one_true_link():
    """Link n has n + 1 rows, so its weight says which link a spurious one has copied."""
    rows = pd.DataFrame([(n, n + 1, 10**n) for n in range(8) for _ in range(n + 1)])
    rows.columns, spy = ["from", "to", "w"], Spy()
    localpath.evaluate(rows, spy, probe=[(0, 1)], spurious=2, weight="w", component="all")
    added = np.triu(spy.seen[0], 2)
    assert np.count_nonzero(added) == 14 and len(np.unique(added)) > 4
    assert set(added[added > 0]) <= {(n + 1) * 10**n for n in range(1, 8)}


def test_spurious_links_must_leave_one_pair_to_rank_against():
    """Of the six pairs of four nodes, two train, one is the probe link, and three are absent."""
    call = partial(localpath.evaluate, nx.path_graph(4), "cn", probe=[(0, 1)])
    assert len(call(spurious=1)) == 1
    with pytest.raises(LocalpathError, match="no room for 3 spurious links: only 3 pairs"):
        call(spurious=1.5)
