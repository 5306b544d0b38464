# The paper's figures and tables. They read result files, and run no experiment.

FIGURE_INPUTS = {
    "fig1_noise": ["model_accuracy.csv"],
    "fig2_density": ["model_accuracy.csv"],
    "fig3_traversal": ["traversal.json"],
    "fig4_time_size": ["timing_nodes.csv"],
    "fig5_time_degree": ["timing_degree.csv"],
    "agreement": ["claims.csv", "realisations.csv"],
    "parameters": ["sweeps.csv", "accuracy.csv"],
}
FIGURE_AXES = {"fig1_noise": "noise", "fig2_density": "degree"}
TABLE_INPUTS = {
    "table1_topology": ["topology.csv"],
    "table2_accuracy": ["accuracy.csv"],
    "table3_time": ["timing.csv"],
    "table4_higher_order": ["accuracy.csv", "topology.csv"],
}
FIGURES = expand("figures/{name}.{kind}", name=list(FIGURE_INPUTS)[:5], kind=["pdf", "png"])
TABLES = expand("results/tables/{name}.{kind}", name=TABLE_INPUTS, kind=["csv", "md", "tex"])


def figure_points(wildcards):
    axis = FIGURE_AXES.get(wildcards.name)
    return [list(point) for point in points(config["model"], axis)] if axis else []


rule traversal:
    """Run the traversal that Fig. 3 shows."""
    output:
        "results/traversal.json",
    log:
        "logs/traversal.log",
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    script:
        "../../scripts/traversal.py"


rule figure:
    """Draw one figure."""
    input:
        lambda w: [f"results/{name}" for name in FIGURE_INPUTS[w.name]],
    output:
        "figures/{name}.pdf",
        report("figures/{name}.png", category="Figures", labels={"figure": "{name}"}),
    log:
        "logs/figure/{name}.log",
    wildcard_constraints:
        name="|".join(FIGURE_INPUTS),
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        points=figure_points,
    script:
        "../../scripts/figure.py"


rule table:
    """Lay out one table."""
    input:
        lambda w: [f"results/{name}" for name in TABLE_INPUTS[w.name]],
    output:
        report("results/tables/{name}.csv", category="Tables", labels={"table": "{name}"}),
        "results/tables/{name}.md",
        "results/tables/{name}.tex",
    log:
        "logs/table/{name}.log",
    wildcard_constraints:
        name="|".join(TABLE_INPUTS),
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    script:
        "../../scripts/table.py"
