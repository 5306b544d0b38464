"""The results of `compare` for one network, kept so that a change to another does not cost them.

A job takes many networks, since starting it takes longer than a small network does.
"""

import hashlib
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from localpath.study.cases import Case
from localpath.support.files import read_json, sha256, write_text

Record = dict[str, Any]


def reuse_or_compute(
    folder: Path, case: Case, conditions: Any, compute: Callable[[], Record]
) -> Record:
    """`conditions` holds all else that the result depends on, such as the indices and the code."""
    downloads = [sha256(path) for path in case.get("downloads", ())]
    key = _digest([case, downloads, conditions])
    path = folder / f"{_digest(case['name'])}.json"
    if path.is_file():
        kept = read_json(path)
        if kept["key"] == key:
            return kept["record"]
    record = compute()
    write_text(path, json.dumps({"key": key, "record": record}))
    return record


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:32]
