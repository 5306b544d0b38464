"""The page on a collection of networks."""

import networkx as nx
import pandas as pd
import pytest
from workspace import Workspace

import localpath


@pytest.mark.slow
def test_the_surveys_text_follows_from_its_table(tmp_path):
    graphs = {f"social/{n}": nx.powerlaw_cluster_graph(40, 3, 0.8, n) for n in range(3)}
    graphs |= {f"grids/{n}": nx.grid_graph([n, n]) for n in (6, 7)}
    for name, graph in graphs.items():
        (path := tmp_path / f"nets/{name}.txt").parent.mkdir(parents=True, exist_ok=True)
        nx.write_edgelist(nx.convert_node_labels_to_integers(graph), path, data=False)
    entry = {"path": "nets", "groups": "subfolder"}
    work = Workspace(tmp_path, datasets={}, collections={"N": entry}, parts=[])
    work.config["compare"] = {"baselines": ["cn", "lp", "katz"], "metrics": ["auc", "ap"]}
    work.run("survey")
    table = pd.read_csv(work / "docs/replication/survey.csv", index_col="dataset")
    text = " ".join((work / "docs/replication/survey.md").read_text().split())
    beats, matches = (table.lp > table.cn + 0.01).mean(), (table.lp > 0.95 * table.katz).mean()
    assert f"beats CN on {beats:.0%} of the networks, and matches Katz on {matches:.0%}" in text
    assert f"| Always 0.01 | {(table.lp_fixed < 0.99 * table.lp_best).sum()} |" in text
    assert "2 of the networks are two-colourable" in text and "to 0.500. LP's" in text
    assert not any(word in text for word in ("nan", "boards", "Ghasemian", "no connected split"))
    assert f"PA does well on {(table.dropna(subset='rich_club').pa >= 0.7).sum()} of" in text or (
        "PA does well on none" in text and table.pa.max() < 0.7
    )
    assert f"| SimRank | {table.simrank.mean():.3f} |" in text
    how = {"name": "N/grids/6", "realisations": 3}
    path, found = tmp_path / "nets/grids/6.txt", table.loc["N/grids/6"]
    fixed = localpath.evaluate(path, "lp:0.01", **how)["auc"][0]
    how |= {"bipartite": "colours", "tune": "validation"}
    two_mode = localpath.evaluate(path, "lp:-0.1,-0.01,0.01,0.1", **how)["auc"][0]
    assert [found.lp_fixed, found.lp_two_mode] == pytest.approx([fixed, two_mode], abs=1e-6)
