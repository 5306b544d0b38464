# The values and the helpers that the rules share.

from localpath.files import read_json
from localpath.paper.published import published
from localpath.pipeline.planning.code_versions import code_version, module_version
from localpath.pipeline.failures import read_failure
from localpath.locations import fingerprint, workflow_folder
from localpath.pipeline.config.points import AXES, points

PRESENT = [key for key, dataset in DATASETS.items() if dataset.name not in MISSING]
PAPER_DATASETS = [
    name
    for name in published()["datasets"]
    if name in PRESENT and DATASETS[name].is_as_in_the_paper and "networks" in CONFIG["parts"]
]
DATASET_KEYS = [{"dataset": name} for name in CONFIG["datasets"]]
BUDGET = {
    key: float(CONFIG[key]) for key in ("max_memory_mb", "max_operations", "max_exact_seconds")
}
MODEL = {key: CONFIG["model"][key] for key in ("dimensions", "realisations")}
MODEL["seed"] = CONFIG["seed"]
DISTANCES = {key: CONFIG[key] for key in ("exact_distance_nodes", "sampled_sources", "seed")}
STYLE = {"path": CONFIG["figures"].get("style")}
if STYLE["path"]:
    STYLE["content"] = fingerprint(STYLE["path"])

#: Memory in MB of an interpreter with the libraries loaded, and the two run times.
BASE_MB = 600
SHORT_MINUTES = 15
LONG_MINUTES = 240
#: The resources of a job that only joins, draws or writes. A job has one thread unless it says so.
SMALL_JOB = {"mem_mb": BASE_MB, "runtime": SHORT_MINUTES}


wildcard_constraints:
    dataset="[^/]+",
    batch="[^/]+",
    indices="[^/]+",


def result(name):
    return str(RUN.folder / "results" / name)


def results(*names):
    return [result(name) for name in names]


def log(name):
    return str(RUN.folder / "logs" / f"{name}.log")


def each_dataset(name):
    """A result of each dataset that can be had."""
    return [result(name.replace("{dataset}", key)) for key in PRESENT]


def in_part(part, files):
    """The files, if the config runs this part of the paper. Only the model needs no dataset."""
    if part in CONFIG["parts"] and (DATASETS or part == "model"):
        return files
    return []


def figure_files(*names):
    """The figures in the formats of the config."""
    pattern = str(RUN.folder / "figures" / "{name}.{format}")
    return expand(pattern, name=names, format=CONFIG["figures"]["formats"])


def pictures(*names):
    """The same as the report shows them."""
    return [result(f"pictures/{name}.png") for name in names]


def drawing_outputs(*names):
    """What a job that draws these figures writes."""
    return figure_files(*names) + [report(path, category="Figures") for path in pictures(*names)]


def table_files(folder, names):
    return expand(
        result("{folder}/{name}.{format}"), folder=folder, name=names, format=["csv", "md", "tex"]
    )


def code(script):
    """A value that changes with any code that the script imports, which reruns its jobs."""
    return code_version(workflow_folder() / "scripts" / f"{script}.py")


def drawing(function, **arguments):
    """For scripts/draw.py: a function from the results to a figure, with the version of its code."""
    module_name = function.partition(":")[0]
    return {"function": function, "arguments": arguments, "code": module_version(module_name)}


def of_dataset(attribute):
    return lambda wildcards: getattr(DATASETS[wildcards.dataset], attribute)


def model_points(*axes):
    return [list(point) for point in points(CONFIG["model"], *axes)]


def download_settings(wildcards, input):
    """Snakemake tracks no function of `input`, so a new mirror or time-out fetches nothing again."""
    dataset = DATASETS[wildcards.dataset]
    source = {"url": dataset.entry["url"], "checksum": dataset.entry.get("sha256")}
    return source | {"mirrored": dataset.mirror_paths} | CONFIG["download"]


def network_size(input):
    """Nodes and links, which are known once the giant component has been taken."""
    if not Path(input.origin).is_file() or read_failure(input.origin) is not None:
        return 0, 0
    origin = read_json(input.origin)
    return origin["nodes"], origin["links"]


def network_memory(bytes_a_pair=0):
    """A memory request from the network's size, with N² bytes for work that the budget admits."""

    def megabytes(wildcards, input, attempt):
        nodes, links = network_size(input)
        quadratic = min(bytes_a_pair * nodes**2 / 1e6, CONFIG["max_memory_mb"])
        return attempt * int(BASE_MB + (300 * nodes + 200 * links) / 1e6 + quadratic)

    return megabytes


def network_threads(wildcards, input):
    """Small networks run best side by side, and a large one shares its work out."""
    nodes, links = network_size(input)
    return 8 if nodes > 10_000 or links > 50_000 else 1


def file_memory(wildcards, input, attempt):
    """Text takes some 30 times its size to read, and a packed file may hold ten times more."""
    packed = (".gz", ".tgz", ".bz2", ".xz", ".zip", ".xlsx", ".mat")
    paths = [*input.downloads, DATASETS[wildcards.dataset].entry.get("path", "")]
    size = 0
    for path in map(Path, paths):
        if path.is_file():
            growth = 10 if path.suffix.lower() in packed else 1
            size += growth * path.stat().st_size
    return attempt * int(BASE_MB + 30 * size / 1e6)


def model_memory(nodes):
    return int(BASE_MB + min(8 * nodes**2 / 1e6, CONFIG["max_memory_mb"]))
