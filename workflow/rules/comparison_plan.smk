# What `compare` runs and writes, and whether the stored comparison is that of this config.

import functools

from localpath.indices.outside import score_files
from localpath.registry import user_file
from localpath.pipeline.planning.batches import batched, cases_of
from localpath.pipeline.config.loading import compared_indices
from localpath.pipeline.planning.reruns import pending_outputs

COMPARED = [{"name": name} | entry for name, entry in compared_indices(CONFIG).items()]
#: The baselines share their jobs, and each of the user's indices has its own.
BASELINES = "~baselines"
INDEX_SETS = {
    BASELINES: [own for own in COMPARED if own["name"] not in CONFIG["compare"]["indices"]]
}
INDEX_SETS |= {slug(own["name"]): [own] for own in COMPARED if own not in INDEX_SETS[BASELINES]}
METRICS = CONFIG["compare"]["metrics"]
COMPARED_DATA = results(
    *(
        f"compare/{name}.csv"
        for name in ("scores", "summary", "tests", "timing", "networks", "ranks", "pairs", "curves")
    )
)
COMPARED_TABLES = table_files(
    "compare/tables", [*METRICS, *(f"{name}_summary" for name in METRICS)]
)
COMPARED_FIGURES = [
    f"compare_{name}" for name in ("ranks", "time", "differences", "gains", "curves")
]
if any("model" in own.entry for own in COLLECTIONS):
    COMPARED_FIGURES.append("compare_model")
COMPARISON = COMPARED_DATA + COMPARED_TABLES + figure_files(*COMPARED_FIGURES)


@functools.cache
def cases():
    """Only a run that needs the comparison looks into the collections."""
    try:
        entries = [*DATASETS.values(), *COLLECTIONS]
        return cases_of(entries, MISSING, CONFIG["compare"]["rewired"], runs_jobs())
    except LocalpathError as error:
        RUN.failed = True
        stop(error)


@functools.cache
def batches():
    """A network's group changes none of its results, so its job is not told."""
    return batched([case | {"group": ""} for case in cases() if not case.get("missing")])


def surveyed():
    return [case for case in cases() if not (case.get("missing") or case.get("rewired"))]


def outline(case):
    flags = {key: case.get(key, False) for key in ("missing", "rewired")}
    return flags | {
        "name": case["name"],
        "group": case["group"],
        "probe_fraction": case["protocol"]["probe_fraction"],
    }


def own_version(spec, inputs):
    """Changes with the user's Python file, those beside it that it imports, and those it reads."""
    path = user_file(spec)
    return [code_version(path, path.parent) if path else "", *map(fingerprint, inputs)]


def own_state(batch, indices):
    """Changes with the user's code, and with the files of outside scores."""
    specs = [entry["spec"] for entry in INDEX_SETS[indices]]
    scored = [
        path
        for spec in specs
        if spec.startswith("scores:")
        for case in batches()[batch]
        for path in score_files(
            spec.replace("{dataset}", slug(case["name"])), case["protocol"]["realisations"]
        )
    ]
    versions = [own_version(own["spec"], own.get("inputs", [])) for own in INDEX_SETS[indices]]
    return [*versions, *map(fingerprint, scored)]


def batch_inputs(wildcards):
    own = batches()[wildcards.batch]
    downloads = sorted({path for case in own for path in case.get("downloads", ())})
    output = result(f"compare/runs/{wildcards.batch}/{wildcards.indices}.json")
    return [*downloads, *clock(output, downloads)]


def batch_bytes(wildcards, input):
    """The size of its largest file."""
    own = batches()[wildcards.batch]
    sizes = [case["bytes"] for case in own if not case.get("downloads")]
    return max(
        sizes + [Path(path).stat().st_size for path in input if Path(path).is_file()], default=0
    )


def batch_priority(wildcards):
    """The largest go first, so that no core waits long for the last. It stays below the paper's."""
    size = sum(case["bytes"] for case in batches()[wildcards.batch])
    return size / (size + 1)


def batch_memory(wildcards, input, attempt):
    """Reading takes some 30 times a file's size, and Katz's core up to the whole budget."""
    size = batch_bytes(wildcards, input)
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
    asked = not DATASETS or targets & set(map(Path, [rules.compare.rule.name, *COMPARISON]))
    return COMPARED_DATA + pictures(*COMPARED_FIGURES) if asked or comparison_is_current() else []
