"""LAPACK's inverse of a positive definite matrix.

It is called through ctypes, because SciPy's own wrappers hold the interpreter lock.
"""

import ctypes
from functools import cache
from typing import Any

import numpy as np

from localpath.arrays import Array


@cache
def _routine(name: str) -> Any:
    from numba.extending import get_cython_function_address

    address = get_cython_function_address("scipy.linalg.cython_lapack", name)
    return ctypes.CFUNCTYPE(None, ctypes.c_char_p, *[ctypes.c_void_p] * 4)(address)


def invert_upper(matrix: Array) -> None:
    """Replace the upper triangle of a C-ordered matrix of floats by that of its inverse."""
    size, info = ctypes.c_int(len(matrix)), ctypes.c_int(0)
    for name in ("dpotrf", "dpotri") if len(matrix) else ():
        rows = ctypes.byref(size)
        _routine(name)(b"L", rows, matrix.ctypes.data, rows, ctypes.byref(info))
        if info.value:
            raise np.linalg.LinAlgError("the matrix is not positive definite")
