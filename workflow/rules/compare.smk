# Any index against the baselines, under one protocol. A job is a batch of networks.

COMPARISON_TABLES = table_files("compare/tables", COMPARISON.metrics)
COMPARISON_TABLES += table_files(
    "compare/tables", expand("{name}_summary", name=COMPARISON.metrics)
)
COMPARISON_FIGURES = FIGURES.of_target("compare")
COMPARISON_FILES = COMPARISON.data_files + COMPARISON_TABLES
COMPARISON_FILES += STUDY.figure_files(*COMPARISON_FIGURES)


rule export_splits:
    """A dataset's splits as CSV files, for outside methods."""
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
    """Every metric of some indices, on every split of some networks."""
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
        user_files=COMPARISON.user_files,
        distances=COMPARISON.batch_distance_options,
        kept_folder=COMPARISON.kept_folder,
        code=script_version("compare_batch"),
    script:
        "../../scripts/compare_batch.py"


rule gather_comparison:
    """The tidy tables, their means and the tests."""
    input:
        batches=COMPARISON.batch_results,
        rerun=RERUN.if_stale("gather_comparison"),
    output:
        data=[report(path, category="Comparison") for path in COMPARISON.data_files],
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
    """Two tables for each metric."""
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
        code=script_version("tabulate_comparison"),
    script:
        "../../scripts/tabulate_comparison.py"


# The plots.
use rule draw_accuracy as show_comparison with:
    input:
        FIGURES.results(*COMPARISON_FIGURES),
        rerun=RERUN.if_stale("show_comparison"),
    output:
        drawing_outputs(*COMPARISON_FIGURES),
    log:
        "<study_logs>/show_comparison.log",
    params:
        drawings=FIGURES.drawings(
            *COMPARISON_FIGURES, metrics=COMPARISON.metrics, metric=COMPARISON.leading_metric
        ),
