# Reproduce Lü, Jin and Zhou (arXiv:0905.3558), and run the same experiment on any network.

from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/common.smk"
include: "workflow/rules/networks.smk"
include: "workflow/rules/accuracy.smk"
include: "workflow/rules/timing.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/tables.smk"
include: "workflow/rules/compare.smk"
include: "workflow/rules/robustness.smk"
include: "workflow/rules/equivalence.smk"
include: "workflow/rules/predictions.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/survey.smk"
include: "workflow/rules/earlier_names.smk"


rule all:
    """Make the figures, the tables and the report, and the article if the paper is run."""
    default_target: True
    input:
        RUN.target(
            "all",
            STUDY.figure_files(*SHOWN_FIGURES),
            PAPER_TABLES,
            [] if STUDY.datasets else COMPARISON_FILES,
            REPORT_FILES,
            [ARTICLE] if STUDY.paper_datasets else [],
        ),


rule figures:
    """Draw the paper's figures."""
    input:
        RUN.target("figures", STUDY.figure_files(*PAPER_FIGURES or SHOWN_FIGURES)),


rule tables:
    """Write the paper's tables."""
    input:
        RUN.target("tables", PAPER_TABLES),


rule report:
    """Judge the paper's claims, and write the page with all the results."""
    input:
        RUN.target("report", REPORT_FILES),


rule article:
    """Write the report as a PDF."""
    input:
        RUN.target("article", [ARTICLE]),


rule compare:
    """Compare any indices with the baselines."""
    input:
        RUN.target("compare", COMPARISON_FILES, EXTRAS.signature_file("compare")),


rule robustness:
    """Compare them with more links hidden, and with false links added."""
    input:
        RUN.target("robustness", ROBUSTNESS_FILES, EXTRAS.signature_file("robustness")),


rule equivalence:
    """Try SimRank, LHN2 and ACT on each dataset."""
    input:
        RUN.target("equivalence", EQUIVALENCE_FILES, EXTRAS.signature_file("equivalence")),


rule predictions:
    """List the likeliest missing links of each dataset."""
    input:
        RUN.target("predictions", PREDICTION_FILES, EXTRAS.signature_file("predictions")),


rule splits:
    """Write each dataset's splits as CSV files."""
    input:
        RUN.target("splits", [STUDY.result(f"splits/{key}") for key in STUDY.present]),


rule check_datasets:
    """With --keep-going, fail at the end if a dataset has failed."""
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
