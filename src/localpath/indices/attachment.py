"""Preferential attachment: s = kx × ky."""

from localpath.budget import Cost
from localpath.scoring.forms import Index
from localpath.scoring.products import product_polynomial, product_scorer

INDICES = [
    Index(
        "pa",
        "PA",
        product_scorer,
        lambda network, parameters, budget: Cost(50 * len(network.links), 100 * len(network.links)),
        polynomial=product_polynomial,
    )
]
