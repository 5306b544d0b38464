"""What a user would write in our place: CN or RA and Hits@50 on given pairs, with SciPy alone."""

import sys

import numpy as np
from scipy.sparse import csr_array


def hits_at_50(index: str, train: np.ndarray, test: np.ndarray, negatives: np.ndarray) -> float:
    size = max(train.max(), test.max(), negatives.max()) + 1
    a = csr_array((np.ones(len(train)), (train[:, 0], train[:, 1])), (size, size))
    a = a + a.T
    b = a if index == "cn" else csr_array(a.multiply(1 / np.maximum(a.sum(axis=0), 1)))
    found, absent = (a[own[:, 0]].multiply(b[own[:, 1]]).sum(axis=1) for own in (test, negatives))
    return float((found > np.sort(absent)[-50]).mean())


if __name__ == "__main__":
    print(hits_at_50(sys.argv[1], *map(np.load, sys.argv[2:])))
