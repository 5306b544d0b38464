"""The networks of `compare`, and their division into jobs."""

import hashlib
import logging
from collections.abc import Collection
from itertools import product
from pathlib import Path
from typing import Any

from localpath.errors import error_context
from localpath.network.model import Model
from localpath.pipeline.config.datasets import Dataset
from localpath.pipeline.planning.collection_members import location_of, members_of

log = logging.getLogger(__name__)

#: A network weighs 1, and 1 more for so many bytes of its file. A job takes up to this weight.
_BYTES, _CAPACITY = 20_000, 64
REWIRED = " (rewired)"
Case = dict[str, Any]


def cases_of(
    entries: list[Dataset], missing: Collection[str], rewired: bool, may_fetch: bool
) -> list[Case]:
    """All that a job needs to know of each network, and its group."""
    cases: list[Case] = []
    for entry in entries:
        shared: Case = {"source": entry.source, "protocol": entry.protocol}
        absent = shared | {"name": entry.name, "group": "", "missing": True}
        if entry.name in missing:
            cases.append(absent)
        elif "model" in entry.entry and entry.section == "collections":
            cases += _model_cases(entry)
        elif entry.section == "collections":
            with error_context(f"collection {entry.name}"):
                if (location := location_of(entry, may_fetch)) is None:
                    log.warning("%s is not downloaded yet, so its jobs are not shown.", entry.name)
                    cases.append(absent)
                    continue
                cases += [
                    shared | own | _as_member(entry, own["name"])
                    for own in members_of(entry, location)
                ]
        else:
            # The size of a download is not known beforehand, so it gets a job of its own.
            path = entry.entry.get("path")
            size = Path(path).stat().st_size if path else _BYTES * _CAPACITY * bool(entry.downloads)
            cases.append(
                shared
                | {
                    "name": entry.name,
                    "group": "",
                    "downloads": entry.downloads,
                    "bytes": size,
                    "url": entry.entry.get("url"),
                }
            )
    return cases + [
        case | {"name": case["name"] + REWIRED, "rewired": True} for case in cases * rewired
    ]


def _as_member(collection: Dataset, name: str) -> Case:
    return {"name": name, "is_member": True, "protocol": collection.protocol | {"name": name}}


def _model_cases(collection: Dataset) -> list[Case]:
    """A member for each combination of the values. Its name holds those that vary."""
    lists, cases = collection.entry["model"], []
    for values in product(*lists.values()):
        chosen = dict(zip(lists, values))
        varied = ",".join(f"{key}={own:.12g}" for key, own in chosen.items() if len(lists[key]) > 1)
        model = collection.source["model"] | chosen
        ends = model.get("nodes", Model.nodes) * model.get("degree", Model.degree)
        cases.append(
            _as_member(collection, f"{collection.name}/{varied or 'model'}")
            | {"source": collection.source | {"model": model}, "downloads": []}
            | {"group": collection.name, "bytes": 4 * ends}
        )
    return cases


def batched(cases: list[Case], prefix: str = "") -> dict[str, list[Case]]:
    """Halve by the bits of each name's hash until a job is small enough.

    So a network that is added or removed changes its own job, and no other.
    """
    if len(cases) < 2 or sum(1 + case["bytes"] / _BYTES for case in cases) <= _CAPACITY:
        return {f"b{prefix}": cases} if cases else {}
    halves: list[list[Case]] = [[], []]
    for case in cases:
        halves[
            int.from_bytes(hashlib.sha256(case["name"].encode()).digest()) >> len(prefix) & 1
        ].append(case)
    return batched(halves[0], f"{prefix}0") | batched(halves[1], f"{prefix}1")
