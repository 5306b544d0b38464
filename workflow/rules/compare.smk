# Any index against the baselines, under one protocol. A job is one index on one dataset.

from localpath.indices.registry import user_file
from localpath.pipeline.config import compared_indices
from localpath.pipeline.experiments import score_files

COMPARED = {slug(name): {"name": name} | entry for name, entry in compared_indices(config).items()}
METRICS = config["compare"]["metrics"]
COMPARED_DATA = expand("results/compare/{name}.csv", name=["scores", "summary", "tests", "timing"])
COMPARED_TABLES = expand(
    "results/compare/tables/{metric}.{kind}", metric=METRICS, kind=["csv", "md", "tex"]
)
COMPARED_FIGURES = expand(
    "figures/compare_{name}.{kind}", name=["ranks", "time"], kind=["pdf", "png"]
)
COMPARISON = COMPARED_DATA + COMPARED_TABLES + COMPARED_FIGURES


def compared_spec(wildcards):
    return COMPARED[wildcards.index]["spec"].replace("{dataset}", wildcards.dataset)


def index_files(wildcards):
    """The user's own Python file, or the score files that an outside method has written."""
    spec = compared_spec(wildcards)
    if path := user_file(spec):
        return [str(path)]
    return score_files(spec, DATASETS[wildcards.dataset].setting("realisations"))


def each_run(name):
    folders = each_dataset("results/compare/runs/{dataset}")
    return [f"{folder}/{index}/{name}.csv" for folder in folders for index in COMPARED]


rule export_splits:
    """A dataset's splits as CSV files, for outside methods."""
    input:
        network="results/datasets/{dataset}/network.npz",
        origin="results/datasets/{dataset}/origin.json",
        splits="results/datasets/{dataset}/splits.npz",
    output:
        directory("results/splits/{dataset}"),
    log:
        "logs/export_splits/{dataset}.log",
    threads: 1
    resources:
        mem_mb=network_memory(),
        runtime=LONG,
    params:
        dataset=of_dataset("name"),
    script:
        "../../scripts/export_splits.py"


rule compare_index:
    """Every metric of one index, on every split of one dataset."""
    input:
        network="results/datasets/{dataset}/network.npz",
        origin="results/datasets/{dataset}/origin.json",
        splits="results/datasets/{dataset}/splits.npz",
        own=index_files,
    output:
        scores="results/compare/runs/{dataset}/{index}/scores.csv",
        timing="results/compare/runs/{dataset}/{index}/timing.csv",
    log:
        "logs/compare_index/{dataset}/{index}.log",
    threads: network_threads
    resources:
        mem_mb=network_memory(bytes_a_pair=16),
        runtime=LONG,
    params:
        dataset=of_dataset("name"),
        spec=compared_spec,
        name=lambda w: COMPARED[w.index]["name"],
        grid=lambda w: COMPARED[w.index]["grid"],
        metrics=METRICS,
        tune=config["compare"]["tune"],
        budget=BUDGET,
    script:
        "../../scripts/compare_index.py"


rule gather_comparison:
    """The tidy table, its means and the paired tests."""
    input:
        scores=each_run("scores"),
        timing=each_run("timing"),
    output:
        [report(path, category="Comparison") for path in COMPARED_DATA],
    log:
        "logs/gather_comparison.log",
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        cases=[
            key | {"index": entry["name"]} for key in DATASET_KEYS for entry in COMPARED.values()
        ],
        missing=MISSING_NAMES,
        reference=config["compare"]["reference"],
        probe_fractions={d.name: d.setting("probe_fraction") for d in DATASETS.values()},
    script:
        "../../scripts/gather_comparison.py"


rule show_comparison:
    """A table for each metric, and the two plots."""
    input:
        COMPARED_DATA,
    output:
        tables=COMPARED_TABLES,
        figures=[report(path, category="Comparison") for path in COMPARED_FIGURES],
    log:
        "logs/show_comparison.log",
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        metrics=METRICS,
    script:
        "../../scripts/show_comparison.py"
