"""Random streams that depend on what they are for, never on the order of the jobs."""

import hashlib
import json

import numpy as np


def make_rng(seed: int, name: str, realisation: int, purpose: str) -> np.random.Generator:
    """The stream of one purpose, in one realisation, on the network with this name."""
    key = json.dumps([int(seed), name, realisation, purpose])
    digest = hashlib.sha256(key.encode()).digest()
    return np.random.default_rng(int.from_bytes(digest, "big"))
