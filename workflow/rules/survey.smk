# The page of the docs that asks the paper's questions of a collection of networks.


rule survey_trials:
    """Run what the survey asks of a batch of networks, beyond `compare`."""
    input:
        COMPARISON.survey_inputs,
    output:
        "<study_results>/compare/runs/{batch,b[01]*}/survey_trials.csv",
    log:
        "<study_logs>/survey_trials/{batch}.log",
    priority: COMPARISON.batch_priority
    resources:
        mem_mb=2 * BASE_MB,
        runtime=LONG_MINUTES,
    params:
        cases=COMPARISON.batch_cases,
        epsilon=STUDY.config["epsilon"],
        beta=STUDY.config["beta"],
        fixed=abs(STUDY.config["fixed_epsilon"]),
        budget=STUDY.budget,
        code=script_version("run_survey_trials"),
    script:
        "../../scripts/run_survey_trials.py"


use rule gather_topology as gather_survey_trials with:
    """Join the batches of the survey into survey_trials.csv."""
    input:
        parts=COMPARISON.survey_results,
        rerun=RERUN.if_stale("gather_survey_trials"),
    output:
        "<study_results>/compare/survey_trials.csv",
    log:
        "<study_logs>/gather_survey_trials.log",
    params:
        cases=lambda wildcards: [{} for path in COMPARISON.survey_results(wildcards)],


use rule fig1 as draw_rich_club with:
    """Draw the AUC of PA against the rich-club coefficient, for the survey."""
    input:
        "<study_results>/compare/survey_trials.csv",
        rerun=RERUN.if_stale("draw_rich_club"),
    output:
        STUDY.pictures("compare_rich_club"),
    log:
        "<study_logs>/draw_rich_club.log",
    params:
        drawings={
            "compare_rich_club": drawing("localpath.experiments.survey.page:rich_club_figure")
        },


rule survey:
    """Refresh the page on the 550 networks in the docs."""
    input:
        COMPARISON.data_files,
        STUDY.pictures(*COMPARISON_FIGURES, "compare_rich_club"),
        "<study_results>/compare/survey_trials.csv",
        REPORT_FILES,
    output:
        page="docs/replication/survey.md",
        table="docs/replication/survey.csv",
        pictures=expand(
            "docs/figures/survey_{name}.png", name=["gains", "differences", "rich_club"]
        ),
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
