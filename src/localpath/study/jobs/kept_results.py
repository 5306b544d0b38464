"""The results of `compare` for one network, kept so that a change to another does not cost them.

A job takes many networks, since starting it takes longer than a small network does.
"""

import hashlib
import json
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from localpath.support.files import Row, read_json, write_text
from localpath.support.usage import Usage, note_usage, record_usage


def reuse_or_compute(
    folder: Path, name: Any, conditions: Any, limits: dict[str, float], compute: Callable[[], Row]
) -> Row:
    """`conditions` holds all that the result depends on, apart from what its `Usage` tells."""
    key = _digest(conditions)
    path = folder / f"{_digest(name)}.json"
    kept = read_json(path) if path.is_file() else {}
    if kept.get("key") == key:
        usage = Usage(**kept["usage"])
        if usage.find_change(limits) is None:
            note_usage(usage)
            return kept["record"]
    with record_usage(limits) as usage:
        record = compute()
    write_text(path, json.dumps({"key": key, "usage": asdict(usage), "record": record}))
    return record


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:32]
