"""What the survey asks of a network beyond `compare`."""

from contextlib import suppress
from dataclasses import replace

from localpath.errors import OK, LocalpathError
from localpath.evaluation.runner import Plan, run_experiment
from localpath.evaluation.sweeps import Sweep
from localpath.experiments.equivalence.run import GLOBAL_INDICES
from localpath.experiments.paper.run import model_indices, successful, sweep_aucs
from localpath.experiments.survey.names import EQUIVALENCE_SPLITS
from localpath.indices.attachment import PA
from localpath.indices.local_path import with_both_signs
from localpath.kernels.union_find import has_odd_cycle
from localpath.network.graph import Network
from localpath.network.rich_club import rich_club_coefficient
from localpath.options.budget import Budget
from localpath.options.protocol import Protocol
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList
from localpath.reading.load import load
from localpath.scoring.index import Spec
from localpath.splits.controls import rewired_control
from localpath.splits.drawing import protocol_rng
from localpath.splits.realisations import Splits
from localpath.statistics.means import summarise
from localpath.study.cases import Case
from localpath.study.networks import open_case
from localpath.support.files import Row

COLUMNS = [
    *("dataset", "lp_best", "lp_fixed", "lp_negated"),
    *("cn_two_mode", "lp_two_mode", "katz_two_mode"),
    *("pa", "pa_rewired", "rich_club", "simrank", "lhn2", "act"),
]


def run_trials(
    case: Case, epsilons: list[float], betas: list[float], fixed_epsilon: float, budget: Budget
) -> Row:
    """Mean AUCs, on the splits of `compare` wherever the network is the same."""
    indices = model_indices(with_both_signs(sorted({*epsilons, abs(fixed_epsilon)})), betas)
    protocol = Protocol(**case["protocol"])
    row: Row = {"dataset": case["name"]}
    with suppress(LocalpathError):  # `compare` gives the reason, as the network's status.
        network, predefined, _ = open_case(case)
        splits = Splits(network, protocol, predefined)
        row |= _try_fixed_epsilon(splits, indices["LP"], fixed_epsilon, budget)

        few = replace(protocol, realisations=min(protocol.realisations, EQUIVALENCE_SPLITS))
        few_splits = Splits(network, few, predefined, validated=True)
        row |= _mean_aucs(few_splits, GLOBAL_INDICES, budget)

        if not (network.is_two_mode or has_odd_cycle(network.size, network.links)):
            two_mode_splits = Splits(_as_two_mode(network), protocol, validated=True)
            row |= _mean_aucs(two_mode_splits, indices, budget, suffix="_two_mode")

        row["rich_club"] = rich_club_coefficient(network, protocol_rng(protocol, 0, "rich club"))
        row |= _mean_aucs(splits, {"PA": Spec(PA)}, budget)
        # The twin gets the network's kind of split, since PA's AUC depends much on that.
        rewired_splits = Splits(*rewired_control(network, splits.protocol))
        row |= _mean_aucs(rewired_splits, {"PA": Spec(PA)}, budget, suffix="_rewired")
    return row


def _mean_aucs(splits: Splits, indices: dict[str, Spec], budget: Budget, suffix: str = "") -> Row:
    sweeps = successful(run_experiment(splits, Plan(indices, budget=budget, unattended=True)))
    means = {}
    for label, sweep in sweeps.items():
        means[label.lower() + suffix] = summarise(sweep.tuned_rows("auc"), "auc").mean
    return means


def _try_fixed_epsilon(splits: Splits, spec: Spec, epsilon: float, budget: Budget) -> Row:
    """The best ε is chosen on the probe sets here."""
    lp = sweep_aucs(splits, {"LP": spec}, budget)["LP"]
    if lp.status != OK:
        return {}
    return {
        "lp_best": summarise(lp.tuned_rows("auc"), "auc").mean,
        "lp_fixed": summarise(_rows_at(lp, epsilon), "auc").mean,
        "lp_negated": summarise(_rows_at(lp, -epsilon), "auc").mean,
    }


def _as_two_mode(network: Network) -> Network:
    edge_list = EdgeList(network.labels, network.links, "a network", is_undirected=True)
    return load(edge_list, ReadOptions(bipartite="colours")).network


def _rows_at(sweep: Sweep, epsilon: float) -> list[Row]:
    position = [setting.value for setting in sweep.settings].index(epsilon)
    return sweep.rows_at([position] * len(sweep.probe))
