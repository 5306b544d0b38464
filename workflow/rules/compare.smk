# Any index against the baselines, under one protocol. A job is one index on one dataset.


rule export_splits:
    """A dataset's splits as CSV files, for outside methods."""
    input:
        network=result("datasets/{dataset}/network.npz"),
        origin=result("datasets/{dataset}/origin.json"),
    output:
        directory(result("splits/{dataset}")),
    log:
        log("export_splits/{dataset}"),
    threads: 1
    resources:
        mem_mb=network_memory(),
        runtime=LONG,
    params:
        dataset=of_dataset("name"),
        protocol=of_dataset("protocol"),
        code=code("export_splits"),
    script:
        "../../scripts/export_splits.py"


rule compare_index:
    """Every metric of one index, on every split of one dataset."""
    input:
        network=result("datasets/{dataset}/network.npz"),
        origin=result("datasets/{dataset}/origin.json"),
        due=due("compare/runs/{dataset}/{index}/scores.csv", index=COMPARED),
    output:
        scores=result("compare/runs/{dataset}/{index}/scores.csv"),
        timing=result("compare/runs/{dataset}/{index}/timing.csv"),
    log:
        log("compare_index/{dataset}/{index}"),
    threads: network_threads
    resources:
        mem_mb=network_memory(bytes_a_pair=16),
        runtime=LONG,
    params:
        dataset=of_dataset("name"),
        protocol=of_dataset("protocol"),
        index=lambda w: compared_index(w.dataset, w.index),
        metrics=METRICS,
        tune=CONFIG["compare"]["tune"],
        budget=BUDGET,
        code=code("compare_index"),
    script:
        "../../scripts/compare_index.py"


rule gather_comparison:
    """The tidy table, its means and the paired tests."""
    input:
        scores=each_run("scores"),
        timing=each_run("timing"),
        due=due("compare/scores.csv"),
    output:
        data=[report(path, category="Comparison") for path in COMPARED_DATA],
        recipe=RECIPE_FILE,
    log:
        log("gather_comparison"),
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        cases=[
            key | {"index": entry["name"]} for key in DATASET_KEYS for entry in COMPARED.values()
        ],
        missing=lambda w: list(MISSING),
        reference=lambda w: CONFIG["compare"]["reference"],
        probe_fractions={d.name: d.setting("probe_fraction") for d in DATASETS.values()},
        recipe=RECIPE,
        code=code("gather_comparison"),
    script:
        "../../scripts/gather_comparison.py"


rule show_comparison:
    """A table for each metric, and the plots."""
    input:
        COMPARED_DATA,
        due=due("pictures/compare_ranks.png"),
    output:
        tables=COMPARED_TABLES,
        figures=drawn(*COMPARED_FIGURES),
    log:
        log("show_comparison"),
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        metrics=METRICS,
        style=STYLE,
        code=code("show_comparison"),
    script:
        "../../scripts/show_comparison.py"
