"""The claims about one real network: its cells of the four tables, and the text on it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from localpath.experiments.paper.claims import time_verdicts
from localpath.experiments.paper.claims import verdicts as rule
from localpath.experiments.paper.claims.network_results import NetworkResults, select_network
from localpath.experiments.paper.claims.verdicts import Claim, Outcome
from localpath.experiments.paper.names import PAPER_INDICES
from localpath.experiments.paper.published import TOPOLOGY, published, published_cells
from localpath.reporting.results import Results

TIE_SHARES = {"zero_share": "% of pairs with CN score 0", "one_share": "% of the rest with score 1"}
#: The rows of Table IV that an earlier table has printed.
_REPEATED_FROM = {"⟨d⟩": "Table I", "LP": "Table II"}


def network_claims(results: Results, name: str, protocol: dict[str, Any] | None) -> Iterator[Claim]:
    network = select_network(results, name, protocol)
    yield from _judge_over_seeds(network, _cell_claims)
    yield from _time_claims(network)
    yield from _count_claims(network)
    yield from _judge_over_seeds(network, _ranking_claims)
    yield from _judge_over_seeds(network, _claims_on_exceptions)


def _judge_over_seeds(
    network: NetworkResults, make_claims: Callable[[NetworkResults], Iterator[Claim]]
) -> Iterator[Claim]:
    """Judge on all the splits that were run, and say how often one seed's splits would agree."""
    claims_by_seed = [list(make_claims(replace(network, seeds=(seed,)))) for seed in network.seeds]
    for position, claim in enumerate(make_claims(network)):
        verdicts = [claims[position].verdict for claims in claims_by_seed]
        notes = [claim.note]
        if claim.fragile:
            notes.append(rule.FRAGILE_NOTE)
        if set(verdicts) != {claim.verdict} and rule.NOT_RUN not in verdicts:
            notes.append(
                f"The splits of one seed alone reproduce it with {verdicts.count(rule.REPRODUCED)} "
                f"of {len(verdicts)} seeds."
            )
        yield claim._replace(note=" ".join(notes).strip())


def _cell_claims(network: NetworkResults) -> Iterator[Claim]:
    for place in ("Table I", "Table II", "Table IV"):
        for quantity in published()[place]:
            claim = _cell_claim(network, place, quantity)
            if place == "Table IV" and quantity in _REPEATED_FROM:
                same_as = f"{_REPEATED_FROM[quantity]}/{network.name}/{quantity}"
                claim = claim._replace(same_as=same_as, kind="repeat")
            yield claim


def _cell_claim(network: NetworkResults, place: str, quantity: str) -> Claim:
    paper = published_cells(place)[network.name, quantity]
    if quantity in TOPOLOGY:
        outcome = _judge_topology(network, quantity, paper)
        return network.claim(place, quantity, paper, outcome)._replace(about="networks")
    if quantity == "Improvement":
        outcome = _judge_improvement(network, paper)
    else:
        paper_count = published()["protocol"]["realisations"]
        outcome = rule.sampled(paper, network.aucs(quantity), paper_count)
    return network.claim(place, quantity, paper, outcome)


def _judge_topology(network: NetworkResults, quantity: str, paper: str) -> Outcome:
    if network.why_not_run:
        return rule.not_run(network.why_not_run)
    if quantity == "⟨d⟩":
        return _judge_distance(network.topology, paper)
    return rule.exact(paper, network.topology[TOPOLOGY[quantity].column])


def _judge_distance(topology: dict[str, Any], paper: str) -> Outcome:
    if topology["distances_estimated"]:
        return rule.not_run("The distances were estimated.")
    distance = topology["harmonic_distance"]
    outcome = rule.exact(paper, distance).add_note(
        f"Harmonic mean; the arithmetic one is {topology['arithmetic_distance']:.2f}."
    )
    efficiency = round(1 / distance, 3)
    if outcome.verdict == rule.DIFFERS and f"{1 / efficiency:.2f}" == paper:
        outcome = outcome.add_note(
            f"Rounding the efficiency to {efficiency:.3f} before inverting it gives the paper's."
        )
    return outcome


def _judge_improvement(network: NetworkResults, paper: str) -> Outcome:
    """The gain of order 4 over order 3, in percent."""
    third_order = network.aucs("LP")
    fourth_order = network.aucs("LP4")
    if len(third_order) == 0 or len(third_order) != len(fourth_order):
        return rule.not_run()
    # The mean of these is the gain of the mean AUC, which is what the table shows.
    gains = 100 * (fourth_order - third_order) / third_order.mean()
    # The paper derives it from two AUCs that are each rounded to 0.0005.
    rounding = 100 * 0.001 / float(published_cells("Table IV")[network.name, "LP"])
    outcome = rule.sampled(paper, gains, published()["protocol"]["realisations"], rounding)
    if outcome.verdict == rule.REPRODUCED and gains.mean() * float(paper) < 0:
        return outcome.add_note("Our sign is the opposite.")._replace(fragile=True)
    return outcome


def _time_claims(network: NetworkResults) -> Iterator[Claim]:
    place = "Table III"
    paper_times = {}
    our_times = {}
    for index in published()[place]:
        paper_times[index] = float(published_cells(place)[network.name, index])
        measured = network.values("timing", "milliseconds", index=index)
        if len(measured) > 0:
            our_times[index] = _time_with_noise(network, index, measured[0])
    all_were_timed = len(our_times) == len(paper_times)

    outcome = rule.not_run()
    if all_were_timed:
        outcome = time_verdicts.order(paper_times, our_times)
    paper_order = time_verdicts.format_order(paper_times)
    yield network.claim(place, "order of the times", paper_order, outcome)

    for slow, quick in (("LP", "CN"), ("Katz", "LP")):
        paper_ratio = paper_times[slow] / paper_times[quick]
        outcome = rule.not_run()
        if all_were_timed:
            outcome = time_verdicts.ratio(paper_ratio, our_times[slow], our_times[quick])
        quantity = f"time of {slow} / {quick}"
        yield network.claim(place, quantity, rule.format_ratio(paper_ratio), outcome)


def _time_with_noise(network: NetworkResults, index: str, median: float) -> time_verdicts.Time:
    quartiles = []
    for column in ("milliseconds_low", "milliseconds_high"):
        values = network.values("timing", column, index=index)
        quartiles.append(values[0] if len(values) > 0 else median)
    return time_verdicts.Time.from_quartiles(median, *quartiles)


def _count_claims(network: NetworkResults) -> Iterator[Claim]:
    """The claims on the ties of CN, on the components, and on the rankings at a small ε."""
    text = published()["text"]
    all_ties = network.results.json("ties")
    ties = all_ties["datasets"].get(network.name) if all_ties else None

    for key, paper in text.get(f"{network.name}_ties", {}).items():
        outcome = rule.not_run()
        if ties and not network.why_not_run:
            outcome = rule.exact(paper, ties["whole"][key]).add_note(
                "Counted on the whole network. "
                f"A random 90% of the links gives {ties['training'][key]:.2f}."
            )
        yield network.claim("Section III", TIE_SHARES[key], paper, outcome)

    paper_components = text.get(f"{network.name}_components")
    if paper_components:
        outcome = rule.exact(paper_components, network.topology.get("components", 0))
        claim = network.claim("Section IV", "components", paper_components, outcome)
        yield claim._replace(about="networks")

    outcome = rule.not_run()
    if ties and not network.why_not_run:
        note = f"P_max = {ties['p_max']}, and five values of ε across the interval were tried."
        outcome = rule.holds(ties["rankings"] == 1, str(ties["rankings"]), note)
    claim = network.claim("Section III", "distinct rankings for ε in (0, 1/P_max)", "1", outcome)
    yield claim._replace(kind="theorem")


def _ranking_claims(network: NetworkResults) -> Iterator[Claim]:
    """Which index is ahead of which, as the paper says of nearly every network."""
    text = published()["text"]
    aucs = {index: network.aucs(index) for index in PAPER_INDICES}
    winner = text["winners"].get(network.name)
    if winner:
        yield network.claim("Table II", "highest AUC", winner, rule.highest(winner, aucs))

    percent = text["fixed_epsilon_loss_percent"]
    outcome = rule.within(percent, network.aucs("LP*"), aucs["LP"])
    yield network.claim("Section III", "fixed ε against the optimum", f"within {percent}%", outcome)

    yield network.claim("Section IV", "LP ahead of CN", "yes", rule.ahead(aucs["LP"], aucs["CN"]))

    if network.name != "Grid":
        outcome = rule.within(rule.COMPETITIVE_PERCENT, aucs["LP"], aucs["Katz"])
        cn_outcome = rule.within(rule.COMPETITIVE_PERCENT, aucs["CN"], aucs["Katz"])
        if cn_outcome.verdict == rule.REPRODUCED:
            outcome = outcome.add_note(f"CN passes this test too: it is {cn_outcome.ours}.")
        yield network.claim("Section IV", "LP against Katz", "competitive", outcome)


def _claims_on_exceptions(network: NetworkResults) -> Iterator[Claim]:
    """What the paper says of Grid, PB or USAir alone."""
    lp = network.aucs("LP")
    lp4 = network.aucs("LP4")
    if network.name == "Grid":
        katz = network.aucs("Katz")
        yield network.claim("Section IV", "Katz ahead of LP", "yes", rule.ahead(katz, lp))
        yield network.claim("Appendix A", "n = 4 ahead of n = 3", "yes", rule.ahead(lp4, lp))

    if network.name in ("PB", "USAir"):
        yield network.claim("Appendix A", "n = 3 ahead of n = 4", "yes", rule.ahead(lp, lp4))

    if network.name == "USAir":
        optima = network.values("accuracy", "parameter", index="LP")
        outcome = rule.not_run()
        if len(optima) > 0:
            outcome = rule.holds(optima[0] < 0, f"{optima[0]:g}")
        yield network.claim("Section IV", "optimal ε", "negative", outcome)

        epsilon = published()["text"]["fixed_epsilon"]["usual"]
        cn, fixed_lp = network.paired_with_lp("CN", epsilon)
        quantity = f"CN ahead of LP at ε = {epsilon}"
        yield network.claim("Section IV", quantity, "yes", rule.ahead(cn, fixed_lp))
