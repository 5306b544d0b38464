"""The results of `compare` for one network, kept so that a change to another does not cost them.

A job takes many networks, since starting it takes longer than a small network does.
"""

import hashlib
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from localpath.support.files import Row, read_json, write_text


def reuse_or_compute(folder: Path, name: Any, conditions: Any, compute: Callable[[], Row]) -> Row:
    """`conditions` holds all that the result depends on, such as the network and the code."""
    key = _digest(conditions)
    path = folder / f"{_digest(name)}.json"
    if path.is_file():
        kept = read_json(path)
        if kept["key"] == key:
            return kept["record"]
    record = compute()
    write_text(path, json.dumps({"key": key, "record": record}))
    return record


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:32]
