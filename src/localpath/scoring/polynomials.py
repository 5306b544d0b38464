"""Exact arithmetic for scores of the form t₀ + ε t₁ + ε² t₂ + …"""

from fractions import Fraction
from functools import lru_cache

import numpy as np

from localpath.arrays import Array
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
    if sum(abs(factor) * max(most, 1) for factor, most in zip(factors, largest)) >= EXACT_FLOATS:
        return np.array(factors, object) @ python_integers(terms)
    return np.einsum("i,ij->j", np.array(factors, float), terms.astype(float, copy=False))


def row_maxima(terms: Array) -> list[int]:
    return [int(most) for most in terms.max(axis=1, initial=0)]


def combined(
    terms: Array, epsilon: float | None, integers: bool, largest: list[int] | None = None
) -> Array:
    """Each column's score or, if the terms are integers, its numerator."""
    if integers:
        return numerators(terms, coefficients(epsilon, len(terms)), largest)
    return np.einsum("i,ij->j", float(epsilon or 0) ** np.arange(len(terms)), terms)
