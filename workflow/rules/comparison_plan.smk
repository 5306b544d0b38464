# What `compare` runs and writes, and whether the stored comparison is that of this config.

import functools

from localpath.indices.outside import existing_score_files
from localpath.pipeline.config.indices import compared_indices
from localpath.pipeline.planning.batches import divide_into_batches
from localpath.pipeline.planning.cases import list_cases
from localpath.pipeline.planning.reruns import pending_outputs
from localpath.registry import user_file

COMPARED = compared_indices(CONFIG)
#: The baselines share their jobs, and each of the user's indices has jobs to itself.
BASELINES = "~baselines"
INDEX_SETS = {BASELINES: []}
for index_name, index_entry in COMPARED.items():
    set_name = slug(index_name) if index_name in CONFIG["compare"]["indices"] else BASELINES
    INDEX_SETS.setdefault(set_name, []).append({"name": index_name} | index_entry)

METRICS = CONFIG["compare"]["metrics"]
LEADING_METRIC = "auc" if "auc" in METRICS else METRICS[0]
COMPARED_DATA = expand(
    result("compare/{name}.csv"),
    name=["scores", "summary", "tests", "timing", "networks", "ranks", "pairs", "curves"],
)
COMPARED_TABLES = table_files("compare/tables", METRICS + [f"{name}_summary" for name in METRICS])
COMPARED_FIGURES = {
    "compare_ranks": drawing("localpath.reporting.comparison_plots:ranks_figure", metrics=METRICS),
    "compare_time": drawing("localpath.reporting.comparison_plots:time_figure", metrics=METRICS),
    "compare_differences": drawing(
        "localpath.reporting.across_network_plots:differences_figure", metrics=METRICS
    ),
    "compare_gains": drawing(
        "localpath.reporting.across_network_plots:gains_figure", metric=LEADING_METRIC
    ),
    "compare_curves": drawing("localpath.reporting.curve_plots:compared_curves_figure"),
}
if any("model" in collection.entry for collection in COLLECTIONS):
    COMPARED_FIGURES["compare_model"] = drawing(
        "localpath.reporting.model_plots:model_figure", metric=LEADING_METRIC
    )
COMPARISON = COMPARED_DATA + COMPARED_TABLES + figure_files(*COMPARED_FIGURES)


@functools.cache
def cases():
    """Only a run that needs the comparison looks into the collections."""
    entries = [*DATASETS.values(), *COLLECTIONS]
    try:
        rewired = CONFIG["compare"]["rewired"]
        return list_cases(entries, MISSING, rewired=rewired, may_fetch=runs_jobs())
    except LocalpathError as error:
        RUN.failed = True
        stop(error)


@functools.cache
def batches():
    """A network's group changes none of its results, so its job is not told."""
    present = [case for case in cases() if not case.get("missing")]
    return divide_into_batches([case | {"group": ""} for case in present])


def surveyed_cases():
    return [case for case in cases() if not (case.get("missing") or case.get("rewired"))]


def outline(case):
    """What the tables need to know of a network."""
    return {
        "name": case["name"],
        "group": case["group"],
        "missing": case.get("missing", False),
        "rewired": case.get("rewired", False),
        "probe_fraction": case["protocol"]["probe_fraction"],
    }


def downloads_of(some_cases):
    paths = set()
    for case in some_cases:
        paths.update(case.get("downloads", ()))
    return sorted(paths)


def user_code_version(spec, inputs):
    """Changes with the user's Python file, those beside it that it imports, and those it reads."""
    versions = [fingerprint(path) for path in inputs]
    python_file = user_file(spec)
    if python_file:
        versions.append(code_version(python_file, python_file.parent))
    return versions


def user_state(batch, indices):
    """Changes with the user's code, and with the files of outside scores."""
    versions = []
    for entry in INDEX_SETS[indices]:
        versions += user_code_version(entry["spec"], entry.get("inputs", []))
        for case in batches()[batch]:
            spec = entry["spec"].replace("{dataset}", slug(case["name"]))
            files = existing_score_files(spec, case["protocol"]["realisations"])
            versions += [fingerprint(path) for path in files]
    return versions


def batch_inputs(wildcards):
    downloads = downloads_of(batches()[wildcards.batch])
    output = result(f"compare/runs/{wildcards.batch}/{wildcards.indices}.json")
    return [*downloads, *rerun_input(output, downloads)]


def batch_results(wildcards):
    pattern = result("compare/runs/{batch}/{indices}.json")
    return expand(pattern, batch=list(batches()), indices=list(INDEX_SETS))


def largest_file(wildcards, input):
    """The bytes of a batch's largest file. Those of a download are known once it is there."""
    sizes = [case["bytes"] for case in batches()[wildcards.batch] if not case.get("downloads")]
    sizes += [Path(path).stat().st_size for path in input if Path(path).is_file()]
    return max(sizes, default=0)


def batch_threads(wildcards, input):
    """Small networks run best side by side, and a large one shares its work out."""
    return 8 if largest_file(wildcards, input) > 500_000 else 1


def batch_priority(wildcards):
    """The largest go first, so that no core waits long for the last. It stays below the paper's."""
    size = sum(case["bytes"] for case in batches()[wildcards.batch])
    return size / (size + 1)


def batch_memory(wildcards, input, attempt):
    """Reading takes some 30 times a file's size, and Katz's core up to the whole budget."""
    size = largest_file(wildcards, input)
    return attempt * int(BASE_MB + 30 * size / 1e6 + min(size / 200, CONFIG["max_memory_mb"]))


@functools.cache
def comparison_is_current():
    if not (IN_CHARGE and Path(COMPARED_DATA[0]).exists()):
        return False
    pending = pending_outputs(["compare", *config_options()])
    return pending is not None and not pending[Path(COMPARED_DATA[0])]


def shown_comparison(wildcards):
    """The report shows a comparison that is asked for or is up to date, and starts no other."""
    targets = {Path(target) for target in workflow.dag_settings.targets}
    comparison_targets = {Path(target) for target in [rules.compare.rule.name, *COMPARISON]}
    if not DATASETS or targets & comparison_targets or comparison_is_current():
        return COMPARED_DATA + pictures(*COMPARED_FIGURES)
    return []
