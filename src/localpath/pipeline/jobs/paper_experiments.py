"""The paper's experiment, its controls and its further seeds, as cases of the one runner."""

from collections.abc import Sequence
from dataclasses import replace

from localpath.budget import Budget
from localpath.errors import TooSmallError, error_status
from localpath.evaluation.protocol import rewired_twin, without_times
from localpath.evaluation.realisations import Splits
from localpath.evaluation.runner import MARKED, run
from localpath.evaluation.sweeps import Row, Sweep
from localpath.indices.attachment import PA
from localpath.indices.global_walks import KATZ
from localpath.indices.local_path import CN, LP, LP4
from localpath.network.components import giant_component
from localpath.scoring.spec import Spec
from localpath.statistics.means import moments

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
    epsilons: Sequence[float], betas: Sequence[float], fixed: float
) -> dict[str, Spec]:
    """Those of Tables II and IV."""
    more = {"LP*": Spec(LP, (fixed,)), "LP4": Spec(LP4).with_grid(epsilons)}
    return model_indices(epsilons, betas) | more


def aucs(splits: Splits, indices: dict[str, Spec], budget: Budget) -> Sweeps:
    return run(splits, indices, ["auc"], budget, MARKED, every_setting=True)


def swept_rows(sweeps: Sweeps) -> list[Row]:
    done = {label: sweep for label, sweep in sweeps.items() if sweep.status == "ok"}
    return [{"index": label} | row for label, sweep in done.items() for row in sweep.rows()]


def tuned_rows(sweeps: Sweeps) -> list[Row]:
    """Each realisation at the paper's optimum, and at its own validated choice."""
    rows: list[Row] = []
    for label, sweep in sweeps.items():
        if sweep.status != "ok":
            rows.append({"index": label, "status": sweep.status})
            continue
        for best, validated in zip(sweep.tuned("auc", on_probe=True), sweep.tuned("auc")):
            row = {"index": label, "status": "ok"}
            if best.pop("validation_auc", None) is not None:
                row |= {f"validated_{key}": validated[key] for key in ("parameter", "auc")}
            rows.append(row | best)
    return rows


def other_seeds(splits: Splits, count: int, indices: dict[str, Spec], budget: Budget) -> list[Row]:
    """The tuned AUCs again with the next seeds, on a small network."""
    if len(splits.network.links) > FEW_LINKS:
        return []
    indices = {label: spec for label, spec in indices.items() if label != "LP*"}
    rows: list[Row] = []
    for seed in range(splits.protocol.seed + 1, splits.protocol.seed + count):
        again = Splits(splits.network, replace(splits.protocol, seed=seed))
        rows += [{"seed": seed} | row for row in tuned_rows(aucs(again, indices, budget))]
    return rows


def controls(splits: Splits, sweeps: Sweeps, budget: Budget) -> list[Row]:
    """What the protocol supplies: the indices under each split, and with no structure left.

    ε is chosen within each control. β stays at its optimum in `sweeps`, relative to each λ_max.
    """
    sweeps = {label: sweeps[label] for label in ("CN", "LP", "Katz")}
    done = {label: sweep for label, sweep in sweeps.items() if sweep.status == "ok"}
    best = {label: own.settings[own.best(own.probe, "auc")] for label, own in done.items()}
    indices = {label: sweep.spec for label, sweep in done.items()} | {"PA": Spec(PA)}
    if "Katz" in indices:
        indices["Katz"] = indices["Katz"].at(best["Katz"].value)
    network = giant_component(splits.network)[0]
    power = best["LP"].weighting.weight_power if "LP" in best else None
    protocol = replace(splits.protocol, split="connected", fallback=None, weight_power=power)
    protocol = without_times(network, protocol)
    cases = {
        "connected": (network, protocol),
        "random": (network, replace(protocol, split="random")),
        "rewired": rewired_twin(network, protocol),
    }
    rows: list[Row] = []
    for control, (own, how) in cases.items():
        same_weights = splits.protocol.weightings() == how.weightings()
        was_run = control == splits.kind and own is splits.network and same_weights
        try:
            found = sweeps | aucs(
                Splits(own, how), {"PA": Spec(PA)} if was_run else indices, budget
            )
            summaries = {label: _summary(sweep) for label, sweep in found.items()}
        except TooSmallError as error:
            summaries = {label: {"status": error_status(error)} for label in [*sweeps, "PA"]}
        rows += [{"control": control, "index": label} | row for label, row in summaries.items()]
    return rows


def _summary(sweep: Sweep) -> Row:
    if sweep.status != "ok":
        return {"status": sweep.status}
    mean, deviation = moments([row["auc"] for row in sweep.tuned("auc", on_probe=True)])
    return {"auc_mean": mean, "auc_sd": deviation, "status": "ok"}
