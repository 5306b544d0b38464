# The config, the datasets that can be had, and the helpers that the rules share.

import atexit
import sys
import time
from pathlib import Path

import filelock
from snakemake.exceptions import WorkflowError

from localpath.errors import LocalpathError
from localpath.files import read_json
from localpath.pipeline.config import load_config
from localpath.pipeline.datasets import Dataset, missing_message, out_of_reach
from localpath.pipeline.jobs import errors_since
from localpath.pipeline.locations import slug
from localpath.pipeline.points import AXES, points

STARTED = time.time()


def stop(message):
    print(f"Error: {message}", file=sys.stderr)
    sys.exit(1)


try:
    settings = load_config(workflow.overwrite_configfiles or (), workflow.config_settings.config)
except LocalpathError as error:
    stop(error)
config.clear()
config.update(settings)

DATASETS = {slug(name): Dataset(name, settings) for name in config["datasets"]}
MISSING = out_of_reach(list(DATASETS.values()), ask_hosts=workflow.is_main_process)
if MISSING and workflow.is_main_process:
    if config["require_all_datasets"]:
        stop(f"require_all_datasets is true, and {missing_message(MISSING)}")
    # Not a handler, since Snakemake calls none when there is nothing to do.
    atexit.register(print, f"\nWarning: {missing_message(MISSING)}", file=sys.stderr)

MISSING_NAMES = [dataset.name for dataset in MISSING]
DATASET_KEYS = [{"dataset": name} for name in config["datasets"]]
POINTS = {point.name: point for point in points(config["model"], *AXES)}
BUDGET = {key: float(config[key]) for key in ("max_memory_mb", "max_operations")}
LOCK = filelock.FileLock(".snakemake/localpath.lock", thread_local=False)

#: Memory in MB of an interpreter with the libraries loaded, and run times in minutes.
BASE_MB, SHORT, LONG = 600, 15, 240


wildcard_constraints:
    dataset="[^/]+",
    point="[^/]+",
    index="[^/]+",


onstart:
    try:
        LOCK.acquire(blocking=False)
    except filelock.Timeout:
        stop("another run is at work in this folder")
    except NotImplementedError:
        print(
            "Warning: this file system has no locks, so start one run at a time",
            file=sys.stderr,
        )


onerror:
    for message in errors_since(Path("logs"), STARTED):
        atexit.register(print, f"\n{message}", file=sys.stderr)


def each_dataset(pattern):
    """The pattern for each dataset that can be had."""
    present = (key for key, dataset in DATASETS.items() if dataset not in MISSING)
    return [pattern.replace("{dataset}", key) for key in present]


def of_dataset(attribute):
    return lambda wildcards: getattr(DATASETS[wildcards.dataset], attribute)


def network_size(wildcards):
    """Nodes and links, which are known once the giant component has been taken."""
    origin = Path(f"results/datasets/{wildcards.dataset}/origin.json")
    return [read_json(origin)[key] for key in ("nodes", "links")] if origin.exists() else [0, 0]


def network_memory(bytes_a_pair=0):
    """A memory request from the network's size, with N² bytes for work that the budget admits."""

    def megabytes(wildcards, input, attempt):
        nodes, links = network_size(wildcards)
        quadratic = min(bytes_a_pair * nodes**2 / 1e6, config["max_memory_mb"])
        return attempt * int(BASE_MB + (300 * nodes + 200 * links) / 1e6 + quadratic)

    return megabytes


def network_threads(wildcards, input):
    """Small networks run best side by side, and a large one shares its work out."""
    nodes, links = network_size(wildcards)
    return 8 if nodes > 10_000 or links > 50_000 else 1


def file_memory(wildcards, input, attempt):
    """Text takes some 30 times its size to read, and a packed file may hold ten times more."""
    packed = (".gz", ".tgz", ".bz2", ".xz", ".zip", ".xlsx", ".mat")
    files = [Path(path) for path in DATASETS[wildcards.dataset].files if Path(path).exists()]
    size = sum(file.stat().st_size * (10 if file.suffix.lower() in packed else 1) for file in files)
    return attempt * int(BASE_MB + 30 * size / 1e6)


def model_memory(nodes):
    return int(BASE_MB + min(8 * nodes**2 / 1e6, config["max_memory_mb"]))
