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
    if claim.verdict != DIFFERS:
        return claim
    group, why = published()["causes"].get("/".join(claim[:3]), (_group(claim), ""))
    return claim._replace(cause=group, note=f"{why} {claim.note}".strip())


def _group(claim: Claim) -> str:
    signs = {
        "slip": "Rounding the efficiency" in claim.note,
        "counting": "counted on one training set" in claim.note,
        "machine": "time" in claim.quantity,
        "noise": claim.fragile,
        "model": claim.place in ("Fig. 1", "Fig. 2"),
    }
    return next(filter(signs.get, signs), "unexplained")
