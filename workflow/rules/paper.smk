# The paper's figures and tables. They read result files, and run no experiment.

PAPER_FIGURES = FIGURES.of_section("paper")
ACCURACY_TABLES = table_files(
    "tables", ["table1_topology", "table2_accuracy", "table4_higher_order"]
)
TIME_TABLE = table_files("tables", ["table3_time"])
PAPER_TABLES = STUDY.in_part("networks", ACCURACY_TABLES) + STUDY.in_part("timing", TIME_TABLE)


rule draw_accuracy:
    """Draw figures from the result files. This rule draws Figs. 1 and 2, and the next inherit it."""
    input:
        FIGURES.results("fig1_noise", "fig2_density"),
        rerun=RERUN.if_stale("draw_accuracy"),
    output:
        drawing_outputs("fig1_noise", "fig2_density"),
    log:
        "<study_logs>/draw_accuracy.log",
    resources:
        **SMALL_JOB,
    params:
        drawings=FIGURES.drawings("fig1_noise", points=STUDY.model_points("noise"))
        | FIGURES.drawings("fig2_density", points=STUDY.model_points("degree")),
        style=STUDY.style,
        code=script_version("draw"),
    script:
        "../../scripts/draw.py"


# Fig. 3.
use rule draw_accuracy as draw_traversal with:
    input:
        FIGURES.results("fig3_traversal"),
        rerun=RERUN.if_stale("draw_traversal"),
    output:
        drawing_outputs("fig3_traversal"),
    log:
        "<study_logs>/draw_traversal.log",
    params:
        drawings=FIGURES.drawings("fig3_traversal"),


# Figs. 4 and 5.
use rule draw_accuracy as draw_timing with:
    input:
        FIGURES.results("fig4_time_size", "fig5_time_degree"),
        rerun=RERUN.if_stale("draw_timing"),
    output:
        drawing_outputs("fig4_time_size", "fig5_time_degree"),
    log:
        "<study_logs>/draw_timing.log",
    params:
        drawings=FIGURES.drawings("fig4_time_size", "fig5_time_degree"),


# Our AUCs against the paper's.
use rule draw_accuracy as draw_agreement with:
    input:
        FIGURES.results("agreement"),
        rerun=RERUN.if_stale("draw_agreement"),
    output:
        drawing_outputs("agreement"),
    log:
        "<study_logs>/draw_agreement.log",
    params:
        drawings=FIGURES.drawings("agreement"),


# The AUC against each parameter, under each control, and by distance.
use rule draw_accuracy as draw_parameters with:
    input:
        FIGURES.results("parameters", "controls", "why"),
        rerun=RERUN.if_stale("draw_parameters"),
    output:
        drawing_outputs("parameters", "controls", "why"),
    log:
        "<study_logs>/draw_parameters.log",
    params:
        drawings=FIGURES.drawings("parameters", "controls", "why"),


# The AUC against the power of the weights and the half-life.
use rule draw_accuracy as draw_weighting with:
    input:
        FIGURES.results("weighting"),
        rerun=RERUN.if_stale("draw_weighting"),
    output:
        drawing_outputs("weighting"),
    log:
        "<study_logs>/draw_weighting.log",
    params:
        drawings=FIGURES.drawings("weighting"),


rule accuracy_tables:
    """Tables I, II and IV."""
    input:
        "<study_results>/topology.csv",
        "<study_results>/accuracy.csv",
        rerun=RERUN.if_stale("accuracy_tables"),
    output:
        [report(path, category="Tables") for path in ACCURACY_TABLES],
    log:
        "<study_logs>/accuracy_tables.log",
    resources:
        **SMALL_JOB,
    params:
        code=script_version("write_tables"),
    script:
        "../../scripts/write_tables.py"


# Table III.
use rule accuracy_tables as time_table with:
    input:
        "<study_results>/timing.csv",
        rerun=RERUN.if_stale("time_table"),
    output:
        [report(path, category="Tables") for path in TIME_TABLE],
    log:
        "<study_logs>/time_table.log",
