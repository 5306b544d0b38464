# Reproduce Lü, Jin and Zhou (arXiv:0905.3558), and run the same experiment on any network.

from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/common.smk"
include: "workflow/rules/networks.smk"
include: "workflow/rules/accuracy.smk"
include: "workflow/rules/timing.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/compare.smk"
include: "workflow/rules/robustness.smk"
include: "workflow/rules/equivalence.smk"
include: "workflow/rules/predictions.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/survey.smk"


rule all:
    default_target: True
    input:
        RUN.target(
            "all",
            STUDY.figure_files(*SHOWN_FIGURES),
            PAPER_TABLES,
            [] if STUDY.datasets else COMPARISON_FILES,
            REPORT_FILES,
        ),


rule figures:
    input:
        RUN.target("figures", STUDY.figure_files(*PAPER_FIGURES or SHOWN_FIGURES)),


rule tables:
    input:
        RUN.target("tables", PAPER_TABLES),


rule report:
    input:
        RUN.target("report", REPORT_FILES),


rule compare:
    input:
        RUN.target("compare", COMPARISON_FILES),


rule robustness:
    input:
        RUN.target("robustness", ROBUSTNESS_FILES),


rule equivalence:
    input:
        RUN.target("equivalence", EQUIVALENCE_FILES),


rule predictions:
    input:
        RUN.target("predictions", PREDICTION_FILES),


rule splits:
    input:
        RUN.target("splits", [STUDY.result(f"splits/{key}") for key in STUDY.present]),


rule check_datasets:
    """With --keep-going, the tables say which datasets failed. Then this job fails for them."""
    input:
        RUN.files_of_target,
    output:
        touch(".snakemake/localpath/checked/{target}"),
    log:
        "<study_logs>/check_datasets/{target}.log",
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        logs=str(STUDY.folder / "logs"),
    script:
        "scripts/check_datasets.py"
