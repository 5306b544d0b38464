import numpy as np
import pyarrow as pa
import pytest

from localpath.reading.tables.arrow_labels import number_labels
from localpath.support import runtime

WORDS = ["", " ", "a", "a\0", "A", "ab", "é", "名", "7", "007", "10", "x" * 300]


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("different", [1, 2, len(WORDS), 5000])
def test_cells_are_numbered_as_a_sorted_set_numbers_them(different, threads):
    rng = np.random.default_rng(different)
    words = [*WORDS, *(f"n{i}" for i in range(5000))][:different]
    arrays = [[words[i] for i in rng.integers(different, size=size)] for size in (1, 0, 4000, 7)]
    arrays.append(sorted(words))
    with runtime.threads(threads):
        labels, numbers = number_labels([pa.array(["cut", *own])[1:] for own in arrays])
    assert labels.to_pylist() == sorted(words, key=str.encode)
    assert [labels.take(own).to_pylist() for own in numbers] == arrays
