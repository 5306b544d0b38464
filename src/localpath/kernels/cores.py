"""Core numbers. The k-core is what stays if nodes with fewer than k links are removed in turn."""

import numpy as np

from localpath.arrays import Array, Lists
from localpath.kernels.compiling import kernel


@kernel
def core_numbers(lists: Lists, degrees: Array) -> Array:
    starts, neighbours, _ = lists
    left, cores = degrees.copy(), np.full(len(degrees), -1)
    stack, done, k = np.empty(len(degrees), np.int64), 0, 0
    while done < len(degrees):
        top = 0
        for node in range(len(degrees)):
            if cores[node] < 0 and left[node] <= k:
                cores[node], stack[top] = k, node
                top += 1
        while top:
            top, done = top - 1, done + 1
            node = stack[top]
            for other in neighbours[starts[node] : starts[node + 1]]:
                left[other] -= 1
                if cores[other] < 0 and left[other] <= k:
                    cores[other], stack[top] = k, other
                    top += 1
        k += 1
    return cores
