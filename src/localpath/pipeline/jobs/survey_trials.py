"""What the survey asks of a network beyond `compare`: a fixed ε, and two modes."""

from contextlib import suppress

from localpath.budget import Budget
from localpath.errors import LocalpathError
from localpath.evaluation.realisations import Splits
from localpath.evaluation.sweeps import Row, Sweep
from localpath.indices.local_path import with_both_signs
from localpath.kernels.union_find import has_odd_cycle
from localpath.network.graph import Network
from localpath.options.protocol import Protocol
from localpath.options.reading import ReadOptions
from localpath.pipeline.jobs.datasets import open_case
from localpath.pipeline.jobs.paper_experiments import model_indices, successful, sweep_aucs
from localpath.pipeline.planning.cases import Case
from localpath.reading.edge_list import EdgeList
from localpath.reading.load import load
from localpath.statistics.means import summarise

COLUMNS = [
    *("dataset", "lp_best", "lp_fixed", "lp_negated"),
    *("cn_two_mode", "lp_two_mode", "katz_two_mode"),
]


def run_trials(
    case: Case, epsilons: list[float], betas: list[float], fixed_epsilon: float, budget: Budget
) -> Row:
    """Mean AUCs. The first three are on the splits of `compare`, and ε is not validated."""
    indices = model_indices(with_both_signs(sorted({*epsilons, abs(fixed_epsilon)})), betas)
    protocol = Protocol(**case["protocol"])
    row: Row = {"dataset": case["name"]}
    with suppress(LocalpathError):  # `compare` gives the reason, as the network's status.
        network, predefined, _ = open_case(case)
        splits = Splits(network, protocol, predefined)
        lp = sweep_aucs(splits, {"LP": indices["LP"]}, budget)["LP"]
        if lp.status == "ok":
            row["lp_best"] = summarise(lp.tuned_rows("auc"), "auc").mean
            row["lp_fixed"] = summarise(_rows_at(lp, fixed_epsilon), "auc").mean
            row["lp_negated"] = summarise(_rows_at(lp, -fixed_epsilon), "auc").mean
        if not (network.is_two_mode or has_odd_cycle(network.size, network.links)):
            splits = Splits(_as_two_mode(network), protocol, validated=True)
            for label, sweep in successful(sweep_aucs(splits, indices, budget)).items():
                row[f"{label.lower()}_two_mode"] = summarise(sweep.tuned_rows("auc"), "auc").mean
    return row


def _as_two_mode(network: Network) -> Network:
    edge_list = EdgeList(network.labels, network.links, "a network", is_undirected=True)
    return load(edge_list, ReadOptions(bipartite="colours")).network


def _rows_at(sweep: Sweep, epsilon: float) -> list[Row]:
    position = [setting.value for setting in sweep.settings].index(epsilon)
    return sweep.rows_at([position] * len(sweep.probe))
