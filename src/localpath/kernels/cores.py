"""Core numbers. The k-core is what stays if nodes with fewer than k links are removed in turn."""

import numpy as np

from localpath.kernels.compiling import kernel
from localpath.support.arrays import CSR, Array


@kernel
def core_numbers(csr: CSR, degrees: Array) -> Array:
    indptr, indices, _ = csr
    remaining = degrees.copy()
    cores = np.full(len(degrees), -1)
    stack = np.empty(len(degrees), np.int64)
    done = 0
    k = 0
    while done < len(degrees):
        top = 0
        for node in range(len(degrees)):
            if cores[node] < 0 and remaining[node] <= k:
                cores[node] = k
                stack[top] = node
                top += 1
        while top:
            top = top - 1
            done = done + 1
            node = stack[top]
            for other in indices[indptr[node] : indptr[node + 1]]:
                remaining[other] -= 1
                if cores[other] < 0 and remaining[other] <= k:
                    cores[other] = k
                    stack[top] = other
                    top += 1
        k += 1
    return cores
