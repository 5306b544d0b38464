"""The memory, threads and run time that jobs ask for. A job has one thread unless it says so."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from localpath.planning.study import Study
from localpath.study.jobs.failures import read_failure
from localpath.support.files import read_json

#: The memory of an interpreter with the libraries loaded.
BASE_MB = 600
SHORT_MINUTES = 15
LONG_MINUTES = 240
#: The resources of a job that only joins, draws or writes.
SMALL_JOB = {"mem_mb": BASE_MB, "runtime": SHORT_MINUTES}
#: Priorities. The longest jobs, and those that they wait for, go first, so that no core ends idle.
FIRST = 2
EARLY = 1
#: Small networks run best side by side. A large one shares its work among so many threads.
MANY_THREADS = 8
#: Reading a text file takes about this many times its size in memory.
READING_FACTOR = 30

_PACKED = (".gz", ".tgz", ".bz2", ".xz", ".zip", ".xlsx", ".mat")
_PACKING_FACTOR = 10


def network_threads(wildcards: Any, input: Any) -> int:
    nodes, links = _network_size(input.origin)
    return MANY_THREADS if nodes > 10_000 or links > 50_000 else 1


def network_memory(study: Study, bytes_a_pair: int = 0) -> Callable[..., int]:
    """A request from the network's size, with N² bytes for such work as the budget admits."""

    def megabytes(wildcards: Any, input: Any, attempt: int) -> int:
        nodes, links = _network_size(input.origin)
        linear = (300 * nodes + 200 * links) / 1e6
        quadratic = min(bytes_a_pair * nodes**2 / 1e6, study.config["max_memory_mb"])
        return attempt * int(BASE_MB + linear + quadratic)

    return megabytes


def file_memory(study: Study, extra_mb: int = 0) -> Callable[..., int]:
    """A request from the size of the dataset's file."""

    def megabytes(wildcards: Any, input: Any, attempt: int) -> int:
        paths = [*input.downloads, study.datasets[wildcards.dataset].entry.get("path", "")]
        size = 0
        for path in map(Path, paths):
            if path.is_file():
                growth = _PACKING_FACTOR if path.suffix.lower() in _PACKED else 1
                size += growth * path.stat().st_size
        return attempt * int(BASE_MB + READING_FACTOR * size / 1e6) + extra_mb

    return megabytes


def model_memory(study: Study, nodes: int) -> int:
    return int(BASE_MB + min(8 * nodes**2 / 1e6, study.config["max_memory_mb"]))


def _network_size(origin: str) -> tuple[int, int]:
    """Nodes and links, which are known once the giant component has been taken."""
    if not Path(origin).is_file() or read_failure(origin) is not None:
        return 0, 0
    record = read_json(origin)
    return record["nodes"], record["links"]
