# The paper's figures and tables. They read result files, and run no experiment.

FIGURES = in_part("model", ["fig1_noise", "fig2_density"])
FIGURES += in_part("timing", ["fig3_traversal", "fig4_time_size", "fig5_time_degree"])
ACCURACY_TABLES = table_files(
    "tables", ["table1_topology", "table2_accuracy", "table4_higher_order"]
)
TIME_TABLE = table_files("tables", ["table3_time"])
TABLES = in_part("networks", ACCURACY_TABLES) + in_part("timing", TIME_TABLE)


rule draw_accuracy:
    """Figs. 1 and 2."""
    input:
        results("model_accuracy.csv"),
        due=due("pictures/fig1_noise.png"),
    output:
        drawn("fig1_noise", "fig2_density"),
    log:
        log("draw_accuracy"),
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        points={axis: model_points(axis) for axis in ("noise", "degree")},
        style=STYLE,
        code=code("draw_accuracy"),
    script:
        "../../scripts/draw_accuracy.py"


rule draw_traversal:
    """Fig. 3."""
    input:
        results("traversal.json"),
        due=due("pictures/fig3_traversal.png"),
    output:
        drawn("fig3_traversal"),
    log:
        log("draw_traversal"),
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        style=STYLE,
        code=code("draw_traversal"),
    script:
        "../../scripts/draw_traversal.py"


rule draw_timing:
    """Figs. 4 and 5."""
    input:
        results("timing_nodes.csv", "timing_degree.csv"),
        due=due("pictures/fig4_time_size.png"),
    output:
        drawn("fig4_time_size", "fig5_time_degree"),
    log:
        log("draw_timing"),
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        style=STYLE,
        code=code("draw_timing"),
    script:
        "../../scripts/draw_timing.py"


rule draw_agreement:
    """Our AUCs against the paper's."""
    input:
        results("claims.csv", "realisations.csv"),
        due=due("pictures/agreement.png"),
    output:
        drawn("agreement"),
    log:
        log("draw_agreement"),
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        style=STYLE,
        code=code("draw_agreement"),
    script:
        "../../scripts/draw_agreement.py"


rule draw_parameters:
    """The AUC against each parameter, and under each control."""
    input:
        results("sweeps.csv", "accuracy.csv", "controls.csv"),
        due=due("pictures/parameters.png"),
    output:
        drawn("parameters", "controls"),
    log:
        log("draw_parameters"),
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        style=STYLE,
        code=code("draw_parameters"),
    script:
        "../../scripts/draw_parameters.py"


rule draw_weighting:
    """The AUC against the power of the weights and the half-life."""
    input:
        results("sweeps.csv"),
        due=due("pictures/weighting.png"),
    output:
        drawn("weighting"),
    log:
        log("draw_weighting"),
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        style=STYLE,
        code=code("draw_weighting"),
    script:
        "../../scripts/draw_weighting.py"


rule accuracy_tables:
    """Tables I, II and IV."""
    input:
        results("topology.csv", "accuracy.csv"),
    output:
        [report(path, category="Tables") for path in ACCURACY_TABLES],
    log:
        log("accuracy_tables"),
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        code=code("write_tables"),
    script:
        "../../scripts/write_tables.py"


rule time_table:
    """Table III."""
    input:
        result("timing.csv"),
    output:
        [report(path, category="Tables") for path in TIME_TABLE],
    log:
        log("time_table"),
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        code=code("write_tables"),
    script:
        "../../scripts/write_tables.py"
