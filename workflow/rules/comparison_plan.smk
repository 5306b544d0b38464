# What `compare` runs and writes, and whether the stored comparison is that of this config.

import functools
import hashlib

from localpath.indices.outside import score_files
from localpath.indices.registry import user_file
from localpath.pipeline.batches import batched, cases_of
from localpath.pipeline.config import compared_indices
from localpath.pipeline.jobs import errors_in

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
COMPARISON = COMPARED_DATA + COMPARED_TABLES + figure_files(*COMPARED_FIGURES)
RECIPE_FILE = result("compare/runs/recipe.txt")


@functools.cache
def cases():
    """Only a run that needs the comparison looks into the collections."""
    try:
        return cases_of([*DATASETS.values(), *COLLECTIONS], MISSING, CONFIG["compare"]["rewired"])
    except LocalpathError as error:
        RUN.failed = True
        stop(error)


@functools.cache
def batches():
    """A network's group changes none of its results, so its job is not told."""
    return batched([case | {"group": ""} for case in cases() if not case.get("missing")])


def outline(case):
    flags = {key: case.get(key, False) for key in ("missing", "rewired")}
    return flags | {
        "name": case["name"],
        "group": case["group"],
        "probe_fraction": case["protocol"]["probe_fraction"],
    }


def own_version(spec):
    """Changes with the user's own Python file, and with the files beside it that it imports."""
    path = user_file(spec)
    return code_version(path, path.parent) if path else ""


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
    return [*map(own_version, specs), *map(fingerprint, scored)]


def batch_inputs(wildcards):
    """Its downloads, and the mark that runs it again if it is gone or a dataset in it failed."""
    own, name = batches()[wildcards.batch], f"{wildcards.batch}/{wildcards.indices}"
    again = errors_in(Path(log(f"compare_batch/{name}"))) or any(
        slug(case["name"]) in REPLACED for case in own
    )
    downloads = {path for case in own for path in case.get("downloads", ())}
    return [*sorted(downloads), *due_once(f"compare/runs/{name}.json", bool(again))]


@functools.cache
def due_once(name, now):
    if IN_CHARGE:
        renew(result(name), now)
    return [mark(result(name))] * STANDALONE


def batch_bytes(wildcards, input):
    """The size of its largest file."""
    own = batches()[wildcards.batch]
    sizes = [case["bytes"] for case in own if not case.get("downloads")]
    return max(
        sizes + [Path(path).stat().st_size for path in input if Path(path).is_file()], default=0
    )


def batch_memory(wildcards, input, attempt):
    """Reading takes some 30 times a file's size, and Katz's core up to the whole budget."""
    size = batch_bytes(wildcards, input)
    return attempt * int(BASE_MB + 30 * size / 1e6 + min(size / 200, CONFIG["max_memory_mb"]))


@functools.cache
def recipe():
    """A digest of all that decides the comparison's numbers."""
    states = [own_state(batch, indices) for batch in batches() for indices in INDEX_SETS]
    scripts = [code(name) for name in ("compare_batch", "gather_comparison")]
    parts = [cases(), COMPARED, states, CONFIG["compare"], BUDGET, DISTANCES, scripts]
    return hashlib.sha256(repr(parts).encode()).hexdigest()


STORED_RECIPE = Path(RECIPE_FILE).read_text() if Path(RECIPE_FILE).is_file() else None


def shown_comparison(wildcards):
    """The report shows a comparison that is asked for or is up to date, and starts no other."""
    targets = {Path(target) for target in workflow.dag_settings.targets}
    asked = not DATASETS or targets & set(map(Path, [rules.compare.rule.name, *COMPARISON]))
    wanted = asked or (STORED_RECIPE and STORED_RECIPE == recipe())
    return COMPARED_DATA + pictures(*COMPARED_FIGURES) if wanted else []
