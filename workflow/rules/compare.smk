# Any index against the baselines, under one protocol. A job is a batch of networks.

from localpath.experiments.catalogue import COMPARISON_RESULTS

COMPARISON_TABLES = table_files("compare/tables", COMPARISON.metrics)
COMPARISON_TABLES += table_files(
    "compare/tables", expand("{name}_summary", name=COMPARISON.metrics)
)
COMPARISON_FIGURES = FIGURES.of_target("compare")
COMPARISON_FILES = COMPARISON.data_files + COMPARISON_TABLES
COMPARISON_FILES += STUDY.figure_files(*COMPARISON_FIGURES)


rule export_splits:
    """Write a dataset's splits as CSV files, for outside methods."""
    input:
        network="<study_results>/datasets/{dataset}/network.npz",
        origin="<study_results>/datasets/{dataset}/origin.json",
        rerun=RERUN.if_stale("export_splits"),
    output:
        # With `update`, Snakemake does not empty the folder, where the user may keep files too.
        update(directory("<study_results>/splits/{dataset,[^/]+}")),
    log:
        "<study_logs>/export_splits/{dataset}.log",
    resources:
        mem_mb=network_memory(STUDY),
        runtime=LONG_MINUTES,
    params:
        dataset=STUDY.of_dataset("name"),
        protocol=STUDY.of_dataset("protocol"),
        code=script_version("export_splits"),
    script:
        "../../scripts/export_splits.py"


rule compare_batch:
    """Measure every metric of some indices, on every split of some networks."""
    input:
        COMPARISON.batch_inputs,
    output:
        "<study_results>/compare/runs/{batch,b[01]*}/{indices,[^/]+}.json",
    log:
        "<study_logs>/compare_batch/{batch}/{indices}.log",
    priority: COMPARISON.batch_priority
    threads: COMPARISON.batch_threads
    resources:
        mem_mb=COMPARISON.batch_memory,
        runtime=LONG_MINUTES,
    params:
        cases=COMPARISON.batch_cases,
        comparison=COMPARISON.comparison(COMPARISON.metrics),
        distances=COMPARISON.batch_distance_options,
        kept_folder=COMPARISON.kept_folder,
        budget=STUDY.budget,
        code=script_version("compare_batch"),
    script:
        "../../scripts/compare_batch.py"


rule gather_comparison:
    """Join the results of `compare`, and test the indices against each other."""
    input:
        batches=COMPARISON.batch_results,
        rerun=RERUN.if_stale("gather_comparison"),
    output:
        data=[
            in_report(STUDY.result(name), "Comparison", caption)
            for name, caption in COMPARISON_RESULTS.items()
        ],
    log:
        "<study_logs>/gather_comparison.log",
    resources:
        mem_mb=COMPARISON.gather_memory,
        runtime=SHORT_MINUTES,
    params:
        cases=COMPARISON.outlines,
        labels=COMPARISON.labels,
        reference=STUDY.config["compare"]["reference"],
        code=script_version("gather_comparison"),
    script:
        "../../scripts/gather_comparison.py"


rule tabulate_comparison:
    """Write two tables for each metric of `compare`."""
    input:
        COMPARISON.data_files,
        rerun=RERUN.if_stale("tabulate_comparison"),
    output:
        tables=COMPARISON_TABLES,
    log:
        "<study_logs>/tabulate_comparison.log",
    resources:
        **SMALL_JOB,
    params:
        metrics=COMPARISON.metrics,
        dataset_labels=STUDY.dataset_labels,
        code=script_version("tabulate_comparison"),
    script:
        "../../scripts/tabulate_comparison.py"


use rule fig1 as show_comparison with:
    """Draw the figures of `compare`."""
    input:
        FIGURES.results(*COMPARISON_FIGURES),
        rerun=RERUN.if_stale("show_comparison"),
    output:
        FIGURES.outputs(*COMPARISON_FIGURES),
    log:
        "<study_logs>/show_comparison.log",
    params:
        drawings=FIGURES.drawings(*COMPARISON_FIGURES),
