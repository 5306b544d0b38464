"""The claims about the model: its accuracy (Figs. 1 and 2) and its complexity (Figs. 4 and 5)."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.paper.claims import verdicts as rule
from localpath.paper.claims.on_networks import TIE_SHARES
from localpath.paper.claims.verdicts import Claim, Outcome
from localpath.paper.published import published
from localpath.reporting.results import Results
from localpath.statistics.estimates import critical_t, fit_power_law, standard_error

#: The paper speaks of weak and high noise, and gives no numbers.
WEAK_NOISE, HIGH_NOISE = 0.2, 0.5
#: The AUC of each realisation, by the value on the figure's axis and by index.
Curves = dict[float, dict[str, Array]]


def model_claims(results: Results, model: dict[str, Any]) -> Iterator[Claim]:
    same = all(model[key] == published()["model"][key] for key in ("dimensions", "probe_fraction"))
    noise, degree = (model_curves(results, axis) if same else {} for axis in ("noise", "degree"))
    for place, quantity, paper, outcome in (
        *_figure1(noise),
        *_figure2(degree),
        *_parameters(results, same),
        *_ties(results, same),
        *_complexity(results),
    ):
        # Our plain algorithms are written to keep one node's scores, and a dense inverse ignores k.
        built_in = "memory" in quantity or quantity == "power of k in the time of Katz"
        yield Claim(place, "model", quantity, paper, *outcome)._replace(
            kind="construction" if built_in else rule.MEASURED
        )


Statement = tuple[str, str, str, Outcome]


def _held(axis: str) -> dict[str, float]:
    return {key: published()["model"][key] for key in ("nodes", "degree", "noise") if key != axis}


def model_curves(results: Results, axis: str) -> Curves:
    return {
        value: {i: rows["auc"][rows["index"] == i].to_numpy() for i in ("CN", "LP", "Katz")}
        for value, rows in results.where("model_realisations", **_held(axis)).groupby(axis)
    }


def _at_each(curves: Curves, symbol: str, judge: Callable[[dict[str, Array]], Outcome]) -> Outcome:
    return rule.everywhere({f"{symbol} = {value:g}": judge(aucs) for value, aucs in curves.items()})


def _ahead(curves: Curves, symbol: str, first: str, second: str) -> Outcome:
    return _at_each(curves, symbol, lambda aucs: rule.ahead(aucs[first], aucs[second]))


def _figure1(curves: Curves) -> Iterator[Statement]:
    for index in ("LP", "Katz"):
        yield "Fig. 1", f"{index} ahead of CN", "yes", _ahead(curves, "p", index, "CN")
    weak = {noise: aucs for noise, aucs in curves.items() if noise <= WEAK_NOISE}
    outcome = _at_each(
        weak, "p", lambda a: rule.within(rule.COMPETITIVE_PERCENT, a["LP"], a["Katz"])
    )
    yield "Fig. 1", f"LP against Katz at p ≤ {WEAK_NOISE}", "competitive", outcome
    high = {noise: aucs for noise, aucs in curves.items() if noise >= HIGH_NOISE}
    yield "Fig. 1", f"LP ahead of Katz at p ≥ {HIGH_NOISE}", "yes", _ahead(high, "p", "LP", "Katz")
    for index in ("CN", "LP"):
        aucs = curves.get(1, {}).get(index, np.empty(0))
        outcome = rule.ahead(np.full(len(aucs), 0.5), aucs)
        outcome = outcome.noting("This verdict rests on noise.") if outcome.fragile else outcome
        yield "Fig. 1", f"{index} below 0.5 at p = 1", "yes", outcome


def _figure2(curves: Curves) -> Iterator[Statement]:
    for index in ("LP", "Katz"):
        yield "Fig. 2", f"{index} ahead of CN", "yes", _ahead(curves, "k", index, "CN")
    for index in ("CN", "LP", "Katz"):
        outcome = _rising({k: aucs[index] for k, aucs in curves.items() if len(aucs[index]) > 1})
        yield "Fig. 2", f"AUC of {index} rises with k", "yes", outcome
    leads = {
        k: (a["LP"] - a["CN"]).mean() for k, a in curves.items() if len(a["LP"]) and len(a["CN"])
    }
    outcome = rule.not_run()
    if len(leads) > 2:
        peak = max(leads, key=leads.__getitem__)
        outcome = rule.holds(min(leads) < peak < max(leads), f"k = {peak}, by {leads[peak]:.3f}")
    yield "Fig. 2", "largest lead of LP over CN", "at middling k", outcome


def _rising(aucs: dict[float, Array]) -> Outcome:
    """No step falls, and the whole rises, beyond sampling error. The points are independent."""

    def rise(low: float, high: float) -> int:
        error = np.hypot(standard_error(aucs[low]), standard_error(aucs[high]))
        gap = aucs[high].mean() - aucs[low].mean()
        return int(np.sign(gap)) * (abs(gap) > critical_t(len(aucs[low]), rule.LEVEL) * error)

    if len(aucs) < 2:
        return rule.not_run()
    first, last = min(aucs), max(aucs)
    falls = [f"It falls from k = {a} to {b}." for a, b in pairwise(sorted(aucs)) if rise(a, b) < 0]
    ours = f"from {aucs[first].mean():.3f} to {aucs[last].mean():.3f}"
    return rule.holds(rise(first, last) > 0 and not falls, ours, " ".join(falls))


def _parameters(results: Results, same: bool) -> Iterator[Statement]:
    text = published()["text"]
    largest, percent = text["largest_model_beta"], text["fixed_epsilon_loss_percent"]
    betas, losses = {}, {}
    for axis in ("noise", "degree") if same else ():
        for row in results.where("model_accuracy", **_held(axis)).to_dict("records"):
            at = {key: row[key] for key in ("nodes", "degree", "noise", "index")}
            name, best = f"k = {row['degree']}, p = {row['noise']:g}", row["parameter"]
            if row["index"] == "Katz":
                betas[name] = rule.holds(best <= largest, f"β = {best:g}")
            elif row["index"] == "LP":
                fixed = results.values(
                    "model_sweeps", "auc", parameter=text["fixed_epsilon"]["usual"], **at
                )
                losses[name] = rule.within(percent, fixed, np.array([row["auc_mean"]]))
    yield "Section III", "optimal β", f"at most {largest}", rule.everywhere(betas)
    outcome = rule.everywhere(losses)
    if outcome.verdict != rule.NOT_RUN:
        usually = 2 * sum(own.verdict == rule.REPRODUCED for own in losses.values()) > len(losses)
        outcome = rule.holds(usually, outcome.ours, outcome.note)
    yield "Section III", "fixed ε against the optimum", f"usually within {percent}%", outcome


def _ties(results: Results, same: bool) -> Iterator[Statement]:
    """The paper's shares are taken to come from one network."""
    networks = (results.json("ties") or {}).get("model", []) if same else []
    for key, paper in published()["text"]["model_ties"].items():
        shares = np.array([network[key] for network in networks])
        yield "Section III", TIE_SHARES[key], paper, rule.sampled(paper, shares, 1)


def _complexity(results: Results) -> Iterator[Statement]:
    for what, column in (("time", "milliseconds"), ("memory", "bytes")):
        for index, powers in published()["text"][what].items():
            for figure, axis, symbol, power in zip((4, 5), ("nodes", "degree"), "Nk", powers):
                fourth = index == "LP4"
                rows = results.where(f"timing_{axis}" + "_lp4" * fourth, index=index, **_held(axis))
                means = rows.groupby(axis)[column].mean()
                slope, x, y = fit_power_law(means.index.to_numpy(), means.to_numpy())
                outcome = rule.exponent(power, slope)
                if len(x) > 1:
                    last = (
                        f"{means.iloc[-1] / 1e6:.3g} MB" if what == "memory" else f"{y[-1]:.3g} ms"
                    )
                    outcome = outcome.noting(
                        f"Fitted from {symbol} = {x[0]} to {x[-1]}, where it is {last}."
                    )
                place = (
                    "Appendix A"
                    if fourth
                    else f"Fig. {figure}"
                    if what == "time"
                    else "Section III"
                )
                yield place, f"power of {symbol} in the {what} of {index}", str(power), outcome
