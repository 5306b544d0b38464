"""What the survey asks of a network beyond `compare`: a fixed ε, and two modes."""

import numpy as np

from localpath.budget import Budget
from localpath.errors import LocalpathError
from localpath.evaluation.protocol import Protocol
from localpath.evaluation.realisations import Splits
from localpath.evaluation.sweeps import Row, Sweep
from localpath.indices.local_path import signed
from localpath.kernels.union_find import has_odd_cycle
from localpath.network.graph import Network
from localpath.pipeline.jobs.comparison import opened
from localpath.pipeline.jobs.paper_experiments import aucs, model_indices
from localpath.pipeline.planning.batches import Case
from localpath.reading.listing import Listing, ReadOptions
from localpath.reading.load import load

COLUMNS = ["dataset", "lp_best", "lp_fixed", "lp_negated"]
COLUMNS += ["cn_two_mode", "lp_two_mode", "katz_two_mode"]


def trials(
    case: Case, epsilons: list[float], betas: list[float], fixed: float, budget: Budget
) -> Row:
    """Mean AUCs. The first three are on the splits of `compare`, and ε is not validated."""
    indices = model_indices(signed(sorted({*epsilons, abs(fixed)})), betas)
    protocol, row = Protocol(**case["protocol"]), {"dataset": case["name"]}
    try:
        network, given, _ = opened(case)
        sweep = aucs(Splits(network, protocol, given), {"LP": indices["LP"]}, budget)["LP"]
        if sweep.status == "ok":
            row |= {"lp_best": _mean(sweep), "lp_fixed": _mean_at(sweep, fixed)}
            row["lp_negated"] = _mean_at(sweep, -fixed)
        if not (network.left_size or has_odd_cycle(network.size, network.links)):
            sweeps = aucs(Splits(_two_mode(network), protocol, validated=True), indices, budget)
            done = {label: own for label, own in sweeps.items() if own.status == "ok"}
            row |= {f"{label.lower()}_two_mode": _mean(own) for label, own in done.items()}
    except LocalpathError:
        pass  # `compare` gives the reason, as the network's status.
    return row


def _two_mode(network: Network) -> Network:
    listing = Listing(network.labels, network.links, "a network", two_way=True)
    return load(listing, ReadOptions(bipartite="colours")).network


def _mean(sweep: Sweep) -> float:
    return float(np.mean([row["auc"] for row in sweep.tuned("auc")]))


def _mean_at(sweep: Sweep, epsilon: float) -> float:
    position = [setting.value for setting in sweep.settings].index(epsilon)
    return float(np.mean([own[position].metrics["auc"] for own in sweep.probe]))
