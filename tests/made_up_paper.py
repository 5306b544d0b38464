"""The paper's own tables as result files, and the verdicts on them."""

import json

import numpy as np
import pandas as pd

from localpath.experiments.paper.claims.judging import judge
from localpath.experiments.paper.conclusions import draw_conclusions
from localpath.experiments.paper.published import TOPOLOGY, published, published_cells
from localpath.reporting.results import Results

NOISE = np.linspace(-0.003, 0.003, 10)


def judged_on(folder, **tables):
    (folder := folder / "results").mkdir(parents=True)
    for name, table in tables.items():
        if name == "ties":
            (folder / "ties.json").write_text(json.dumps(table))
        else:
            pd.DataFrame(table).to_csv(folder / f"{name}.csv", index=False)
    results = Results(folder.iterdir())
    claims = judge(
        results,
        dict.fromkeys(published()["datasets"], published()["protocol"]),
        published()["model"],
    )
    return claims, draw_conclusions(results, claims)


def the_papers_results(changes):
    """The paper's own tables as results. `changes` maps (network, quantity) to another value."""
    cells = published_cells("Table IV") | published_cells("Table II") | published_cells("Table I")
    cells |= {
        (name, f"{index} time"): own for (name, index), own in published_cells("Table III").items()
    }
    tables = {"topology": [], "realisations": [], "sweeps": [], "timing": []}
    for name, sha256 in published()["datasets"].items():
        own = {key: float(value) for (at, key), value in cells.items() if at == name}
        own |= {0.01: own["LP*"], -0.01: own["LP*"]}
        own |= {key: value for (at, key), value in changes.items() if at in (name, "all")}
        row = {"dataset": name, "status": "ok", "realisation": 1}
        shape = {column: own.get(key, 1) for key, (column, _) in TOPOLOGY.items()}
        tables["topology"].append(row | shape | {"sha256": sha256, "distances_estimated": False})
        for index in ("CN", "LP", "Katz", "LP4"):
            aucs = own[index] + NOISE
            tables["realisations"] += [row | {"index": index, "auc": auc} for auc in aucs]
            tables["realisations"][-1] |= {"parameter": 1, "validated_auc": own.get("validated")}
            if index != "LP4":
                tables["timing"].append(
                    row | {"index": index, "milliseconds": own[f"{index} time"]}
                )
        fixed = {"index": "LP*", "parameter": -0.01 if name == "USAir" else 0.01}
        tables["realisations"] += [row | fixed | {"auc": auc} for auc in own["LP*"] + NOISE]
        tables["sweeps"] += [
            row | {"index": "LP", "parameter": epsilon, "auc": auc}
            for epsilon in (0.01, -0.01)
            for auc in own[epsilon] + NOISE
        ]
    return tables
