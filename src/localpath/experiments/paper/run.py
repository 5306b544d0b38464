"""The paper's experiment, its controls and its further seeds, as cases of the one runner."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from localpath.errors import OK, TooSmallError, error_status
from localpath.evaluation.runner import Plan, run_experiment
from localpath.evaluation.sweeps import Sweep
from localpath.experiments.paper.names import NEGATED_LP, PAPER_INDICES
from localpath.indices.attachment import PA
from localpath.indices.global_walks import KATZ
from localpath.indices.local_path import CN, LP, LP4
from localpath.network.components import giant_component
from localpath.network.graph import Network
from localpath.options.budget import Budget
from localpath.options.protocol import Protocol
from localpath.scoring.index import Spec
from localpath.splits.controls import rewired_control, without_times
from localpath.splits.realisations import Splits
from localpath.statistics.means import summarise
from localpath.support.files import Row

#: With no more links than this, the probe set is so small that noise matters.
FEW_LINKS = 5000
Sweeps = dict[str, Sweep]


def model_indices(epsilons: Sequence[float], betas: Sequence[float]) -> dict[str, Spec]:
    """Those of Figs. 1 and 2."""
    return {
        "CN": Spec(CN),
        "LP": Spec(LP).with_grid(epsilons),
        "Katz": Spec(KATZ).with_grid(betas),
    }


def table_indices(
    epsilons: Sequence[float], betas: Sequence[float], fixed_epsilon: float
) -> dict[str, Spec]:
    """Those of Tables II and IV."""
    more = {"LP*": Spec(LP, (fixed_epsilon,)), "LP4": Spec(LP4).with_grid(epsilons)}
    return model_indices(epsilons, betas) | more


def sweep_aucs(splits: Splits, indices: dict[str, Spec], budget: Budget) -> Sweeps:
    return run_experiment(splits, Plan(indices, budget=budget, every_setting=True, unattended=True))


def successful(sweeps: Sweeps) -> Sweeps:
    return {label: sweep for label, sweep in sweeps.items() if sweep.status == OK}


def swept_rows(sweeps: Sweeps) -> list[Row]:
    """Each realisation at every setting."""
    rows = []
    for label, sweep in successful(sweeps).items():
        rows += [{"index": label} | row for row in sweep.all_rows()]
    return rows


def tuned_rows(sweeps: Sweeps) -> list[Row]:
    """Each realisation at the paper's optimum, and at its validated choice."""
    rows: list[Row] = []
    for label, sweep in sweeps.items():
        if sweep.status != OK:
            rows.append({"index": label, "status": sweep.status})
            continue
        at_optimum = sweep.tuned_rows("auc", on_probe=True)
        for best, validated in zip(at_optimum, sweep.tuned_rows("auc")):
            row = {"index": label, "status": OK}
            if sweep.validation:
                del best["validation_auc"]
                row["validated_parameter"] = validated["parameter"]
                row["validated_auc"] = validated["auc"]
            rows.append(row | best)
    return rows


class SeedRun(NamedTuple):
    splits: Splits
    sweeps: Sweeps


def run_other_seeds(
    splits: Splits, n_seeds: int, indices: dict[str, Spec], budget: Budget
) -> dict[int, SeedRun]:
    """The experiment of Tables II and IV again with the next seeds, on a small network."""
    if len(splits.network.links) > FEW_LINKS:
        return {}
    (fixed_epsilon,) = indices["LP*"].grid()
    indices = indices | {NEGATED_LP: Spec(LP, (-(fixed_epsilon or 0),))}
    runs = {}
    for seed in range(splits.protocol.seed + 1, splits.protocol.seed + n_seeds):
        other_splits = Splits(splits.network, replace(splits.protocol, seed=seed), validated=True)
        runs[seed] = SeedRun(other_splits, sweep_aucs(other_splits, indices, budget))
    return runs


def run_controls(splits: Splits, sweeps: Sweeps, budget: Budget) -> list[Row]:
    """What the protocol supplies: the indices under each split, and with no structure left.

    ε is chosen within each control. β stays at its optimum in `sweeps`, relative to each λ_max.
    """
    sweeps = {label: sweeps[label] for label in PAPER_INDICES}
    indices = {label: sweep.spec for label, sweep in successful(sweeps).items()}
    indices["PA"] = Spec(PA)
    if "Katz" in indices:
        indices["Katz"] = indices["Katz"].with_value(sweeps["Katz"].optimum("auc").value)

    rows: list[Row] = []
    for control, (network, protocol) in plan_controls(splits, sweeps, rewired=True).items():
        is_the_main_experiment = (
            control == splits.kind
            and network is splits.network
            and protocol.weightings() == splits.protocol.weightings()
        )
        to_run = {"PA": indices["PA"]} if is_the_main_experiment else indices
        try:
            results = sweeps | sweep_aucs(Splits(network, protocol), to_run, budget)
            summaries = {label: _summarise_control(sweep) for label, sweep in results.items()}
        except TooSmallError as error:
            summaries = {label: {"status": error_status(error)} for label in [*sweeps, "PA"]}
        rows += [{"control": control, "index": label} | row for label, row in summaries.items()]
    return rows


class Control(NamedTuple):
    network: Network
    protocol: Protocol


def plan_controls(splits: Splits, sweeps: Sweeps, *, rewired: bool) -> dict[str, Control]:
    """The controls keep the power of the weights that was best for LP."""
    weight_power = None
    if sweeps["LP"].status == OK:
        weight_power = sweeps["LP"].optimum("auc").weighting.weight_power
    network, _ = giant_component(splits.network)
    protocol = replace(splits.protocol, split="connected", fallback=None, weight_power=weight_power)
    protocol = without_times(network, protocol)
    controls = {
        "connected": Control(network, protocol),
        "random": Control(network, replace(protocol, split="random")),
    }
    if rewired:
        controls["rewired"] = Control(*rewired_control(network, protocol))
    return controls


def _summarise_control(sweep: Sweep) -> Row:
    if sweep.status != OK:
        return {"status": sweep.status}
    mean, sd = summarise(sweep.tuned_rows("auc", on_probe=True), "auc")
    return {"auc_mean": mean, "auc_sd": sd, "status": OK}
