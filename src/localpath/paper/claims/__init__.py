"""Every checkable claim of the paper, with a computed verdict."""

from typing import Any

from localpath.paper.claims.on_model import model_claims
from localpath.paper.claims.on_networks import network_claims
from localpath.paper.claims.verdicts import DIFFERS, Claim
from localpath.paper.published import published
from localpath.reporting.results import Results

_KINDS = ("Table", "Fig.", "Section", "Appendix")


def judge(
    results: Results, protocols: dict[str, dict[str, Any]], model: dict[str, Any]
) -> list[Claim]:
    """`protocols` holds each dataset's protocol, and `model` the config's settings of the model."""
    claims = list(model_claims(results, model))
    for name in published()["datasets"]:
        claims += network_claims(results, name, protocols.get(name))
    claims.sort(key=lambda claim: (_KINDS.index(claim.place.split()[0]), claim.place))
    return [_with_cause(claim) for claim in claims]


def _with_cause(claim: Claim) -> Claim:
    """A known cause explains certain values of ours, and is not offered for any other."""
    if claim.verdict != DIFFERS:
        return claim
    cause = published()["causes"].get("/".join(claim[:3]))
    if cause and min(cause["ours"]) <= float(claim.ours) <= max(cause["ours"]):
        return claim._replace(cause=cause["group"], note=f"{cause['why']} {claim.note}".strip())
    return claim._replace(cause=_group(claim))


def _group(claim: Claim) -> str:
    if "Rounding the efficiency" in claim.note:
        return "slip"
    if "time" in claim.quantity:
        return "machine"
    if claim.fragile:
        return "noise"
    return "model" if claim.place in ("Fig. 1", "Fig. 2") else "unexplained"
