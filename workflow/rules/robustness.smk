# The indices of `compare` with more links hidden, and with spurious links added.

ROBUSTNESS_FIGURES = FIGURES.of_target("robustness")
ROBUSTNESS_TABLES = table_files("tables", ["robustness_probe_fraction", "robustness_spurious"])
ROBUSTNESS_RESULTS = [STUDY.result("robustness.csv")]
ROBUSTNESS_FILES = ROBUSTNESS_RESULTS + ROBUSTNESS_TABLES + STUDY.figure_files(*ROBUSTNESS_FIGURES)


rule sweep_robustness:
    """Measure some indices on a dataset, with more links hidden and with false links added."""
    input:
        network="<study_results>/datasets/{dataset}/network.npz",
        origin="<study_results>/datasets/{dataset}/origin.json",
        files=COMPARISON.index_files,
        rerun=RERUN.if_stale("sweep_robustness", COMPARISON.index_files),
    output:
        "<study_results>/datasets/{dataset,[^/]+}/robustness/{indices,[^/]+}.csv",
    log:
        "<study_logs>/sweep_robustness/{dataset}/{indices}.log",
    priority: FIRST
    threads: network_threads
    resources:
        mem_mb=network_memory(STUDY, bytes_a_pair=8),
        runtime=LONG_MINUTES,
    params:
        dataset=STUDY.of_dataset("name"),
        protocol=STUDY.of_dataset("protocol"),
        robustness=STUDY.config["robustness"],
        comparison=COMPARISON.comparison([COMPARISON.leading_metric]),
        kept_folder=COMPARISON.kept_points,
        budget=STUDY.budget,
        code=script_version("sweep_robustness"),
    script:
        "../../scripts/sweep_robustness.py"


rule gather_robustness:
    """Join the datasets' curves into robustness.csv."""
    input:
        parts=COMPARISON.robustness_results,
        rerun=RERUN.if_stale("gather_robustness"),
    output:
        in_report(
            "<study_results>/robustness.csv",
            "Data",
            "The accuracy with more links hidden, and with false links added.",
        ),
    log:
        "<study_logs>/gather_robustness.log",
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        protocols=STUDY.protocols,
        missing=list(STUDY.missing),
        robustness=STUDY.config["robustness"],
        indices=list(COMPARISON.indices),
        n_index_sets=len(COMPARISON.index_sets),
        metric=COMPARISON.leading_metric,
        code=script_version("gather_robustness"),
    script:
        "../../scripts/gather_robustness.py"


rule tabulate_robustness:
    """Write a table for each of the two curves of `robustness`."""
    input:
        "<study_results>/robustness.csv",
        rerun=RERUN.if_stale("tabulate_robustness"),
    output:
        ROBUSTNESS_TABLES,
    log:
        "<study_logs>/tabulate_robustness.log",
    resources:
        **SMALL_JOB,
    params:
        labels=COMPARISON.labels,
        dataset_labels=STUDY.dataset_labels,
        code=script_version("tabulate_robustness"),
    script:
        "../../scripts/tabulate_robustness.py"


use rule fig1 as draw_robustness with:
    """Draw the accuracy against the hidden links, and against the false ones."""
    input:
        FIGURES.results(*ROBUSTNESS_FIGURES),
        rerun=RERUN.if_stale("draw_robustness"),
    output:
        FIGURES.outputs(*ROBUSTNESS_FIGURES),
    log:
        "<study_logs>/draw_robustness.log",
    params:
        drawings=FIGURES.drawings(*ROBUSTNESS_FIGURES),
