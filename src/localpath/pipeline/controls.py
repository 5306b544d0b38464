"""What the protocol supplies: the same indices under another split, and with no structure left."""

from dataclasses import replace
from statistics import fmean, stdev

from localpath.budget import Budget
from localpath.errors import TooSmallError
from localpath.evaluation.protocol import Protocol, rewired_twin
from localpath.evaluation.split import Splits
from localpath.indices.attachment import PA
from localpath.indices.global_walks import KATZ
from localpath.indices.local_path import CN, LP
from localpath.network.building import Weighting
from localpath.network.components import giant_component
from localpath.pipeline.jobs.paper_experiments import Rows, status_of, within
from localpath.scoring.index import Index
from localpath.scoring.spec import Spec

COLUMNS = ("control", "index", "auc_mean", "auc_sd")


def controls(splits: Splits, protocol: Protocol, tuned: Rows, budget: Budget) -> Rows:
    """ε and β stay at their optimum for `splits`, where β is relative to each network's λ_max."""
    best = {row["index"]: row for row in tuned}
    power = best["LP"].get("weight_power")
    protocol = replace(
        protocol, split="connected", fallback=None, weight_power=power, half_life=None
    )
    network = giant_component(splits.network)[0]
    settings = {
        "connected": (network, protocol),
        "random": (network, replace(protocol, split="random")),
        "rewired": rewired_twin(network, protocol),
    }
    rows: Rows = []
    for control, (own, how) in settings.items():
        drawn = how.splits(own, validated=False)
        # With one network and one weighting, the sweep has run this control already.
        done = (
            control == splits.kind
            and network is splits.network
            and list(splits.weightings) == [Weighting(power)]
        )
        for index in (CN, LP, KATZ, PA):
            row = best.get(index.label, {"status": "ok"})
            if row["status"] != "ok":
                aucs = row["status"]
            elif done and index is not PA:
                aucs = [found["auc"] for found in tuned if found["index"] == index.label]
            else:
                aucs = _aucs(_at_optimum(index, row, splits), drawn, budget)
            rows.append({"control": control, "index": index.label} | _summary(aucs))
    return rows


def _at_optimum(index: Index, row: dict, splits: Splits) -> Spec:
    if index.parameter is None:
        return Spec(index)
    weighting = Weighting(row.get("weight_power"), row.get("half_life"))
    return Spec(index).with_grid(
        [row["parameter"] / min(map(index.parameter.unit, splits.references(weighting)))]
    )


def _aucs(spec: Spec, splits: Splits, budget: Budget) -> list[float] | str:
    try:
        result = within(budget, spec, splits)
    except TooSmallError as error:
        return status_of(error)
    return result if isinstance(result, str) else result.tuned("auc")[1].tolist()


def _summary(aucs: list[float] | str) -> dict[str, object]:
    if isinstance(aucs, str):
        return {"status": aucs}
    return {"auc_mean": fmean(aucs), "auc_sd": stdev(aucs) if aucs[1:] else None, "status": "ok"}
