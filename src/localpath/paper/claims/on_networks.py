"""The claims about one real network: its cells of the four tables, and the text on it."""

from collections.abc import Callable, Iterator
from copy import copy
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.paper.claims import verdicts as rule
from localpath.paper.claims.verdicts import Claim, Outcome
from localpath.paper.published import printed, published
from localpath.paper.tables import TOPOLOGY
from localpath.reporting.results import Results

TIE_SHARES = {"zero_share": "% of pairs with CN score 0", "one_share": "% of the rest with score 1"}
_FIRST_PRINTED = {"⟨d⟩": "Table I", "LP": "Table II"}


def network_claims(results: Results, name: str, protocol: dict[str, Any] | None) -> Iterator[Claim]:
    own = _Network(results, name, protocol)
    yield from _over_seeds(own, _tables)
    yield from _times(own)
    yield from _counts(own)
    yield from _over_seeds(own, _comparisons)


def _over_seeds(
    own: "_Network", claims_of: Callable[["_Network"], Iterator[Claim]]
) -> Iterator[Claim]:
    """Judge on all the splits that were run, and say how often one seed's splits would agree."""
    alone = [copy(own) for _ in own.seeds]
    for network, seed in zip(alone, own.seeds):
        network.seeds = [seed]
    for claim, *repeats in zip(*map(claims_of, [own, *alone])):
        verdicts, notes = [each.verdict for each in repeats], [claim.note]
        if claim.fragile:
            notes.append("This verdict rests on noise.")
        if set(verdicts) != {claim.verdict} and rule.NOT_RUN not in verdicts:
            notes.append(
                f"The splits of one seed alone reproduce it with {verdicts.count(rule.REPRODUCED)} "
                f"of {len(verdicts)} seeds."
            )
        yield claim._replace(note=" ".join(notes).strip())


class _Network:
    """One network's results, which are empty where they are not the paper's experiment."""

    def __init__(self, results: Results, name: str, protocol: dict[str, Any] | None) -> None:
        self.results, self.name = results, name
        #: The seeds whose splits are judged. None stands for the config's own.
        self.seeds = [None, *dict.fromkeys(results.values("seeds", "seed", dataset=name))]
        rows = results["topology"][results["topology"]["dataset"] == name].to_dict("records")
        self.topology: dict[str, Any] = rows[0] if rows else {"status": "not in this run"}
        self.absent = (
            "" if self.topology["status"] == "ok" else f"{name}: {self.topology['status']}."
        )
        if not self.absent and self.topology["sha256"] != published()["datasets"][name]:
            self.absent = f"This {name} is not the paper's file."
        if not self.absent and protocol and not protocol.get("plain", True):
            self.absent = f"This {name} is not run as the paper's simple network."
        keys = ("split", "probe_fraction")
        self.same_split = all(protocol and protocol[k] == published()["protocol"][k] for k in keys)

    def claim(self, place: str, quantity: str, paper: str, outcome: Outcome) -> Claim:
        outcome = rule.not_run(self.absent) if self.absent else outcome
        return Claim(place, self.name, quantity, paper, *outcome)

    def values(self, table: str, column: str, **wanted: Any) -> Array:
        values = self.results.values(table, column, dataset=self.name, **wanted)
        return values[:0] if self.absent or (table != "timing" and not self.same_split) else values

    def aucs(self, index: str) -> Array:
        """LP* counts only at the paper's own ε."""
        fixed = published()["text"]["fixed_epsilon"]
        if index == "LP*":
            epsilon = fixed.get(self.name, fixed["usual"])
            return self.values("realisations", "auc", index=index, parameter=epsilon)
        return np.concatenate([self._of_seed(index, seed) for seed in self.seeds])

    def _of_seed(self, index: str, seed: int | None) -> Array:
        if seed is None:
            return self.values("realisations", "auc", index=index)
        return self.values("seeds", "auc", index=index, seed=seed)


def _tables(own: _Network) -> Iterator[Claim]:
    count = published()["protocol"]["realisations"]
    for place in ("Table I", "Table II", "Table IV"):
        for quantity in published()[place]:
            paper = printed(place)[own.name, quantity]
            if quantity in TOPOLOGY:
                outcome = _topology(own, quantity, paper)
            elif quantity == "Improvement":
                # The paper derives it from two AUCs that are each rounded to 0.0005.
                rounding = 100 * 0.001 / float(printed(place)[own.name, "LP"])
                third, fourth = own.aucs("LP"), own.aucs("LP4")
                gains = 100 * (fourth / third - 1) if len(third) == len(fourth) else third[:0]
                outcome = rule.sampled(paper, gains, count, rounding)
                if outcome.verdict == rule.REPRODUCED and gains.mean() * float(paper) < 0:
                    outcome = outcome.noting("Our sign is the opposite.")._replace(fragile=True)
            else:
                outcome = rule.sampled(paper, own.aucs(quantity), count)
            claim = own.claim(place, quantity, paper, outcome)
            if quantity in TOPOLOGY:
                claim = claim._replace(about="networks")
            if place == "Table IV" and quantity in _FIRST_PRINTED:
                same_as = f"{_FIRST_PRINTED[quantity]}/{own.name}/{quantity}"
                claim = claim._replace(same_as=same_as, kind="repeat")
            yield claim


def _topology(own: _Network, quantity: str, paper: str) -> Outcome:
    if own.absent or (quantity == "⟨d⟩" and own.topology["distances_estimated"]):
        return rule.not_run("The distances were estimated.")
    value = own.topology[TOPOLOGY[quantity][0]]
    outcome = rule.exact(paper, value)
    if quantity != "⟨d⟩":
        return outcome
    note = f"Harmonic mean; the arithmetic one is {own.topology['arithmetic_distance']:.2f}."
    if outcome.verdict == rule.DIFFERS and f"{1 / round(1 / value, 3):.2f}" == paper:
        note += (
            f" Rounding the efficiency to {1 / value:.3f} before inverting it gives the paper's."
        )
    return outcome.noting(note)


def _times(own: _Network) -> Iterator[Claim]:
    paper = {
        index: float(printed("Table III")[own.name, index]) for index in published()["Table III"]
    }
    ours = {i: t for i in paper for t in own.values("timing", "milliseconds", index=i)}
    expected, found = (" < ".join(sorted(times, key=times.__getitem__)) for times in (paper, ours))
    complete = len(ours) == len(paper)
    outcome = rule.holds(found == expected, found) if complete else rule.not_run()
    yield own.claim("Table III", "order of the times", expected, outcome)
    for slow, quick in (("LP", "CN"), ("Katz", "LP")):
        ratio = paper[slow] / paper[quick]
        outcome = rule.ratio(ratio, ours[slow] / ours[quick]) if complete else rule.not_run()
        yield own.claim("Table III", f"time of {slow} / {quick}", rule.spell_ratio(ratio), outcome)


def _counts(own: _Network) -> Iterator[Claim]:
    text = published()["text"]
    counted = own.results.json("ties")
    ties = counted["datasets"].get(own.name) if counted and not own.absent else None
    for key, paper in text.get(f"{own.name}_ties", {}).items():
        outcome = rule.not_run()
        if ties:
            whole, training = ties["whole"][key], ties["training"][key]
            outcome = rule.exact(paper, whole).noting(
                f"Counted on the whole network. A random 90% of the links gives {training:.2f}."
            )
        yield own.claim("Section III", TIE_SHARES[key], paper, outcome)
    if paper := text.get(f"{own.name}_components"):
        outcome = rule.exact(paper, own.topology.get("components", 0))
        yield own.claim("Section IV", "components", paper, outcome)._replace(about="networks")
    outcome = rule.not_run()
    if ties:
        note = f"P_max = {ties['p_max']}, and five values of ε across the interval were tried."
        outcome = rule.holds(ties["rankings"] == 1, str(ties["rankings"]), note)
    yield own.claim(
        "Section III", "distinct rankings for ε in (0, 1/P_max)", "1", outcome
    )._replace(kind="theorem")


def _comparisons(own: _Network) -> Iterator[Claim]:
    cn, lp, katz, lp4 = map(own.aucs, ("CN", "LP", "Katz", "LP4"))
    if winner := published()["text"]["winners"].get(own.name):
        yield own.claim(
            "Table II",
            "highest AUC",
            winner,
            rule.highest(winner, {"CN": cn, "LP": lp, "Katz": katz}),
        )
    percent = published()["text"]["fixed_epsilon_loss_percent"]
    # LP* and the sweeps exist for the config's seed alone.
    outcome = rule.within(percent, own.aucs("LP*"), own.values("realisations", "auc", index="LP"))
    yield own.claim("Section III", "fixed ε against the optimum", f"within {percent}%", outcome)
    yield own.claim("Section IV", "LP ahead of CN", "yes", rule.ahead(lp, cn))
    if own.name == "Grid":
        yield own.claim("Section IV", "Katz ahead of LP", "yes", rule.ahead(katz, lp))
        yield own.claim("Appendix A", "n = 4 ahead of n = 3", "yes", rule.ahead(lp4, lp))
    else:
        outcome = rule.within(rule.COMPETITIVE_PERCENT, lp, katz)
        if (plain := rule.within(rule.COMPETITIVE_PERCENT, cn, katz)).verdict == rule.REPRODUCED:
            outcome = outcome.noting(f"CN passes this test too: it is {plain.ours}.")
        yield own.claim("Section IV", "LP against Katz", "competitive", outcome)
    if own.name in ("PB", "USAir"):
        yield own.claim("Appendix A", "n = 3 ahead of n = 4", "yes", rule.ahead(lp, lp4))
    if own.name == "USAir":
        best = own.values("accuracy", "parameter", index="LP")
        outcome = rule.holds(best[0] < 0, f"{best[0]:g}") if len(best) else rule.not_run()
        yield own.claim("Section IV", "optimal ε", "negative", outcome)
        usual = published()["text"]["fixed_epsilon"]["usual"]
        outcome = rule.ahead(
            own.values("realisations", "auc", index="CN"),
            own.values("sweeps", "auc", index="LP", parameter=usual),
        )
        yield own.claim("Section IV", f"CN ahead of LP at ε = {usual}", "yes", outcome)
