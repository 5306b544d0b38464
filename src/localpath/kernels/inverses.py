"""Dense inverses of M-matrices.

LAPACK is called through ctypes, because SciPy's own wrappers hold the interpreter lock.
"""

import ctypes
from functools import cache
from typing import Any

import numpy as np

from localpath.kernels.compiling import kernel
from localpath.support.arrays import Array


@cache
def _routine(name: str) -> Any:
    from numba.extending import get_cython_function_address

    address = get_cython_function_address("scipy.linalg.cython_lapack", name)
    return ctypes.CFUNCTYPE(None, ctypes.c_char_p, *[ctypes.c_void_p] * 4)(address)


def invert_upper(matrix: Array) -> None:
    """Replace the upper triangle of a C-ordered matrix of floats by that of its inverse."""
    if not len(matrix):
        return
    size = ctypes.c_int(len(matrix))
    info = ctypes.c_int(0)
    # Cholesky's factor, and then the inverse from it. Fortran's lower triangle is our upper one.
    for name in ("dpotrf", "dpotri"):
        rows = ctypes.byref(size)
        _routine(name)(b"L", rows, matrix.ctypes.data, rows, ctypes.byref(info))
        if info.value:
            raise np.linalg.LinAlgError("the matrix is not positive definite")


def invert_unpivoted(matrix: Array) -> None:
    """Replace an M-matrix by its inverse, a half at a time.

    LAPACK's pivoting would subtract, and so turn the zeros of unreachable pairs into noise.
    """
    if len(matrix) <= 16:
        small = np.ascontiguousarray(matrix)
        _gauss_jordan(small)
        matrix[:] = small
        return
    half = len(matrix) // 2
    a = matrix[:half, :half]
    b = matrix[:half, half:]
    c = matrix[half:, :half]
    d = matrix[half:, half:]
    # The inverse of [[a, b], [c, d]] by blocks, through the Schur complement d − c a⁻¹ b.
    invert_unpivoted(a)
    b[:] = a @ b
    d -= c @ b
    invert_unpivoted(d)
    c[:] = -d @ (c @ a)
    a -= b @ c
    b[:] = -b @ d


@kernel
def _gauss_jordan(matrix: Array) -> None:
    for k in range(len(matrix)):
        pivot = matrix[k, k]
        matrix[k, k] = 1
        for j in range(len(matrix)):
            matrix[k, j] /= pivot
        for i in range(len(matrix)):
            if i != k:
                ratio = matrix[i, k]
                matrix[i, k] = 0
                for j in range(len(matrix)):
                    matrix[i, j] -= ratio * matrix[k, j]
