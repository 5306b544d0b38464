# The paper's figures and tables. They read result files, and run no experiment.

FIGURES = in_part("model", ["fig1_noise", "fig2_density"])
FIGURES += in_part("timing", ["fig3_traversal", "fig4_time_size", "fig5_time_degree"])
ACCURACY_TABLES = table_files(
    "tables", ["table1_topology", "table2_accuracy", "table4_higher_order"]
)
TIME_TABLE = table_files("tables", ["table3_time"])
TABLES = in_part("networks", ACCURACY_TABLES) + in_part("timing", TIME_TABLE)


rule draw_accuracy:
    """Draw figures from the result files. This rule draws Figs. 1 and 2, and the next inherit it."""
    input:
        results("model_accuracy.csv"),
        rerun=rerun_if_needed("pictures/fig1_noise.png"),
    output:
        drawing_outputs("fig1_noise", "fig2_density"),
    log:
        log("draw_accuracy"),
    resources:
        **SMALL_JOB,
    params:
        drawings={
            "fig1_noise": drawing(
                "localpath.paper.figures:accuracy_figure",
                axis="noise",
                points=model_points("noise"),
            ),
            "fig2_density": drawing(
                "localpath.paper.figures:accuracy_figure",
                axis="degree",
                points=model_points("degree"),
            ),
        },
        style=STYLE,
        code=code("draw"),
    script:
        "../../scripts/draw.py"


# Fig. 3.
use rule draw_accuracy as draw_traversal with:
    input:
        results("traversal.json"),
        rerun=rerun_if_needed("pictures/fig3_traversal.png"),
    output:
        drawing_outputs("fig3_traversal"),
    log:
        log("draw_traversal"),
    params:
        drawings={"fig3_traversal": drawing("localpath.paper.traversal_figure:traversal_figure")},


# Figs. 4 and 5.
use rule draw_accuracy as draw_timing with:
    input:
        results("timing_nodes.csv", "timing_degree.csv"),
        rerun=rerun_if_needed("pictures/fig4_time_size.png"),
    output:
        drawing_outputs("fig4_time_size", "fig5_time_degree"),
    log:
        log("draw_timing"),
    params:
        drawings={
            "fig4_time_size": drawing("localpath.paper.figures:time_figure", axis="nodes"),
            "fig5_time_degree": drawing("localpath.paper.figures:time_figure", axis="degree"),
        },


# Our AUCs against the paper's.
use rule draw_accuracy as draw_agreement with:
    input:
        results("claims.csv", "realisations.csv"),
        rerun=rerun_if_needed("pictures/agreement.png"),
    output:
        drawing_outputs("agreement"),
    log:
        log("draw_agreement"),
    params:
        drawings={"agreement": drawing("localpath.paper.agreement:agreement_figure")},


# The AUC against each parameter, and under each control.
use rule draw_accuracy as draw_parameters with:
    input:
        results("sweeps.csv", "accuracy.csv", "controls.csv"),
        rerun=rerun_if_needed("pictures/parameters.png"),
    output:
        drawing_outputs("parameters", "controls"),
    log:
        log("draw_parameters"),
    params:
        drawings={
            "parameters": drawing("localpath.reporting.parameter_plots:parameters_figure"),
            "controls": drawing("localpath.reporting.control_plots:controls_figure"),
        },


# The AUC against the power of the weights and the half-life.
use rule draw_accuracy as draw_weighting with:
    input:
        results("sweeps.csv"),
        rerun=rerun_if_needed("pictures/weighting.png"),
    output:
        drawing_outputs("weighting"),
    log:
        log("draw_weighting"),
    params:
        drawings={
            "weighting": drawing("localpath.reporting.weighting_plots:paper_weighting_figure")
        },


rule accuracy_tables:
    """Tables I, II and IV."""
    input:
        results("topology.csv", "accuracy.csv"),
    output:
        [report(path, category="Tables") for path in ACCURACY_TABLES],
    log:
        log("accuracy_tables"),
    resources:
        **SMALL_JOB,
    params:
        code=code("write_tables"),
    script:
        "../../scripts/write_tables.py"


# Table III.
use rule accuracy_tables as time_table with:
    input:
        result("timing.csv"),
    output:
        [report(path, category="Tables") for path in TIME_TABLE],
    log:
        log("time_table"),
