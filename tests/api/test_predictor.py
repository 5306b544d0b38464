"""A predictor against the functions, against a network that was read whole, and from a file."""

import io
import json
import subprocess
import sys
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from oracles import FRIENDS, ROOT
from pandas.testing import assert_frame_equal

import localpath
from localpath import LocalpathError
from localpath.learning import auto

PEOPLE = ROOT / "examples/people.csv"
KARATE = nx.karate_club_graph()
PAIRS = [(0, 33), (5, 20), (16, 4), (9, 1)]


class Degrees:
    """The product of the degrees, as a method that counts its fits."""

    n_fits = 0

    def fit(self, adjacency):
        self.n_fits += 1
        self.degrees = adjacency.sum(axis=1)

    def score(self, pairs):
        return self.degrees[pairs].prod(axis=1)


@pytest.fixture(scope="module")
def learnt():
    return localpath.fit(KARATE, seed=3)


@pytest.mark.parametrize("index", ["auto", "lp:0.01", "katz:0.05", "spm", Degrees])
def test_the_questions_have_the_functions_answers(index):
    predictor = localpath.fit(KARATE, index, seed=3)
    same = {"seed": 3, "node_objects": True}
    for question in ({"top": 5, "chance": True, "exclude": [(2, 33)]}, {"node": 4, "per_node": 3}):
        expected = localpath.predict(KARATE, index, **question, **same)
        assert_frame_equal(predictor.predict(**question), expected, check_exact=True)
    assert_frame_equal(predictor.score(PAIRS), localpath.score(KARATE, PAIRS, index, **same))
    expected = localpath.explain(KARATE, 3, pair=PAIRS[0], index=index, seed=3)
    assert_frame_equal(predictor.explain(3, pair=PAIRS[0]), expected)


def test_auto_learns_once_whatever_is_asked(learnt, monkeypatch):
    monkeypatch.setattr(auto, "inner_splits", None)
    larger = learnt.with_links([(0, 33), (33, "new")])
    assert len(larger.predict(node="new", chance=False)) == 10
    assert len(learnt.predict(chance=True)) == len(learnt.explain()) == 10
    assert np.isfinite(learnt.score([(0, 99)], unknown="isolated").auto).all()
    # Node 33 now has the friend 0, which must show in its score with a friend of 0.
    assert larger.score([(33, 3)]).auto[0] > learnt.score([(33, 3)]).auto[0]


def test_an_own_method_is_fitted_once_and_again_only_if_it_was_fitted_elsewhere():
    method = Degrees()
    predictor = localpath.fit(KARATE, method)
    assert method.n_fits == 1
    lists = [predictor.predict(node=node) for node in (0, 1, 0)]
    assert method.n_fits == 1 and lists[0].score[0] == 16 * 17
    predictor.predict(chance=True)
    localpath.evaluate(nx.complete_graph(50).edges - {(0, 1)}, method, realisations=1)
    assert_frame_equal(predictor.predict(node=0), lists[0])


def test_an_own_method_keeps_its_scores_and_refuses_new_nodes(caplog):
    method = Degrees()
    predictor = localpath.fit(KARATE, method)
    after = predictor.with_links([(0, 33)]).predict(top=3)
    assert after.values.tolist() == predictor.predict(top=4)[1:].values.tolist()
    assert method.n_fits == 1 and "Degrees is not fitted again" in caplog.text
    with pytest.raises(LocalpathError, match="Degrees cannot score new nodes, such as 'x'"):
        predictor.with_links([(0, "x")])


def test_a_fit_may_ask_for_the_sides():
    told = []

    class Method(Degrees):
        def fit(self, adjacency, labels, sides):
            told.append(sides if sides is None else dict(zip(labels, sides)))

    class Polygon(Degrees):
        def fit(self, adjacency, sides=6):
            told.append(sides)

    links = [("b", "a"), ("c", "a"), ("c", "d")]
    localpath.fit(links, Method, bipartite=True)
    localpath.fit(links, Method)
    localpath.fit(links, Polygon, bipartite=True)
    assert told == [{"b": 0, "c": 0, "a": 1, "d": 1}, None, 6]


KINDS = [
    {},
    {"directed": True},
    {"bipartite": True},
    {"weight": "w", "self_loops": True},
    {"weight": "w", "weight_power": 0.5, "directed": True},
    {"time": "t", "half_life": 20},
]


def rows(n_nodes, n_rows, seed):
    rng = np.random.default_rng(seed)
    table = pd.DataFrame(rng.integers(n_nodes, size=(n_rows, 2)), columns=["source", "target"])
    return table.assign(w=rng.integers(1, 9, n_rows), t=100 * seed + np.arange(n_rows))


@pytest.mark.parametrize("kind", KINDS, ids=str)
def test_new_links_give_the_network_that_has_them_from_the_start(kind, tmp_path):
    old, new = rows(20, 70, 0), rows(26, 25, 1)
    predictor = localpath.fit(old, "lp:0.1", **kind)
    before = predictor.predict(top=30)
    predictor.save(tmp_path / "fit")
    whole = localpath.predict(pd.concat([old, new]), "lp:0.1", 200, node_objects=True, **kind)
    for each in (predictor, localpath.load(tmp_path / "fit")):
        assert_frame_equal(each.with_links(new).predict(top=200), whole)
        assert_frame_equal(each.with_links([]).predict(top=30), before, check_exact=True)


def test_a_link_that_was_listed_each_way_keeps_its_weight(caplog):
    links = pd.DataFrame({"source": list("abbc"), "target": list("bacb"), "weight": [2, 2, 3, 3]})
    larger = localpath.fit(links, "cn", weight="weight").with_links([("c", "d")])
    assert larger.score([("a", "c"), ("b", "d")]).cn.tolist() == [6, 3]
    assert "each has the weight 1" in caplog.text


def test_a_list_can_be_given_back_and_a_link_within_a_side_cannot():
    predictor = localpath.fit(ROOT / "examples/purchases.csv", "l3", bipartite=True)
    best = predictor.predict(top=4)
    rest = predictor.with_links(best[:2]).predict(top=500, exclude=best[2:])
    assert len(rest) == len(predictor.predict(top=500)) - 4
    with pytest.raises(LocalpathError, match="lies within one side"):
        predictor.with_links([tuple(best.source.unique()[:2])])


@pytest.mark.slow
def test_another_process_gets_the_same_scores_and_nodes(tmp_path):
    grid = nx.relabel_nodes(nx.grid_2d_graph(6, 7), {(0, 0): "corner", (0, 1): 1.5})
    predictors = [
        localpath.fit(grid, split="random"),
        localpath.fit(FRIENDS, attributes=PEOPLE, seed=np.int64(2)),
        localpath.fit(rows(30, 150, 0), weight="w", time="t", directed=True),
        localpath.fit(nx.path_graph(9)),
    ]
    for number, predictor in enumerate(predictors):
        predictor.save(tmp_path / f"{number}.npz")
    program = """
import localpath
for number in range(4):
    predictor = localpath.load(f"{number}.npz")
    print(predictor, predictor.predict(top=40).values.tolist(), predictor.explain().values.tolist())
"""
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)
    assert printed.splitlines() == [
        f"{each} {each.predict(top=40).values.tolist()} {each.explain().values.tolist()}"
        for each in predictors
    ]


def changed(path, edit):
    arrays = dict(np.load(path))
    description = json.loads(arrays["description"].tobytes())
    edit(description, arrays)
    arrays["description"] = np.frombuffer(json.dumps(description).encode(), np.uint8)
    np.savez(path, **arrays)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda text, arrays: text.update(version=2), "a later localpath saved it, in version 2"),
        (lambda text, arrays: text.update(index="trap.py:f"), "no saved predictor"),
        (lambda text, arrays: arrays.update(links=arrays["links"] + 1), "no saved predictor"),
        (lambda text, arrays: arrays.update(weights=np.ones(3)), "no saved predictor"),
        (lambda text, arrays: arrays.update(links=np.array([print])), "no saved predictor"),
        (lambda text, arrays: text["learnt"].pop("regression"), "no saved predictor"),
    ],
)
def test_a_changed_file_gets_one_line_and_runs_no_code(edit, cause, learnt, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "trap.py").write_text("open('ran', 'w')\ndef f(adjacency): return adjacency")
    learnt.save("fit.npz")
    changed("fit.npz", edit)
    with pytest.raises(LocalpathError, match=rf"^fit.npz: .*{cause}.*\Z"):
        localpath.load("fit.npz")
    assert not (tmp_path / "ran").exists()


def test_a_cut_or_foreign_file_gets_one_line(learnt, tmp_path):
    path = tmp_path / "fit"
    learnt.save(path)
    whole = path.read_bytes()
    array, archive = io.BytesIO(), io.BytesIO()
    np.save(array, np.ones(3))
    zipfile.ZipFile(archive, "w").close()
    flipped = whole[:-900] + bytes([whole[-900] ^ 1]) + whole[-899:]
    foreign = [FRIENDS.read_bytes(), array.getvalue(), archive.getvalue(), b"\x80\x04K\x01."]
    for content in [*(whole[:size] for size in range(0, len(whole), 499)), flipped, *foreign]:
        path.write_bytes(content)
        with pytest.raises(LocalpathError, match=r"no saved predictor, or is cut short or damaged"):
            localpath.load(path)
    with pytest.raises(LocalpathError, match="absent: cannot be read: No such file"):
        localpath.load(tmp_path / "absent")


def test_a_failed_save_leaves_the_old_file(learnt, tmp_path, monkeypatch):
    path = tmp_path / "fit"
    path.write_text("old")
    with pytest.raises(LocalpathError, match="Degrees is a method of your own"):
        localpath.fit(KARATE, Degrees).save(path)
    with pytest.raises(LocalpathError, match=r"node \(1, frozenset\(\)\) cannot be saved"):
        localpath.fit(nx.path_graph([0, 2, (1, frozenset())]), "cn").save(path)
    with pytest.raises(LocalpathError, match="is an input"):
        path.with_suffix(".csv").write_bytes(FRIENDS.read_bytes())
        localpath.fit(path.with_suffix(".csv"), "cn").save(path.with_suffix(".csv"))

    def fill_the_disk(file, **arrays):
        file.write(b"PK")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(np, "savez_compressed", fill_the_disk)
    with pytest.raises(LocalpathError, match="No space left"):
        learnt.save(path)
    assert path.read_text() == "old" and len(list(tmp_path.iterdir())) == 2


def test_a_question_may_have_its_own_budget():
    predictor = localpath.fit(KARATE, "distance", max_operations=100)
    with pytest.raises(localpath.TooLargeError, match=r"set `max_operations=\.\.\.`"):
        predictor.predict()
    assert len(predictor.predict(max_operations=1e9)) == 10
    with pytest.raises(LocalpathError, match="lp needs one value"):
        localpath.fit(KARATE, "lp")
