"""Directed, weighted, two-mode and timed networks, against dense NumPy."""

from functools import partial

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from oracles import BASELINES, CHECKED_APART, levels, long_range_scores, rows
from sklearn.metrics import roc_auc_score

import localpath
from localpath import LocalpathError
from localpath.network.rewiring import rewire
from localpath.network.spectrum import largest_eigenvalue
from localpath.options.reading import ReadOptions
from localpath.reading.load import load
from localpath.registry import built_in_indices

SPECS = ["cn", "lp:0.03125", "lp4:-0.125", "katz:0.002", "rwr:0.6", *BASELINES]
SPECS += ["lrw:3", "srw:4", "ch2:2", "ch3:2", "distance"]
KINDS = [
    "",
    "directed",
    "weight",
    "self_loops",
    "bipartite",
    "directed weight self_loops",
    "directed self_loops",
    "bipartite weight",
    "weight self_loops",
]
SIZE, LEFT = 60, 25


def invented(kind, seed):
    """Rows, the options, the whole A, and which pairs are candidates."""
    rng, on = np.random.default_rng(seed), kind.split()
    count = [90, 400][seed % 2]
    x, y = rng.integers(SIZE, size=(2, count))
    allowed = (
        ~np.eye(SIZE, dtype=bool) if "directed" in on else np.triu(np.ones((SIZE, SIZE), bool), 1)
    )
    if "bipartite" in on:
        x, y = x % LEFT, LEFT + y % (SIZE - LEFT)
        allowed[LEFT:], allowed[:, :LEFT] = False, False
    weights = rng.integers(1, 9, count) / 4
    a = np.zeros((SIZE, SIZE))
    np.add.at(a, (x, y), weights)
    a = a if "directed" in on else a + a.T - np.diag(a.diagonal())
    a = (a if "weight" in on else 1.0 * (a > 0)) * (1 - np.eye(SIZE) * ("self_loops" not in on))
    present = np.isin(np.arange(SIZE), [x, y])
    options = {key: "w" if key == "weight" else True for key in on} | {"component": "all"}
    return (
        pd.DataFrame({"from": x, "to": y, "w": weights}),
        options,
        a,
        allowed & np.outer(present, present),
    )


def formula(spec, a):
    name, _, value = spec.partition(":")
    if name in ("lrw", "srw", "ch2", "ch3", "distance"):
        return long_range_scores(name, int(value or 0), a)
    out, into, eye, cn, e = a.sum(axis=1), a.sum(axis=0), np.eye(len(a)), a @ a, float(value or 0)
    k = np.where(out, out, 1)
    kx, ky = k[:, None], np.where(into, into, 1)

    def resolvent(step):
        """The first 128 terms of I + step + step² + …. Each round doubles the terms."""
        total, power = eye, step
        for _ in range(7):
            total, power = total + power @ total, power @ power
        return total

    return {
        "cn": lambda: cn,
        "lp": lambda: cn + e * cn @ a,
        "lp4": lambda: cn + e * cn @ a + e**2 * cn @ cn,
        "katz": lambda: resolvent(e * a) - eye,
        "rwr": lambda: (1 - e) * (resolvent(e * a / kx) + resolvent(e * a / kx).T),
        "salton": lambda: cn / np.sqrt(kx * ky),
        "jaccard": lambda: cn / (kx + ky - cn),
        "sorensen": lambda: 2 * cn / (kx + ky),
        "hpi": lambda: cn / np.minimum(kx, ky),
        "hdi": lambda: cn / np.maximum(kx, ky),
        "lhn": lambda: cn / (kx * ky),
        "pa": lambda: np.outer(out, into),
        "aa": lambda: a / np.log(np.maximum(k, 2)) @ a,
        "ra": lambda: a / k @ a,
        "l3": lambda: a / np.sqrt(k) @ a / np.sqrt(k) @ a,
    }[name]()


def test_every_index_is_checked():
    assert set(built_in_indices()) - CHECKED_APART == {spec.partition(":")[0] for spec in SPECS}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_every_index_on_every_kind(kind, seed):
    frame, options, a, allowed = invented(kind, seed)
    probe = np.argwhere((a > 0) & allowed)[::7]
    training = a.copy()
    training[tuple(probe.T)] = 0
    training = training if "directed" in kind else np.minimum(training, training.T)
    x, y = np.nonzero(allowed & (training == 0))
    truth, degrees = a[x, y] > 0, (a > 0).sum(axis=1)[x] * (a > 0).sum(axis=0)[y]
    for spec in SPECS:
        evaluate = partial(
            localpath.evaluate, frame, spec, probe=probe, metrics="dc_auc", **options
        )
        refused = {"weight": ("aa", "jaccard", "ch"), "directed": ("rwr", "ch")}
        if any(spec.startswith(names) for own, names in refused.items() if own in kind):
            with pytest.raises(LocalpathError, match="has no formula"):
                evaluate()
            continue
        scores, whole = levels(formula(spec, training)[x, y]), formula(spec, a)
        expected = [
            roc_auc_score(truth, scores, sample_weight=w)
            for w in (None, np.where(truth, 1, degrees))
        ]
        assert evaluate()[["auc", "dc_auc"]].values[0] == pytest.approx(expected, abs=1e-12), spec
        for pairs in (np.argwhere(allowed), probe):
            found = localpath.score(frame, pairs, spec, **options)[spec].values
            assert found == pytest.approx(whole[tuple(pairs.T)], rel=1e-11, abs=0), spec
        check_predictions(
            partial(localpath.predict, frame, spec, node_objects=True, **options),
            whole,
            allowed & (a == 0),
            "directed" in kind,
        )


@pytest.mark.parametrize("kind", ["", "directed", "bipartite"])
@pytest.mark.slow
def test_walks_on_many_components_of_which_some_are_dense(kind):
    """The nodes of the pieces are mixed, and hiding the probe links breaks up more pieces."""
    rng, size = np.random.default_rng(0), 400
    piece = rng.choice(12, size, p=[0.25, 0.15, *[0.06] * 10])
    allowed = ~np.eye(size, dtype=bool)
    allowed = allowed if kind == "directed" else np.triu(allowed)
    if kind == "bipartite":
        allowed[150:], allowed[:, :150] = False, False
    chance = np.where(piece == 1, 0.4, 2.5 / np.bincount(piece)[piece])
    links = np.argwhere(allowed & (piece == piece[:, None]) & (rng.random((size, size)) < chance))
    whole, training, probe = np.zeros((size, size)), np.zeros((size, size)), links[::6]
    whole[tuple(links.T)] = training[tuple(links.T)] = 1
    training[tuple(probe.T)] = 0
    if kind != "directed":
        whole, training = whole + whole.T, training + training.T
    present = np.isin(np.arange(size), links)
    allowed &= np.outer(present, present)
    x, y = np.nonzero(allowed & (training == 0))
    frame = pd.DataFrame(links, columns=["from", "to"])
    options = dict.fromkeys(kind.split(), True) | {"component": "all"}
    # At β = 0.01, many scores would differ by β⁶, which is just the tolerance of a tie.
    for spec in ["katz:0.012"] if kind == "directed" else ["katz:0.012", "rwr:0.6"]:
        expected = roc_auc_score(whole[x, y], levels(formula(spec, training)[x, y]))
        found = localpath.evaluate(frame, spec, probe=probe, **options)["auc"][0]
        assert found == pytest.approx(expected, abs=1e-12), spec
        scores = formula(spec, whole)[allowed & (whole == 0)]
        best = localpath.predict(frame, spec, int((scores > 0).sum()), **options)["score"]
        assert best.values == pytest.approx(np.sort(scores[scores > 0])[::-1], rel=1e-11, abs=0)


def check_predictions(predict, whole, absent, directed):
    def best(mask, top):
        x, y = np.nonzero(mask)
        return (
            np.c_[x, y][np.lexsort((y, x, -levels(whole[x, y])))[:top]].tolist() if len(x) else []
        )

    for top in (12, 5000):
        assert predict(top).values[:, :2].tolist() == best(absent, top)
    own = absent if directed else absent | absent.T
    each = [best(own & (np.arange(SIZE) == node)[:, None], 4) for node in range(SIZE)]
    assert predict(per_node=4).values[:, :2].tolist() == [pair for pairs in each for pair in pairs]
    assert predict(4, node=each[30][0][0]).values[:, :2].tolist() == each[30]


def test_the_reference_values(shared, command):
    for row in rows(shared / "reference/kinds_auc.csv"):
        probe = ["--probe", shared / row["probe"]] * bool(row["probe"])
        (found,), _ = command(
            "evaluate",
            shared / row["file"],
            *row["options"].split(),
            *probe,
            "--index",
            row["index"],
        )
        assert float(found["auc"]) == pytest.approx(float(row["auc"]), abs=1e-6), row


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    "options",
    [{}, {"weight": "w"}, {"half_life": 9}, {"weight": "w", "half_life": 9, "weight_power": -0.5}],
)
def test_a_split_by_time_sees_no_later_row(options, directed):
    frame = invented("", 1)[0].query("`from` != to")
    frame["day"] = np.random.default_rng(0).integers(50, size=len(frame))
    first = np.full((SIZE, SIZE), np.inf)
    np.minimum.at(first, (frame["from"], frame["to"]), frame["day"])
    first = first if directed else np.minimum(first, first.T)
    allowed = ~np.eye(SIZE, dtype=bool) if directed else np.triu(np.ones_like(first, bool), 1)
    times = np.sort(first[allowed & np.isfinite(first)])
    cut = times[len(times) - round(len(times) / 10)]
    early, a = frame[frame["day"] < cut], np.zeros((SIZE, SIZE))
    fading = 2 ** ((early["day"] - cut) / options.get("half_life", np.inf))
    np.add.at(a, (early["from"], early["to"]), fading * (early["w"] if "weight" in options else 1))
    a = a if directed else a + a.T
    a[a > 0] **= options.get("weight_power", 1) * bool(options)
    open_ = allowed & (a == 0)
    expected = roc_auc_score(np.isfinite(first[open_]), levels(formula("lp:0.01", a)[open_]))
    call = partial(localpath.evaluate, time="day", split="time", directed=directed)
    assert call(frame, "lp:0.01", **options)["auc"][0] == pytest.approx(expected, abs=1e-12)
    frame["day"] = pd.Timestamp("2020-01-01") + pd.to_timedelta(frame["day"], "D")
    options = options | {"half_life": 9 * 86400} if "half_life" in options else options
    for dated in (frame, frame.astype({"day": str})):
        assert call(dated, "lp:0.01", **options)["auc"][0] == pytest.approx(expected, abs=1e-12)
    assert call(frame, "katz", tune="validation", **options)["realisations"][0] == 1


def test_the_unit_of_weight_changes_no_result_and_the_best_power_is_chosen():
    frame = invented("weight", 1)[0]
    call = partial(localpath.evaluate, index=["lp", "katz", "ra"], weight="w", realisations=2)
    alone = [call(frame, weight_power=power)["auc"] for power in (-1, 0, 2)]
    swept = call(frame.assign(w=frame["w"] * 37), weight_power=[-1, 0, 2])
    assert swept["auc"].values == pytest.approx(np.max(alone, axis=0), abs=1e-9)
    assert swept["weight_power"].tolist() == [(-1, 0, 2)[at] for at in np.argmax(alone, axis=0)]


WRITERS = [nx.write_gml, nx.write_graphml, nx.write_gexf, nx.write_pajek, nx.write_edgelist]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("directed", [False, True])
def test_every_source_hands_over_directions_and_weights(tmp_path, directed):
    a = invented("weight" + " directed" * directed, 1)[2]
    graph = nx.from_numpy_array(a, create_using=nx.DiGraph if directed else nx.Graph)
    sources = [
        graph,
        sp.csr_array(a),
        a,
        igraph.Graph.from_networkx(graph),
        nx.to_pandas_edgelist(graph),
    ]
    sources.append(nx.to_pandas_edgelist(graph.to_directed()))
    for number, write in enumerate(WRITERS):
        write(graph, tmp_path / str(number))
        sources.append(tmp_path / str(number))
    for source in sources:
        network = load(source, ReadOptions(directed=directed, weight="weight"))[0]
        assert (network.adjacency().toarray() == a).all(), source
    seen = []
    localpath.predict(graph, lambda own: seen.append(own) or own, directed=True, weight=True)
    assert (seen[0].toarray() == a).all()


@pytest.mark.parametrize(
    ("cell", "cause"), [("-2", "negative"), ("", "missing"), ("heavy", "no finite")]
)
def test_a_bad_weight_names_its_line(command, tmp_path, cell, cause):
    (path := tmp_path / "a.csv").write_text(f"from,to,w\na,b,1\n\nb,c,{cell}\nc,a,2\n")
    error = command("stats", path, "--weight", "w", code=1)[1]
    assert "a.csv: line 4" in error and cause in error


def test_declared_modes_are_kept_unless_declined(tmp_path, caplog):
    graph = nx.davis_southern_women_graph()
    women, events = graph.graph["top"], graph.graph["bottom"]
    table = pd.DataFrame(
        nx.bipartite.biadjacency_matrix(graph, women, events).toarray(), women, events
    )
    table.to_csv(tmp_path / "table.csv")
    nx.write_gml(graph, tmp_path / "a.gml")
    nodes = [*women, *events]
    (tmp_path / "a.net").write_text(
        "*Vertices 32 18\n"
        + "".join(f'{n} "{name}"\n' for n, name in enumerate(nodes, 1))
        + "*Edges\n"
        + "".join(f"{nodes.index(y) + 1} {nodes.index(x) + 1}\n" for x, y in graph.edges)
    )
    expected = localpath.predict(graph, "lp:0.01", 100)
    assert set(expected["source"]) <= set(women) and set(expected["target"]) <= set(events)
    for source in (table, *tmp_path.iterdir()):
        assert localpath.predict(source, "lp:0.01", 100).equals(expected)
    assert localpath.predict(sp.csr_array(table.values), "lp:0.01", 100)["score"].equals(
        expected["score"]
    )
    assert "two-colourable" not in caplog.text
    assert localpath.predict(graph, "lp:0.01", 1, bipartite=False)["score"][0] > 1
    localpath.stats(list(graph.edges))
    assert localpath.evaluate(graph, "cn")["auc"][0] == 0.5
    assert "two-colourable" in caplog.text and "every candidate zero" in caplog.text
    with pytest.raises(LocalpathError, match="no meaning"):
        localpath.stats(graph, directed=True)


def test_sides_that_share_labels(command, tmp_path):
    (path := tmp_path / "a.csv").write_text("user_id,item_id\n1,1\n1,2\n2,2\n2,3\n3,3\n")
    assert "two kinds of thing" in command("stats", path)[1]
    call = partial(localpath.predict, path, "lp:0.5", 1, bipartite=True)
    assert call().values.tolist() == [["1", "3", 0.5]]
    assert call(node="right:3").values.tolist() == [["right:3", "1", 0.5]]
    pairs = [(1, 3), (3, 1), ("right:3", 1), (1, "right:3"), (9, 9)]
    found = localpath.score(path, pairs, "lp:0.5", bipartite=True, unknown="isolated")
    assert found["lp:0.5"].tolist() == [0.5, 0, 0.5, 0.5, 0]


@pytest.mark.parametrize("kind", KINDS[1:])
def test_a_written_split_of_any_kind_reads_back(command, tmp_path, kind):
    frame = invented(kind, 1)[0]
    frame.rename(columns={"w": "weight"}).to_csv(path := tmp_path / "a.csv", index=False)
    flags = [
        word
        for key in kind.split()
        for word in (f"--{key.replace('_', '-')}", *["weight"] * (key == "weight"))
    ]
    command("split", path, "--out", tmp_path, "--realisations", 1, *flags)
    given = command(
        "evaluate",
        tmp_path / "1/training.csv",
        "--test",
        tmp_path / "1/probe.csv",
        "--index",
        "lp:0.1",
        *flags,
    )
    assert (
        given[0] == command("evaluate", path, "--realisations", 1, "--index", "lp:0.1", *flags)[0]
    )


@pytest.mark.parametrize(
    "graph",
    [
        nx.cycle_graph(400, nx.DiGraph),
        nx.gn_graph(200, seed=0),
        nx.gnp_random_graph(200, 0.02, 0, True),
    ],
)
def test_the_limit_of_beta_in_a_directed_network(graph):
    radius = max(
        np.abs(np.linalg.eigvals(nx.to_numpy_array(graph.subgraph(own)))).max()
        for own in nx.strongly_connected_components(graph)
    )
    assert largest_eigenvalue(load(graph, ReadOptions(directed=True))[0]) == pytest.approx(radius)
    assert (
        0
        < localpath.evaluate(graph, "katz", directed=True, split="random", realisations=1)[
            "parameter"
        ][0]
        < 1
    )


@pytest.mark.parametrize("kind", KINDS)
def test_rewiring_keeps_the_degrees_and_the_kind(kind):
    frame, options, *_ = invented(kind, 1)
    network = load(frame, ReadOptions(**options))[0]
    twin = rewire(network, np.random.default_rng(0))
    assert np.array_equal(twin.end_degrees, network.end_degrees)
    assert twin.are_candidates(*twin.links.T).all()
    assert (network.link_positions(twin.links) >= 0).mean() < 0.5
