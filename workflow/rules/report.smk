# The verdict on each claim, and the text on them: as a page, as a PDF and in the docs.

VERDICT_FILES = [STUDY.result(f"{name}.csv") for name in ("claims", "conclusions", "explanations")]
REPORT_FILES = [*VERDICT_FILES, STUDY.result("report.html")]
#: The result files of each part of the paper, from which the claims are judged.
SUMMARY_FILES = expand(
    "<study_results>/{name}.csv",
    name=[
        *STUDY.in_part("networks", ["topology", "accuracy", "realisations", "sweeps"]),
        *STUDY.in_part("networks", ["controls", "seeds", "groups", "effort"]),
        *STUDY.in_part("model", ["model_accuracy", "model_realisations", "model_sweeps"]),
        *STUDY.in_part("model", ["model_controls"]),
        *STUDY.in_part("timing", ["topology", "timing", "timing_nodes", "timing_degree"]),
        *STUDY.in_part("timing", ["timing_nodes_lp4", "timing_degree_lp4"]),
    ],
)
#: The figures of the report.
SHOWN_FIGURES = FIGURES.of_target("all")
ARTICLE = STUDY.result("article.pdf")
#: The paper's tables in LaTeX, with its values below ours.
TABLES_WITH_PAPER = [
    STUDY.result(f"tables/with_paper/{Path(path).name}")
    for path in PAPER_TABLES
    if path.endswith(".tex") and STUDY.paper_datasets
]


rule ties:
    """Count the ties of CN, and the rankings of LP at small ε, as the paper's text does."""
    input:
        networks=expand("<study_results>/datasets/{name}/network.npz", name=STUDY.paper_datasets),
        model=STUDY.model_files(STUDY.tie_points),
        rerun=RERUN.if_stale("ties"),
    output:
        "<study_results>/ties.json",
    log:
        "<study_logs>/ties.log",
    resources:
        mem_mb=2 * BASE_MB,
        runtime=SHORT_MINUTES,
    params:
        names=STUDY.paper_datasets,
        points=STUDY.tie_points,
        seed=STUDY.config["seed"],
        code=script_version("count_ties"),
    script:
        "../../scripts/count_ties.py"


rule claims:
    """Judge every claim of the paper."""
    input:
        SUMMARY_FILES,
        "<study_results>/ties.json" if STUDY.paper_datasets or STUDY.tie_points else [],
        rerun=RERUN.if_stale("claims"),
    output:
        claims=in_report("<study_results>/claims.csv", "Verdicts", "Each claim of the paper."),
        conclusions=in_report(
            "<study_results>/conclusions.csv", "Verdicts", "The paper's main conclusions."
        ),
        explanations=in_report(
            "<study_results>/explanations.csv", "Verdicts", "The reasons that the paper gives."
        ),
    log:
        "<study_logs>/claims.log",
    resources:
        **SMALL_JOB,
    params:
        model=STUDY.config["model"],
        protocols=STUDY.protocols,
        code=script_version("judge_claims"),
    script:
        "../../scripts/judge_claims.py"


rule write_report:
    """Write all the results as one page, report.html."""
    input:
        SUMMARY_FILES,
        STUDY.pictures(*SHOWN_FIGURES),
        VERDICT_FILES,
        EXTRAS.if_shown(
            "robustness", ROBUSTNESS_RESULTS, pictures=STUDY.pictures(*ROBUSTNESS_FIGURES)
        ),
        EXTRAS.if_shown("equivalence", EQUIVALENCE_FILES),
        EXTRAS.if_shown("predictions", PREDICTION_SUMMARIES, pictures=PREDICTION_PICTURES),
        EXTRAS.if_shown(
            "compare", COMPARISON.data_files, pictures=STUDY.pictures(*COMPARISON_FIGURES)
        ),
        rerun=RERUN.if_stale("write_report"),
    output:
        in_report("<study_results>/report.html", "Verdicts", "All the results, on one page."),
    log:
        "<study_logs>/write_report.log",
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        config=STUDY.public_config,
        dataset_labels=STUDY.dataset_labels,
        left_out=EXTRAS.left_out,
        code=script_version("write_report"),
    script:
        "../../scripts/write_report.py"


rule write_article:
    """Write the report as a PDF, article.pdf."""
    input:
        SUMMARY_FILES,
        STUDY.pictures(*SHOWN_FIGURES),
        VERDICT_FILES,
        EXTRAS.if_shown("equivalence", EQUIVALENCE_FILES),
        vector_figures=[
            path for path in STUDY.figure_files(*SHOWN_FIGURES) if path.endswith(".pdf")
        ],
        rerun=RERUN.if_stale("write_article"),
    output:
        article=in_report(ARTICLE, "Verdicts", "The article."),
        tables=TABLES_WITH_PAPER,
    log:
        "<study_logs>/write_article.log",
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        config=STUDY.public_config,
        dataset_labels=STUDY.dataset_labels,
        code=script_version("write_article"),
    script:
        "../../scripts/write_article.py"


rule sign:
    """Note the config and the code with which a target was made, so that the report may show it."""
    input:
        EXTRAS.results,
    output:
        EXTRAS.signature_file("{target}"),
    log:
        "<study_logs>/sign/{target}.log",
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        signature=EXTRAS.signature,
    shell:
        "echo {params.signature} >{output:q} 2>{log:q}"


rule snapshot:
    """Refresh the page of results in the docs."""
    input:
        SUMMARY_FILES,
        STUDY.pictures(*SHOWN_FIGURES),
        VERDICT_FILES,
        EQUIVALENCE_FILES,
    output:
        page="docs/replication/article.md",
        pictures=[f"docs/figures/{name}.png" for name in SHOWN_FIGURES],
    log:
        "<study_logs>/snapshot.log",
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        config=STUDY.public_config,
        dataset_labels=STUDY.dataset_labels,
        code=script_version("snapshot"),
    script:
        "../../scripts/snapshot.py"
