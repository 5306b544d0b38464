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
    resources:
        mem_mb=network_memory(),
        runtime=LONG_MINUTES,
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
    threads: batch_threads
    resources:
        mem_mb=batch_memory,
        runtime=LONG_MINUTES,
    params:
        cases=lambda wildcards: batches()[wildcards.batch],
        indices=lambda wildcards: INDEX_SETS[wildcards.indices],
        state=lambda wildcards: user_state(wildcards.batch, wildcards.indices),
        distances=lambda wildcards: DISTANCES if wildcards.indices == BASELINES else None,
        metrics=METRICS,
        tune=CONFIG["compare"]["tune"],
        budget=BUDGET,
        code=code("compare_batch"),
    script:
        "../../scripts/compare_batch.py"


rule gather_comparison:
    """The tidy tables, their means and the tests."""
    input:
        batches=batch_results,
        rerun=rerun_if_needed("compare/scores.csv"),
    output:
        data=[report(path, category="Comparison") for path in COMPARED_DATA],
    log:
        log("gather_comparison"),
    resources:
        mem_mb=lambda wildcards, attempt: attempt * (BASE_MB + 2 * len(cases())),
        runtime=SHORT_MINUTES,
    params:
        cases=lambda wildcards: [outline(case) for case in cases()],
        indices=list(COMPARED),
        reference=lambda wildcards: CONFIG["compare"]["reference"],
        code=code("gather_comparison"),
    script:
        "../../scripts/gather_comparison.py"


rule tabulate_comparison:
    """Two tables for each metric."""
    input:
        COMPARED_DATA,
        rerun=rerun_if_needed(f"compare/tables/{METRICS[0]}.md"),
    output:
        tables=COMPARED_TABLES,
    log:
        log("tabulate_comparison"),
    resources:
        **SMALL_JOB,
    params:
        metrics=METRICS,
        code=code("tabulate_comparison"),
    script:
        "../../scripts/tabulate_comparison.py"


# The plots.
use rule draw_accuracy as show_comparison with:
    input:
        COMPARED_DATA,
        rerun=rerun_if_needed("pictures/compare_ranks.png"),
    output:
        drawing_outputs(*COMPARED_FIGURES),
    log:
        log("show_comparison"),
    params:
        drawings=COMPARED_FIGURES,
