"""What a user of Python sees: signatures, help, messages and plots."""

import inspect
import typing

import nbformat
import networkx as nx
import pandas as pd
import pytest
from matplotlib.figure import Figure
from oracles import FRIENDS, ROOT

import localpath
from localpath.cli import main
from localpath.evaluation.metrics import METRICS
from localpath.registry import built_in_indices

KARATE = nx.karate_club_graph()
FUNCTIONS = [
    *(getattr(localpath, name) for name in ("stats", "evaluate", "curves", "fit")),
    *(
        getattr(owner, name)
        for owner in (localpath, localpath.Predictor)
        for name in ("predict", "score", "explain")
    ),
]


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__qualname__)
def test_a_type_checker_knows_the_keywords_of_the_signature(function):
    written = inspect.signature(function.__wrapped__).parameters
    (keywords,) = typing.get_args(written["options"].annotation)
    known = {*written, *keywords.__annotations__} - {"options"}
    assert known == set(inspect.signature(function).parameters), "Add it in api/keywords.py."


def test_dir_and_help_show_what_there_is():
    assert dir(localpath) == sorted(localpath.__all__)
    words = localpath.evaluate.__doc__.replace(",", " ").replace("@", " ").split()
    assert {*built_in_indices(), *METRICS} <= set(words)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: localpath.predict(KARATE, "cosine"), "Set `attributes=...`."),
        (lambda: localpath.predict(KARATE, "cn", missing=0.2), "`chance=True`"),
        (lambda: localpath.score(KARATE, [(0, 99)], "cn"), "`unknown='isolated'`"),
        (lambda: localpath.evaluate(KARATE, "ra", plot="a.png"), "`weight_power`"),
        (lambda: localpath.predict(KARATE, "ra", plot=True), "path or one Matplotlib Axes"),
        (lambda: localpath.fit(KARATE, sede=1), "did you mean 'seed'?"),
    ],
)
def test_an_error_names_the_keyword(call, words):
    with pytest.raises(localpath.LocalpathError) as caught:
        call()
    assert words in str(caught.value)
    assert "--" not in str(caught.value) and "config" not in str(caught.value)


def test_text_for_other_nodes_gets_a_warning(caplog):
    localpath.predict(nx.les_miserables_graph(), "cn")
    localpath.predict(KARATE, "cn", node_objects=True)
    assert "node_objects" not in caplog.text
    localpath.predict(KARATE, "cn")
    assert caplog.messages[-1].startswith("warning: the nodes come back as text, so 0 is '0'")


def test_python_is_not_told_what_it_said(caplog):
    links = pd.concat([pd.read_csv(FRIENDS), pd.DataFrame({"source": ["x"], "target": ["y"]})])
    localpath.predict(links)
    assert caplog.messages == []


def test_warnings_come_last_and_with_every_call(tmp_path, capsys):
    file = tmp_path / "links.csv"
    file.write_text("source,target\nAda,Bo\nada,Bo\nBo,Cy\nCy,Cy\nCy,Ada\n")
    for _ in range(2):
        assert main(["predict", str(file), "--index", "cn", "--bipartite"]) == 0
        lines = capsys.readouterr().err.splitlines()
        are_warnings = [line.startswith("warning: ") for line in lines]
        assert are_warnings == sorted(are_warnings) and not are_warnings[0]
        assert "'Ada' and 'ada'" in lines[-3] and "never cross" in lines[-2]


def test_score_counts_the_pairs_that_are_links(caplog):
    localpath.score(KARATE, [(0, 33), (5, 5)], "cn", node_objects=True)
    assert "link already" not in caplog.text
    localpath.score(KARATE, [(1, 0), (0, 33), (0, 2)], "cn", node_objects=True)
    assert "a link already for 2 of the 3 pairs" in caplog.messages[-1]


@pytest.mark.parametrize(
    ("index", "tune", "warns"),
    [("lp", "probe", 1), ("lp:0.1", "probe", 0), ("lp", "validation", 0)],
)
def test_evaluate_says_when_it_chose_on_the_probe_links(index, tune, warns, caplog):
    localpath.evaluate(KARATE, ["cn", index], tune=tune, realisations=2)
    assert caplog.text.count("for lp, the best value was chosen on the probe links") == warns


def test_a_metric_of_each_node_says_on_how_many_it_rests(caplog):
    localpath.evaluate(KARATE, "cn", metrics="node_recall@3", probe=[(0, 1), (0, 2)])
    assert "node_recall@3: the mean is over the 3 nodes with a probe link" in caplog.messages[-1]


@pytest.mark.parametrize(
    ("options", "label"),
    [
        ({}, "AUC"),
        ({"by": "distance"}, "Distance"),
        ({"probe_fraction": [0.1, 0.2]}, "Share of the links"),
        ({"probe_fraction": [0.1, 0.2], "spurious": [0, 1]}, "Share of the links"),
        ({"weight": "weight", "weight_power": [0, 1]}, "Power"),
    ],
)
def test_evaluate_draws_its_aucs_on_axes(options, label):
    axes = Figure().subplots()
    table = localpath.evaluate(KARATE, ["cn", "ra"], realisations=2, plot=axes, **options)
    drawn = {round(value, 9) for line in axes.lines for value in line.get_xydata().ravel()}
    assert axes.get_xlabel().startswith(label) and set(table.auc.round(9)) <= drawn


def test_curves_and_pictures_go_on_axes_or_in_a_file(tmp_path):
    figure = Figure((12, 4))
    for_curves, for_list, for_pair = figure.subplots(1, 3)
    localpath.curves(KARATE, ["cn", "ra"], realisations=2, plot=for_curves)
    assert [text.get_text() for text in for_curves.get_legend().get_texts()] == ["cn", "ra"]
    best = localpath.predict(KARATE, "ra", 3, plot=for_list)
    assert {*best.source, *best.target} <= {text.get_text() for text in for_list.texts}
    localpath.explain(KARATE, pair=(0, 33), index="cn", plot=for_pair)
    assert {"0", "8", "13", "19", "31", "33"} <= {text.get_text() for text in for_pair.texts}
    assert len(figure.axes) == 3 and not figure.legends
    localpath.curves(KARATE, "cn", realisations=1, plot=tmp_path / "roc.svg")
    assert "<svg" in (tmp_path / "roc.svg").read_text()


def test_the_example_notebook_runs_and_is_stored_without_outputs(monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    notebook = nbformat.read(ROOT / "examples/shortlist.ipynb", 4)
    nbformat.validate(notebook)
    names = {}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            assert not cell.outputs
            exec(cell.source, names)
    assert "79 links" in repr(names["predictor"]) and names["axes"].texts
    names["plt"].close("all")
