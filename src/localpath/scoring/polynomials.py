"""Exact arithmetic for scores of the form t₀ + ε t₁ + ε² t₂ + …

`terms` has a row for each t, and a column for each pair.
"""

from fractions import Fraction
from functools import lru_cache

import numpy as np

from localpath.errors import LocalpathError
from localpath.scoring.scores import OVERFLOW, TIE_TOLERANCE
from localpath.scoring.walks import EXACT_FLOATS
from localpath.support.arrays import Array

#: However much the terms cancel, the tolerance of a tie grows by no more than this factor.
_MAX_CANCELLATION = 1000


@lru_cache(maxsize=1024)
def coefficients(epsilon: float | Fraction | None, n_terms: int) -> tuple[int, ...]:
    """Integers in the ratio 1 : ε : ε² : …, with ε read as the decimal that it prints as.

    >>> coefficients(-0.01, 3)
    (10000, -100, 1)
    """
    numerator, denominator = Fraction(str(epsilon or 0)).as_integer_ratio()
    return tuple(numerator**i * denominator ** (n_terms - 1 - i) for i in range(n_terms))


def to_python_integers(values: Array) -> Array:
    """Whole numbers as Python's integers, which cannot overflow."""
    if values.dtype == object:
        return values
    return values.astype(np.int64).astype(object)


def row_maxima(terms: Array) -> list[int]:
    """Each row's largest term, or 1 if that is more."""
    return [int(largest) for largest in terms.max(axis=1, initial=1)]


def numerators(terms: Array, factors: tuple[int, ...], maxima: list[int] | None = None) -> Array:
    """Σ factor × term for each column: in floats if they are exact, else in Python integers.

    `maxima` is `row_maxima(terms)`, for a caller that already has it.
    """
    if maxima is None:
        maxima = row_maxima(terms)
    bound = sum(abs(factor) * largest for factor, largest in zip(factors, maxima))
    if bound >= EXACT_FLOATS:
        return np.array(factors, object) @ to_python_integers(terms)
    return np.einsum("i,ij->j", np.array(factors, float), terms.astype(float, copy=False))


def evaluate_polynomial(
    terms: Array, epsilon: float | None, *, is_integer: bool, maxima: list[int] | None = None
) -> Array:
    """Each column's score or, if the terms are integers, its numerator."""
    if is_integer:
        return numerators(terms, coefficients(epsilon, len(terms)), maxima)
    scores = _horner(terms, epsilon or 0)
    if epsilon and epsilon < 0:  # Where the terms cancel, only their rounding would be left.
        magnitudes = _horner(terms, -epsilon)
        scores[np.abs(scores) <= TIE_TOLERANCE * magnitudes] = 0
    return scores


def tie_tolerance(terms: Array, epsilon: float | None) -> float:
    """How near two scores of floats must be to tie. Cancellation magnifies their rounding."""
    if not epsilon or epsilon > 0:
        return TIE_TOLERANCE
    scores = np.abs(evaluate_polynomial(terms, epsilon, is_integer=False))
    cancellation = _horner(terms, -epsilon)[scores > 0] / scores[scores > 0]
    return TIE_TOLERANCE * min(float(cancellation.max(initial=1)), _MAX_CANCELLATION)


def _horner(terms: Array, epsilon: float) -> Array:
    """No power of ε is formed, since that could leave the range of a float."""
    scores = terms[-1].copy()
    try:
        with np.errstate(over="raise"):
            for term in terms[-2::-1]:
                scores *= epsilon
                scores += term
    except FloatingPointError:
        raise LocalpathError(OVERFLOW) from None
    return scores
