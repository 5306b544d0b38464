# The verdict on each claim, the report, and the snapshot in the docs.

REPORT = results("claims.csv", "conclusions.csv", "report.html")
TIE_POINT = [published()["model"]["nodes"], published()["model"]["degree"], 0]
TIE_POINTS = in_part("model", [point for point in model_points(*AXES) if point == TIE_POINT])
SUMMARIES = [
    *in_part("networks", results("topology.csv", "accuracy.csv", "realisations.csv", "sweeps.csv")),
    *in_part("networks", results("controls.csv", "seeds.csv")),
    *in_part("timing", results("timing_nodes_lp4.csv", "timing_degree_lp4.csv")),
    *in_part("model", results("model_accuracy.csv", "model_realisations.csv", "model_sweeps.csv")),
    *in_part(
        "timing", results("topology.csv", "timing.csv", "timing_nodes.csv", "timing_degree.csv")
    ),
]
#: The figures of the report.
SHOWN = list(FIGURES)
if PAPER_DATASETS:
    SHOWN.append("agreement")
SHOWN += in_part("networks", ["parameters", "controls"])
if any(dataset.sweeps_weights for dataset in DATASETS.values()):
    SHOWN += in_part("networks", ["weighting"])
PROTOCOLS = {
    dataset.name: dataset.protocol | {"plain": dataset.is_as_in_the_paper}
    for dataset in DATASETS.values()
}


rule ties:
    """Count the ties of CN, and the rankings of LP at small ε, as the paper's text does."""
    input:
        networks=[result(f"datasets/{name}/network.npz") for name in PAPER_DATASETS],
        rerun=rerun_if_needed("ties.json"),
    output:
        result("ties.json"),
    log:
        log("ties"),
    resources:
        mem_mb=2 * BASE_MB,
        runtime=SHORT_MINUTES,
    params:
        names=PAPER_DATASETS,
        points=TIE_POINTS,
        model=MODEL,
        code=code("count_ties"),
    script:
        "../../scripts/count_ties.py"


rule claims:
    """Judge every claim of the paper."""
    input:
        SUMMARIES,
        result("ties.json") if PAPER_DATASETS or TIE_POINTS else [],
        rerun=rerun_if_needed("claims.csv"),
    output:
        claims=report(result("claims.csv"), category="Verdicts"),
        conclusions=report(result("conclusions.csv"), category="Verdicts"),
    log:
        log("claims"),
    resources:
        **SMALL_JOB,
    params:
        model=CONFIG["model"],
        protocols=PROTOCOLS,
        code=code("judge_claims"),
    script:
        "../../scripts/judge_claims.py"


rule write_report:
    """The report, as one page."""
    input:
        SUMMARIES,
        pictures(*SHOWN),
        results("claims.csv", "conclusions.csv"),
        shown_comparison,
    output:
        report(result("report.html"), category="Verdicts"),
    log:
        log("write_report"),
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        config=CONFIG,
        outdated=lambda wildcards: Path(COMPARED_DATA[0]).exists()
        and not shown_comparison(wildcards),
        code=code("write_report"),
    script:
        "../../scripts/write_report.py"


rule snapshot:
    """Refresh the page of results in the docs."""
    input:
        SUMMARIES,
        pictures(*SHOWN),
        results("claims.csv", "conclusions.csv"),
    output:
        page="docs/results.md",
        pictures=[f"docs/figures/{name}.png" for name in SHOWN],
    log:
        log("snapshot"),
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        seed=CONFIG["seed"],
        code=code("snapshot"),
    script:
        "../../scripts/snapshot.py"


rule survey_trials:
    """A fixed ε on every network of the comparison, and two modes on the two-colourable ones."""
    input:
        lambda wildcards: downloads_of(surveyed_cases()),
        rerun=rerun_if_needed("compare/survey_trials.csv"),
    output:
        result("compare/survey_trials.csv"),
    log:
        log("survey_trials"),
    resources:
        mem_mb=2 * BASE_MB,
        runtime=LONG_MINUTES,
    params:
        cases=lambda wildcards: surveyed_cases(),
        epsilon=CONFIG["epsilon"],
        beta=CONFIG["beta"],
        fixed=abs(CONFIG["fixed_epsilon"]),
        budget=BUDGET,
        code=code("run_survey_trials"),
    script:
        "../../scripts/run_survey_trials.py"


rule survey:
    """Refresh the page on the 550 networks in the docs."""
    input:
        COMPARED_DATA,
        pictures("compare_gains", "compare_differences"),
        result("compare/survey_trials.csv"),
        REPORT,
    output:
        page="docs/survey.md",
        table="docs/survey.csv",
        pictures=[f"docs/figures/survey_{name}.png" for name in ("gains", "differences")],
    log:
        log("survey"),
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        fixed=abs(CONFIG["fixed_epsilon"]),
        code=code("survey_page"),
    script:
        "../../scripts/survey_page.py"
