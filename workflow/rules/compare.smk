# Any index against the baselines, under one protocol. A job is a batch of networks.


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


rule compare_batch:
    """Every metric of some indices, on every split of some networks."""
    input:
        batch_inputs,
    output:
        result("compare/runs/{batch}/{indices}.json"),
    log:
        log("compare_batch/{batch}/{indices}"),
    priority: batch_priority
    threads: lambda wildcards, input: 8 if batch_bytes(wildcards, input) > 500_000 else 1
    resources:
        mem_mb=batch_memory,
        runtime=LONG,
    params:
        cases=lambda w: batches()[w.batch],
        indices=lambda w: INDEX_SETS[w.indices],
        state=lambda w: own_state(w.batch, w.indices),
        distances=lambda w: DISTANCES if w.indices == BASELINES else None,
        metrics=METRICS,
        tune=CONFIG["compare"]["tune"],
        budget=BUDGET,
        code=code("compare_batch"),
    script:
        "../../scripts/compare_batch.py"


rule gather_comparison:
    """The tidy tables, their means and the tests."""
    input:
        batches=lambda w: [
            result(f"compare/runs/{batch}/{own}.json") for batch in batches() for own in INDEX_SETS
        ],
        due=due("compare/scores.csv"),
    output:
        data=[report(path, category="Comparison") for path in COMPARED_DATA],
    log:
        log("gather_comparison"),
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: attempt * (BASE_MB + 2 * len(cases())),
        runtime=SHORT,
    params:
        cases=lambda w: [*map(outline, cases())],
        indices=[own["name"] for own in COMPARED],
        reference=lambda w: CONFIG["compare"]["reference"],
        code=code("gather_comparison"),
    script:
        "../../scripts/gather_comparison.py"


rule tabulate_comparison:
    """Two tables for each metric."""
    input:
        COMPARED_DATA,
        due=due(f"compare/tables/{METRICS[0]}.md"),
    output:
        tables=COMPARED_TABLES,
    log:
        log("tabulate_comparison"),
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        metrics=METRICS,
        code=code("tabulate_comparison"),
    script:
        "../../scripts/tabulate_comparison.py"


rule show_comparison:
    """The plots."""
    input:
        COMPARED_DATA,
        due=due("pictures/compare_ranks.png"),
    output:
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
