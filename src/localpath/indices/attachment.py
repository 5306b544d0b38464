"""Preferential attachment: s = kx × ky."""

from localpath.scoring.index import Index
from localpath.scoring.products import product_cost, product_polynomial, product_scorer

(PA,) = INDICES = [
    Index("pa", "PA", product_scorer, product_cost, polynomial=product_polynomial, factors=2)
]
