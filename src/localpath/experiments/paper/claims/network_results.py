"""One real network's results, as far as they come from the paper's experiment."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from localpath.errors import OK
from localpath.experiments.paper.claims.verdicts import Claim, Outcome, not_run
from localpath.experiments.paper.names import NEGATED_LP
from localpath.experiments.paper.published import published
from localpath.reporting.results import Results
from localpath.support.arrays import Array


@dataclass(frozen=True)
class NetworkResults:
    """Its values are empty where the file or the protocol is not the paper's."""

    results: Results
    name: str
    #: Its row of topology.csv.
    topology: dict[Any, Any]
    #: Why no claim on it can be judged, or "" if they can.
    why_not_run: str
    has_paper_split: bool
    #: The seeds whose splits are judged. None stands for the config's seed.
    seeds: tuple[int | None, ...]

    def claim(self, place: str, quantity: str, paper: str, outcome: Outcome) -> Claim:
        if self.why_not_run:
            outcome = not_run(self.why_not_run)
        return Claim(place, self.name, quantity, paper, *outcome)

    def values(self, table: str, column: str, **conditions: Any) -> Array:
        depends_on_split = table != "timing"
        if self.why_not_run or (depends_on_split and not self.has_paper_split):
            return np.empty(0)
        return self.results.values(table, column, dataset=self.name, **conditions)

    def aucs(self, index: str) -> Array:
        """The AUC on each split of each seed."""
        conditions: dict[str, Any] = {"index": index}
        if index == "LP*":  # It counts only at the paper's ε.
            epsilons = published()["text"]["fixed_epsilon"]
            conditions["parameter"] = epsilons.get(self.name, epsilons["usual"])
        return np.concatenate([self._aucs_of_seed(seed, **conditions) for seed in self.seeds])

    def paired_with_lp(self, index: str, epsilon: float) -> tuple[Array, Array]:
        """The AUCs of this index and of LP at this ε, on the splits that have both."""
        of_index = [np.empty(0)]
        of_lp = [np.empty(0)]
        for seed in self.seeds:
            lp = self._lp_of_seed(seed, epsilon)
            if len(lp) > 0:
                of_index.append(self._aucs_of_seed(seed, index=index))
                of_lp.append(lp)
        return np.concatenate(of_index), np.concatenate(of_lp)

    def _aucs_of_seed(self, seed: int | None, **conditions: Any) -> Array:
        if seed is None:
            return self.values("realisations", "auc", **conditions)
        return self.values("seeds", "auc", seed=seed, **conditions)

    def _lp_of_seed(self, seed: int | None, epsilon: float) -> Array:
        if seed is None:
            return self.values("sweeps", "auc", index="LP", parameter=epsilon)
        fixed = [
            self._aucs_of_seed(seed, index=index, parameter=epsilon)
            for index in ("LP*", NEGATED_LP)
        ]
        return np.concatenate(fixed)


def select_network(results: Results, name: str, protocol: dict[str, Any] | None) -> NetworkResults:
    """`protocol` is None if the config has no dataset of this name."""
    topology = results["topology"]
    records = topology[topology["dataset"] == name].to_dict("records")
    record = records[0] if records else {"status": "not in this run"}
    extra_seeds = dict.fromkeys(results.values("seeds", "seed", dataset=name))
    return NetworkResults(
        results=results,
        name=name,
        topology=record,
        why_not_run=_why_not_run(name, record, protocol),
        has_paper_split=_has_paper_split(protocol),
        seeds=(None, *extra_seeds),
    )


def _why_not_run(name: str, topology: dict[Any, Any], protocol: dict[str, Any] | None) -> str:
    if topology["status"] != OK:
        return f"{name}: {topology['status']}."
    if topology["sha256"] != published()["datasets"][name]:
        return f"This {name} is not the paper's file."
    if protocol and not protocol.get("plain", True):
        return f"This {name} is not run as the paper's simple network."
    return ""


def _has_paper_split(protocol: dict[str, Any] | None) -> bool:
    if not protocol:
        return False
    return all(protocol[key] == published()["protocol"][key] for key in ("split", "probe_fraction"))
