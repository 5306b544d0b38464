# The verdict on each claim, the report, and the snapshot in the docs.

from localpath.paper.published import published
from localpath.pipeline.locations import fingerprint
from localpath.pipeline.points import Point

REPORT = ["results/claims.csv", "results/report.html"]
PAPER_DATASETS = [d for d in published()["datasets"] if d in DATASETS and d not in MISSING_NAMES]
TIE_POINT = Point(published()["model"]["nodes"], published()["model"]["degree"], 0.0).name
SUMMARIES = expand(
    "results/{name}.csv",
    name=["topology", "accuracy", "realisations", "sweeps", "timing"]
    + ["model_accuracy", "model_realisations", "model_sweeps", "timing_nodes", "timing_degree"],
)
PICTURES = expand("figures/{name}.png", name=FIGURE_INPUTS)
# The report shows a comparison that exists, and never causes one to run.
COMPARING = "compare" in workflow.dag_settings.targets if workflow.dag_settings else False


rule ties:
    """Count the ties of CN, and the rankings of LP at small ε, as the paper's text does."""
    input:
        networks=expand("results/datasets/{name}/network.npz", name=PAPER_DATASETS),
        model=[f"results/model/{TIE_POINT}/networks.npy"] if TIE_POINT in POINTS else [],
    output:
        "results/ties.json",
    log:
        "logs/ties.log",
    threads: 1
    resources:
        mem_mb=2 * BASE_MB,
        runtime=SHORT,
    params:
        names=PAPER_DATASETS,
        seed=config["seed"],
    script:
        "../../scripts/ties.py"


rule claims:
    """Judge every claim of the paper."""
    input:
        SUMMARIES,
        "results/ties.json",
    output:
        report("results/claims.csv", category="Verdicts"),
    log:
        "logs/claims.log",
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        model=config["model"],
        protocols={d.name: d.protocol for d in DATASETS.values()},
    script:
        "../../scripts/claims.py"


rule write_report:
    """The report, as one page."""
    input:
        SUMMARIES,
        PICTURES,
        "results/claims.csv",
        COMPARISON if COMPARING else [],
    output:
        report("results/report.html", category="Verdicts"),
    log:
        "logs/write_report.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        config=settings,
        comparison=[fingerprint(path) for path in COMPARED_DATA if Path(path).exists()],
    script:
        "../../scripts/write_report.py"


rule snapshot:
    """Refresh the page of results in the docs."""
    input:
        SUMMARIES,
        PICTURES,
        "results/claims.csv",
    output:
        page="docs/results.md",
        pictures=expand("docs/figures/{name}.png", name=FIGURE_INPUTS),
    log:
        "logs/snapshot.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        seed=config["seed"],
    script:
        "../../scripts/snapshot.py"
