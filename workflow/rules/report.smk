# The verdict on each claim, the report, and the snapshot in the docs.

REPORT_FILES = [STUDY.result(name) for name in ("claims.csv", "conclusions.csv", "report.html")]
#: The result files of each part of the paper, from which the claims are judged.
SUMMARY_FILES = expand(
    "<study_results>/{name}.csv",
    name=[
        *STUDY.in_part("networks", ["topology", "accuracy", "realisations", "sweeps"]),
        *STUDY.in_part("networks", ["controls", "seeds"]),
        *STUDY.in_part("model", ["model_accuracy", "model_realisations", "model_sweeps"]),
        *STUDY.in_part("timing", ["topology", "timing", "timing_nodes", "timing_degree"]),
        *STUDY.in_part("timing", ["timing_nodes_lp4", "timing_degree_lp4"]),
    ],
)
#: The figures of the report.
SHOWN_FIGURES = list(PAPER_FIGURES)
if STUDY.paper_datasets:
    SHOWN_FIGURES.append("agreement")
SHOWN_FIGURES += STUDY.in_part("networks", ["parameters", "controls"])
if any(dataset.sweeps_weights for dataset in STUDY.datasets.values()):
    SHOWN_FIGURES += STUDY.in_part("networks", ["weighting"])


rule ties:
    """Count the ties of CN, and the rankings of LP at small ε, as the paper's text does."""
    input:
        networks=expand("<study_results>/datasets/{name}/network.npz", name=STUDY.paper_datasets),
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
        model=STUDY.model_options,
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
        claims=report("<study_results>/claims.csv", category="Verdicts"),
        conclusions=report("<study_results>/conclusions.csv", category="Verdicts"),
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
    """The report, as one page."""
    input:
        SUMMARY_FILES,
        STUDY.pictures(*SHOWN_FIGURES),
        "<study_results>/claims.csv",
        "<study_results>/conclusions.csv",
        COMPARISON.if_shown(COMPARISON.data_files + STUDY.pictures(*COMPARISON_FIGURES)),
        rerun=RERUN.if_stale("write_report"),
    output:
        report("<study_results>/report.html", category="Verdicts"),
    log:
        "<study_logs>/write_report.log",
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        config=STUDY.public_config,
        outdated=COMPARISON.is_left_out,
        code=script_version("write_report"),
    script:
        "../../scripts/write_report.py"


rule snapshot:
    """Refresh the page of results in the docs."""
    input:
        SUMMARY_FILES,
        STUDY.pictures(*SHOWN_FIGURES),
        "<study_results>/claims.csv",
        "<study_results>/conclusions.csv",
    output:
        page="docs/results.md",
        pictures=[f"docs/figures/{name}.png" for name in SHOWN_FIGURES],
    log:
        "<study_logs>/snapshot.log",
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        seed=STUDY.config["seed"],
        code=script_version("snapshot"),
    script:
        "../../scripts/snapshot.py"


rule survey_trials:
    """A fixed ε on every network of the comparison, and two modes on the two-colourable ones."""
    input:
        COMPARISON.surveyed_downloads,
        rerun=RERUN.if_stale("survey_trials"),
    output:
        "<study_results>/compare/survey_trials.csv",
    log:
        "<study_logs>/survey_trials.log",
    resources:
        mem_mb=2 * BASE_MB,
        runtime=LONG_MINUTES,
    params:
        cases=COMPARISON.surveyed_cases,
        epsilon=STUDY.config["epsilon"],
        beta=STUDY.config["beta"],
        fixed=abs(STUDY.config["fixed_epsilon"]),
        budget=STUDY.budget,
        code=script_version("run_survey_trials"),
    script:
        "../../scripts/run_survey_trials.py"


rule survey:
    """Refresh the page on the 550 networks in the docs."""
    input:
        COMPARISON.data_files,
        STUDY.pictures("compare_gains", "compare_differences"),
        "<study_results>/compare/survey_trials.csv",
        REPORT_FILES,
    output:
        page="docs/survey.md",
        table="docs/survey.csv",
        pictures=[f"docs/figures/survey_{name}.png" for name in ("gains", "differences")],
    log:
        "<study_logs>/survey.log",
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        fixed=abs(STUDY.config["fixed_epsilon"]),
        code=script_version("survey_page"),
    script:
        "../../scripts/survey_page.py"
