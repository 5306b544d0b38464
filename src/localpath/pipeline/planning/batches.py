"""The division of the networks of `compare` into jobs."""

import hashlib
from typing import Any

#: A network weighs 1, and 1 more for so many bytes of its file. A job takes up to `_MAX_WEIGHT`.
_BYTES_A_UNIT = 20_000
_MAX_WEIGHT = 64
BYTES_OF_A_FULL_BATCH = _BYTES_A_UNIT * _MAX_WEIGHT

Cases = list[dict[str, Any]]


def divide_into_batches(cases: Cases, bits: str = "") -> dict[str, Cases]:
    """Halve by the bits of each name's hash until a job is small enough. The bits name the job.

    So a network that is added or removed changes its own job, and no other.
    """
    if not cases:
        return {}
    weight = sum(1 + case["bytes"] / _BYTES_A_UNIT for case in cases)
    if len(cases) == 1 or weight <= _MAX_WEIGHT:
        return {f"b{bits}": cases}
    halves: list[Cases] = [[], []]
    for case in cases:
        digest = int.from_bytes(hashlib.sha256(case["name"].encode()).digest())
        next_bit = (digest >> len(bits)) & 1
        halves[next_bit].append(case)
    return divide_into_batches(halves[0], bits + "0") | divide_into_batches(halves[1], bits + "1")
