"""The networks of `compare`, and their division into jobs.

A *case* is a dataset, a member of a collection, or the rewired control of either.
"""

import hashlib
import logging
from collections.abc import Collection
from itertools import product
from pathlib import Path
from typing import Any, NotRequired, TypedDict

from localpath.errors import error_context
from localpath.options.model import Model
from localpath.study.collections import find_collection, list_members
from localpath.study.config.datasets import Dataset
from localpath.study.downloads.urls import hide_passwords
from localpath.support.wording import REWIRED

log = logging.getLogger(__name__)


#: A network weighs 1, and 1 more for so many bytes of its file. A job takes up to `_MAX_WEIGHT`.
_BYTES_A_UNIT = 20_000
_MAX_WEIGHT = 64
BYTES_OF_A_FULL_BATCH = _BYTES_A_UNIT * _MAX_WEIGHT


class Case(TypedDict):
    """All that a job needs to know of one network. It is a dict, as a job's parameter must be."""

    name: str
    group: str
    #: What `Dataset.source` and `Dataset.protocol` give.
    source: dict[str, Any]
    protocol: dict[str, Any]
    #: About the size of its file, and the files that it waits for.
    bytes: int
    downloads: list[str]
    url: NotRequired[str]
    #: For a member of a folder or an archive: that, its path there, and a digest of it.
    location: NotRequired[str]
    file: NotRequired[str]
    content: NotRequired[str]
    is_member: bool
    rewired: bool
    missing: bool


Cases = list[Case]


def list_cases(
    entries: list[Dataset],
    missing: Collection[str],
    *,
    rewired: bool,
    may_fetch: bool,
    made_by_rules: Collection[str] = (),
) -> list[Case]:
    """With `rewired`, each network is followed, after all the others, by its control."""
    cases: list[Case] = []
    for entry in entries:
        if entry.name in missing:
            cases.append(_case_of(entry) | {"missing": True})
        elif not entry.is_collection:
            cases.append(_dataset_case(entry, made_by_rules))
        elif "model" in entry.entry:
            cases += _model_cases(entry)
        else:
            with error_context(f"collection {entry.name}"):
                cases += _file_cases(entry, may_fetch)
    if rewired:
        cases += [case | {"name": case["name"] + REWIRED, "rewired": True} for case in cases]
    return cases


def count_splits(case: Case) -> int:
    """A split that is given, or made by time, is the only one."""
    is_given = "probe" in case["source"] or "test" in case["source"]
    if is_given or case["protocol"]["split"] == "time":
        return 1
    return case["protocol"]["realisations"]


def _case_of(entry: Dataset) -> Case:
    return Case(
        name=entry.name,
        group="",
        source=entry.source,
        protocol=entry.protocol,
        bytes=0,
        downloads=[],
        is_member=False,
        rewired=False,
        missing=False,
    )


def _dataset_case(dataset: Dataset, made_by_rules: Collection[str]) -> Case:
    path = dataset.entry.get("path", "")
    if dataset.downloads or path in made_by_rules:
        size = (
            BYTES_OF_A_FULL_BATCH  # Its size is not known beforehand, so it gets a job to itself.
        )
    elif Path(path).is_file():
        size = Path(path).stat().st_size
    else:
        size = 0
    url = hide_passwords(dataset.entry.get("url", ""))
    return _case_of(dataset) | {"downloads": dataset.downloads, "bytes": size, "url": url}


def _member_case(collection_case: Case, name: str) -> Case:
    protocol = collection_case["protocol"] | {"name": name}
    return collection_case | {"name": name, "is_member": True, "protocol": protocol}


def _file_cases(collection: Dataset, may_fetch: bool) -> list[Case]:
    shared = _case_of(collection)
    location = find_collection(collection, may_fetch)
    if location is None:
        log.warning("%s is not downloaded yet, so its jobs are not shown.", collection.name)
        return [shared | {"missing": True}]
    cases = []
    for member in list_members(collection, location):
        case = _member_case(shared, member.name)
        case |= {"group": member.group, "location": location, "file": member.file}
        cases.append(case | {"content": member.content, "bytes": member.n_bytes})
    return cases


def _model_cases(collection: Dataset) -> list[Case]:
    """A member for each combination of the values. Its name holds those that vary."""
    shared = _case_of(collection)
    value_lists = collection.entry["model"]
    varied_keys = [key for key, values in value_lists.items() if len(values) > 1]
    cases = []
    for values in product(*value_lists.values()):
        model = shared["source"]["model"] | dict(zip(value_lists, values))
        suffix = ",".join(f"{key}={model[key]:.12g}" for key in varied_keys) or "model"
        n_ends = model.get("nodes", Model.nodes) * model.get("degree", Model.degree)
        case = _member_case(shared, f"{collection.name}/{suffix}")
        case["source"] = shared["source"] | {"model": model}
        cases.append(case | {"group": collection.name, "bytes": 4 * n_ends})
    return cases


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
