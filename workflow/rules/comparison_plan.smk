# What `compare` runs and writes, and whether the stored comparison is that of this config.

import hashlib

from localpath.indices.registry import user_file
from localpath.pipeline.compared import score_files
from localpath.pipeline.config import compared_indices

COMPARED = {slug(name): {"name": name} | entry for name, entry in compared_indices(CONFIG).items()}
METRICS = CONFIG["compare"]["metrics"]
COMPARED_DATA = [result(f"compare/{name}.csv") for name in ("scores", "summary", "tests", "timing")]
COMPARED_TABLES = table_files("compare/tables", METRICS)
COMPARED_FIGURES = ["compare_ranks", "compare_time"]
COMPARISON = COMPARED_DATA + COMPARED_TABLES + figure_files(*COMPARED_FIGURES)
RECIPE_FILE = result("compare/runs/recipe.txt")


def own_version(spec):
    """Changes with the user's own Python file, and with the files beside it that it imports."""
    path = user_file(spec)
    return code_version(path, path.parent) if path else ""


def compared_index(dataset, index):
    """An index's entry, with the state of the user's code or of the files of outside scores."""
    spec = COMPARED[index]["spec"].replace("{dataset}", dataset)
    scored = score_files(spec, DATASETS[dataset].setting("realisations"))
    state = [own_version(spec), *map(fingerprint, scored)]
    return COMPARED[index] | {"spec": spec, "state": state}


def each_run(name):
    folders = each_dataset("compare/runs/{dataset}")
    return [f"{folder}/{index}/{name}.csv" for folder in folders for index in COMPARED]


def comparison_recipe():
    """A digest of all that decides the comparison's numbers."""
    datasets = [
        [
            d.source,
            d.entry.get("url"),
            d.protocol,
            d.name in MISSING,
            *(compared_index(key, index) for index in COMPARED),
        ]
        for key, d in DATASETS.items()
    ]
    scripts = [code(name) for name in ("giant_component", "compare_index", "gather_comparison")]
    return hashlib.sha256(repr([datasets, CONFIG["compare"], BUDGET, scripts]).encode()).hexdigest()


RECIPE = comparison_recipe()
STORED_RECIPE = Path(RECIPE_FILE).read_text() if Path(RECIPE_FILE).is_file() else None


def shown_comparison(wildcards):
    """The report shows a comparison that is asked for or is up to date, and starts no other."""
    targets = {Path(target) for target in workflow.dag_settings.targets}
    asked = targets & set(map(Path, [rules.compare.rule.name, *COMPARISON]))
    return COMPARED_DATA + pictures(*COMPARED_FIGURES) if asked or STORED_RECIPE == RECIPE else []
