# The indices of `compare` with more links hidden, and with spurious links added.

ROBUSTNESS_FIGURES = FIGURES.of_target("robustness")
ROBUSTNESS_TABLES = table_files("tables", ["robustness_probe_fraction", "robustness_spurious"])
ROBUSTNESS_RESULTS = [STUDY.result("robustness.csv")]
ROBUSTNESS_FILES = ROBUSTNESS_RESULTS + ROBUSTNESS_TABLES + STUDY.figure_files(*ROBUSTNESS_FIGURES)


rule sweep_robustness:
    """Both sweeps of some indices on a dataset. It keeps each point, so a new one costs no more."""
    input:
        network="<study_results>/datasets/{dataset}/network.npz",
        origin="<study_results>/datasets/{dataset}/origin.json",
        rerun=RERUN.if_stale("sweep_robustness"),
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
        user_code=COMPARISON.user_code,
        kept_folder=COMPARISON.kept_points,
        code=script_version("sweep_robustness"),
    script:
        "../../scripts/sweep_robustness.py"


rule gather_robustness:
    """The tidy table."""
    input:
        parts=COMPARISON.robustness_results,
        rerun=RERUN.if_stale("gather_robustness"),
    output:
        report("<study_results>/robustness.csv", category="Data"),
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
    """A table for each sweep."""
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
        code=script_version("tabulate_robustness"),
    script:
        "../../scripts/tabulate_robustness.py"


use rule draw_accuracy as draw_robustness with:
    input:
        FIGURES.results(*ROBUSTNESS_FIGURES),
        rerun=RERUN.if_stale("draw_robustness"),
    output:
        drawing_outputs(*ROBUSTNESS_FIGURES),
    log:
        "<study_logs>/draw_robustness.log",
    params:
        drawings=FIGURES.drawings(*ROBUSTNESS_FIGURES, labels=COMPARISON.labels),
