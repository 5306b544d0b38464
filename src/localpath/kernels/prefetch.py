"""`prefetch(array, index)`, in a kernel, has the processor start loading `array.flat[index]`."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from localpath.kernels.compiling import compiled_as, subroutine
from localpath.support.arrays import CSR, Array


def _type_prefetch(context: Any, array: Any, index: Any) -> Any:
    def emit(target: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = target.make_array(array)(target, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, word(0), word(3), word(1)])

    return types.void(array, types.int64), emit


_instruction: Any = intrinsic(_type_prefetch)


def _issue_prefetch(array: Array, index: int) -> None:
    _instruction(array, index)


@compiled_as(_issue_prefetch)
def prefetch(array: Array, index: int) -> None:
    """As plain Python, it has nothing to do."""


@subroutine
def look_ahead(csr: CSR, next_source: int) -> None:
    """Start on the next source's cache misses, so that they overlap with this one's work."""
    indptr, indices, weights = csr
    for entry in range(indptr[next_source], indptr[next_source + 1]):
        prefetch(indices, indptr[indices[entry]])
        prefetch(indices, indptr[indices[entry] + 1])
        if len(weights):
            prefetch(weights, indptr[indices[entry]])
            prefetch(weights, indptr[indices[entry] + 1])
