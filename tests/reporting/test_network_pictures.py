"""The picture of a prediction, and its file for Cytoscape and Gephi."""

import itertools
from xml.etree import ElementTree

import matplotlib
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from oracles import FRIENDS

import localpath
from localpath import LocalpathError
from localpath.commands.explain import explain_walks
from localpath.commands.fitting import fit_index, list_links
from localpath.options.command import Options
from localpath.prediction.sketches import MAX_NODES, Sketch, sketch_forecast, sketch_walks
from localpath.reporting.network_plots import sketch_figure

ODD = ["007", "1e3", "=A1", "<b>&amp;", "$x$", "a\x01", "日本", 'say "hi"', "NA"]


@pytest.mark.parametrize(
    ("name", "read"), [("a.graphml", nx.read_graphml), ("a.gexf", nx.read_gexf)]
)
def test_the_file_has_both_kinds_of_link_and_odd_labels_stay_text(tmp_path, name, read, caplog):
    graph = nx.relabel_nodes(nx.karate_club_graph(), dict(enumerate(ODD)))
    style = dict(matplotlib.rcParams)
    how = {"chance": True, "weight": "weight", "out": tmp_path / name, "plot": tmp_path / "a.png"}
    best = localpath.predict(graph, "ra", 5, **how)
    written = nx.relabel_nodes(read(tmp_path / name), {"a\\x01": "a\x01"})
    assert set(written) == set(map(str, graph)) and written.size() == graph.size() + 5
    for x, y, weight in graph.edges(data="weight"):
        link = written.edges[str(x), str(y)]
        assert (link["kind"], link["weight"]) == ("observed", weight)
    for x, y, score, chance in best.values:
        link = written.edges[x, y]
        assert (link["kind"], link["score"], link["chance"]) == ("predicted", score, chance)
    assert caplog.text.count("the font lacks") == 1 and dict(matplotlib.rcParams) == style


def test_a_long_list_is_capped_and_no_labels_overlap():
    graph = nx.les_miserables_graph()
    forecast = list_links(fit_index(graph, Options.from_mapping({"top": 100}), "ra"))
    sketch = sketch_forecast(forecast)
    assert len(sketch.labels) <= MAX_NODES and "of 100 pairs" in sketch.caption
    for links, is_link in ((sketch.observed, True), (sketch.predicted, False)):
        assert {graph.has_edge(sketch.labels[x], sketch.labels[y]) for x, y in links} == {is_link}

    figure = sketch_figure(sketch)
    figure.draw_without_rendering()
    (axes,) = figure.axes
    boxes = [text.get_window_extent() for text in axes.texts if text.zorder == 2]
    assert len(boxes) == len(sketch.labels)
    assert not any(first.overlaps(second) for first, second in itertools.combinations(boxes, 2))
    styles = [text.arrow_patch.get_linestyle() for text in axes.texts if not text.get_text()]
    assert styles.count("--") == len(sketch.predicted)


def test_the_picture_of_a_pair_has_its_listed_walks():
    walks = explain_walks(
        fit_index(FRIENDS, Options.from_mapping({"top": 3}), "lp:0.01"), ["Ada", "Jun"]
    )
    sketch = sketch_walks(walks)
    shared = {row["path"].split(" – ")[1] for row in walks.rows()[:3]}
    assert set(sketch.labels) == {"Ada", "Jun"} | shared and len(sketch.observed) == 6
    assert sketch.predicted == [[0, 1]] and "first 3 of the 19 walks" in sketch.caption


def test_no_output_replaces_an_input_or_has_another_format(tmp_path):
    nx.write_graphml(nx.path_graph(4), path := tmp_path / "a.graphml")
    with pytest.raises(LocalpathError, match="is an input"):
        localpath.predict(path, "cn", out=path)
    with pytest.raises(LocalpathError, match="must end in one of"):
        localpath.predict(path, "cn", plot=tmp_path / "a.gif")


def test_no_predicted_link_passes_behind_a_third_label():
    """It would look like two links. Here the straight way is taken by the node in the middle."""
    observed = [[end, inner] for end in (0, 1) for inner in range(2, 9)]
    sketch = Sketch("", list("abcdefghi"), observed, [[0, 1]], progress=[0, 1, *[0.5] * 7])
    graph = nx.les_miserables_graph()
    forecast = list_links(fit_index(graph, Options.from_mapping({"top": 6}), "ra"))
    for figure in map(sketch_figure, (sketch, sketch_forecast(forecast))):
        figure.draw_without_rendering()
        (axes,) = figure.axes
        boxes = [text.get_window_extent() for text in axes.texts if text.zorder == 2]
        for arrow in (text.arrow_patch for text in axes.texts if not text.get_text()):
            if arrow.get_linestyle() == "--":
                curve, _ = list(arrow.get_path().iter_bezier())[-1]
                points = curve(np.linspace(0.02, 0.98, 200))
                assert not any(box.count_contains(points) for box in boxes)


def test_the_file_keeps_the_weights_as_they_were_read(tmp_path):
    rows = [("a", "b", 4, 1), ("b", "c", 2, 2), ("c", "d", 10, 3), ("a", "c", 5, 4)]
    links = pd.DataFrame(rows, columns=["source", "target", "w", "when"])
    for how in ({"weight_power": -1}, {"weight_power": 0}, {"time": "when", "half_life": 1}):
        localpath.predict(links, "cn", weight="w", out=tmp_path / "a.graphml", **how)
        written = nx.read_graphml(tmp_path / "a.graphml")
        assert [written.edges[x, y]["weight"] for x, y, _, _ in rows] == [4, 2, 10, 5]


@pytest.mark.parametrize("name", ["a.graphml", "a.gexf"])
def test_the_file_is_read_again_without_its_predicted_links(tmp_path, name, caplog):
    graph = nx.relabel_nodes(nx.karate_club_graph(), dict(enumerate(ODD[:5])))
    best = localpath.predict(graph, "ra", 5, weight="weight", out=tmp_path / name)
    assert localpath.predict(tmp_path / name, "ra", 5, weight="weight").equals(best)
    assert "left out 5 links whose kind is 'predicted'" in caplog.text
    assert ' name=""' not in (tmp_path / name).read_text()


def test_an_attribute_keeps_a_column_whatever_its_name(tmp_path):
    names = ["name", "Size", "color", "x", "y", "node x"]
    people = pd.DataFrame({name: [f"{name}{n % 2}" for n in range(6)] for name in names})
    localpath.predict(nx.cycle_graph(6), "cn", attributes=people, out=tmp_path / "a.graphml")
    assert nx.read_graphml(tmp_path / "a.graphml").nodes["1"] == {
        "label": "1",
        "node name": "name1",
        "node Size": "Size1",
        "node color": "color1",
        "node node x": "x1",
        "node y": "y1",
        "node x": "node x1",
    }


def test_a_control_character_makes_no_invalid_svg(tmp_path):
    links = [("a\x01", "b"), ("b", "c")]
    localpath.explain(links, pair=("a\x01", "c"), index="cn", plot=tmp_path / "a.svg")
    assert ElementTree.parse(tmp_path / "a.svg").getroot().tag.endswith("svg")


def test_the_picture_tells_the_sides_apart_and_shows_the_chances():
    graph = nx.davis_southern_women_graph()
    forecast = list_links(fit_index(graph, Options.from_mapping({"top": 4, "chance": True}), "l3"))
    (axes,) = sketch_figure(sketch_forecast(forecast)).axes
    fills = {
        (text.get_text().startswith("E") and text.get_text()[1:].isdigit(), box.get_facecolor())
        for text in axes.texts
        if text.zorder == 2 and (box := text.get_bbox_patch())
    }
    assert len(fills) == len(dict(fills)) == len(set(dict(fills).values())) == 2
    written = [text.get_text() for text in axes.texts if text.zorder == 3]
    assert written == [f"{chance:.0%}" for chance in forecast.chances]
