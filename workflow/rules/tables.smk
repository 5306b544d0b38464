# The paper's tables, each as CSV, Markdown and LaTeX. They read result files too.

ACCURACY_TABLES = table_files(
    "tables", ["table1_topology", "table2_accuracy", "table4_higher_order"]
)
ACCURACY_RESULTS = [STUDY.result(f"{name}.csv") for name in ("accuracy", "realisations", "sweeps")]
TIME_TABLE = table_files("tables", ["table3_time"])
PAPER_TABLES = STUDY.in_part("networks", ACCURACY_TABLES) + STUDY.in_part("timing", TIME_TABLE)


rule table1:
    """Write Table I: the size and shape of each network."""
    input:
        "<study_results>/topology.csv",
        rerun=RERUN.if_stale("table1"),
    output:
        table_outputs("table1_topology", "Table I: the size and shape of each network."),
    log:
        "<study_logs>/table1.log",
    resources:
        **SMALL_JOB,
    params:
        dataset_labels=STUDY.dataset_labels,
        code=script_version("write_table"),
    script:
        "../../scripts/write_table.py"


use rule table1 as table2 with:
    """Write Table II: the AUC of CN, LP and Katz on each network."""
    input:
        ACCURACY_RESULTS,
        rerun=RERUN.if_stale("table2"),
    output:
        table_outputs("table2_accuracy", "Table II: the AUC of CN, LP and Katz on each network."),
    log:
        "<study_logs>/table2.log",


use rule table1 as table3 with:
    """Write Table III: the time of CN, LP and Katz on each network."""
    input:
        "<study_results>/timing.csv",
        rerun=RERUN.if_stale("table3"),
    output:
        table_outputs("table3_time", "Table III: the time of CN, LP and Katz on each network."),
    log:
        "<study_logs>/table3.log",


use rule table1 as table4 with:
    """Write Table IV: what walks of four steps add to LP."""
    input:
        "<study_results>/topology.csv",
        ACCURACY_RESULTS,
        rerun=RERUN.if_stale("table4"),
    output:
        table_outputs("table4_higher_order", "Table IV: what walks of four steps add to LP."),
    log:
        "<study_logs>/table4.log",
