"""Every checkable claim of the paper, with a computed verdict."""

from typing import Any

from localpath.experiments.paper.claims.on_model import model_claims
from localpath.experiments.paper.claims.on_networks import network_claims
from localpath.experiments.paper.claims.verdicts import DIFFERS, Claim
from localpath.experiments.paper.published import published
from localpath.reporting.results import Results

#: The claims are listed in this order of their places.
_PLACE_ORDER = ("Table", "Fig.", "Section", "Appendix")


def judge(
    results: Results, protocols: dict[str, dict[str, Any]], model: dict[str, Any]
) -> list[Claim]:
    """`protocols` holds each dataset's protocol, and `model` the config's settings of the model."""
    claims = list(model_claims(results, model))
    for dataset in published()["datasets"]:
        claims += network_claims(results, dataset, protocols.get(dataset))
    claims.sort(key=_position_in_paper)
    return [_add_cause(claim) for claim in claims]


def _position_in_paper(claim: Claim) -> tuple[int, str]:
    kind_of_place = claim.place.split()[0]
    return _PLACE_ORDER.index(kind_of_place), claim.place


def _add_cause(claim: Claim) -> Claim:
    """Say why a claim differs, as far as we know."""
    if claim.verdict != DIFFERS:
        return claim
    cause = published()["causes"].get(f"{claim.place}/{claim.dataset}/{claim.quantity}")
    # A known cause explains certain values of ours, and is not offered for any other.
    if cause and min(cause["ours"]) <= float(claim.ours) <= max(cause["ours"]):
        return claim._replace(cause=cause["group"], note=f"{cause['why']} {claim.note}".strip())
    return claim._replace(cause=_general_cause(claim))


def _general_cause(claim: Claim) -> str:
    """A key of `groups` in published.yaml."""
    if "Rounding the efficiency" in claim.note:
        return "slip"
    if "time" in claim.quantity:
        return "machine"
    if claim.fragile:
        return "noise"
    if claim.place in ("Fig. 1", "Fig. 2"):
        return "model"
    return "unexplained"
