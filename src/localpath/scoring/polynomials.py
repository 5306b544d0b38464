"""Exact arithmetic for scores of the form t₀ + ε t₁ + ε² t₂ + …"""

from fractions import Fraction
from functools import lru_cache
from operator import mul

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError
from localpath.scoring.index import TIE_TOLERANCE
from localpath.scoring.walks import EXACT_FLOATS


@lru_cache(maxsize=1024)
def coefficients(epsilon: float | Fraction | None, terms: int) -> tuple[int, ...]:
    """Integers in the ratio 1 : ε : ε² : …, with ε read as the decimal that it prints as.

    >>> coefficients(-0.01, 3)
    (10000, -100, 1)
    """
    ratio = Fraction(str(epsilon or 0))
    return tuple(ratio.numerator**i * ratio.denominator ** (terms - 1 - i) for i in range(terms))


def python_integers(values: Array) -> Array:
    """Whole numbers as Python's own integers, which cannot overflow."""
    return values if values.dtype == object else values.astype(np.int64).astype(object)


def numerators(terms: Array, factors: tuple[int, ...], largest: list[int] | None = None) -> Array:
    """Σ factor × term for each column: in floats if they are exact, else in Python integers.

    `largest` holds each row's maximum, for a caller that already has it.
    """
    largest = row_maxima(terms) if largest is None else largest
    if sum(map(mul, map(abs, factors), largest)) >= EXACT_FLOATS:
        return np.array(factors, object) @ python_integers(terms)
    return np.einsum("i,ij->j", np.array(factors, float), terms.astype(float, copy=False))


def row_maxima(terms: Array) -> list[int]:
    """Or 1, if that is more."""
    return [int(most) for most in terms.max(axis=1, initial=1)]


def combined(
    terms: Array, epsilon: float | None, integers: bool, largest: list[int] | None = None
) -> Array:
    """Each column's score or, if the terms are integers, its numerator."""
    if integers:
        return numerators(terms, coefficients(epsilon, len(terms)), largest)
    scores = _horner(terms, epsilon or 0)
    if epsilon and epsilon < 0:  # Where the terms cancel, only their rounding would be left.
        scores[np.abs(scores) <= TIE_TOLERANCE * _horner(terms, -epsilon)] = 0
    return scores


def tolerance_of(terms: Array, epsilon: float | None) -> float:
    """How near two scores of floats must be to tie. Cancellation magnifies their rounding."""
    if not epsilon or epsilon > 0:
        return TIE_TOLERANCE
    scores = np.abs(combined(terms, epsilon, integers=False))
    ratios = _horner(terms, -epsilon)[scores > 0] / scores[scores > 0]
    return TIE_TOLERANCE * min(float(ratios.max(initial=1)), 1000)


def _horner(terms: Array, epsilon: float) -> Array:
    """No power of ε is formed, since that could leave the range of a float."""
    scores = terms[-1].copy()
    try:
        with np.errstate(over="raise"):
            for term in terms[-2::-1]:
                scores *= epsilon
                scores += term
    except FloatingPointError:
        raise LocalpathError("some scores lie beyond 1e308, the largest float") from None
    return scores
