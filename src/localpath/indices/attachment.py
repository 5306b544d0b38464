"""Preferential attachment."""

from localpath.network.graph import Network
from localpath.scoring.index import Index, Scope, Shortcuts
from localpath.scoring.products import product_cost, product_polynomial, product_scorer
from localpath.scoring.scores import Scorer


def preferential_attachment(network: Network) -> Scorer:
    """s = kx × ky, the product of the two degrees.

    Reference: Barabási and Albert, Science 286, 509 (1999).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 3)], "pa")
      source target   pa
    0      0      3  4.0
    """
    return product_scorer(network)


PA = Index(
    "pa",
    "PA",
    preferential_attachment,
    product_cost,
    description="preferential attachment",
    scope=Scope(weights_in_a_term=2),
    shortcuts=Shortcuts(polynomial=product_polynomial, skips_pairs=True),
)
INDICES = [PA]
