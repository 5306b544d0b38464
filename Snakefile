# Reproduce Lü, Jin and Zhou (arXiv:0905.3558), and run the same experiment on any network.


include: "workflow/rules/setup.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/reruns.smk"
include: "workflow/rules/comparison_plan.smk"
include: "workflow/rules/networks.smk"
include: "workflow/rules/accuracy.smk"
include: "workflow/rules/timing.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/compare.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        figure_files(*SHOWN),
        TABLES,
        [] if DATASETS else COMPARISON,
        REPORT,


rule figures:
    input:
        figure_files(*FIGURES or SHOWN),


rule tables:
    input:
        TABLES,


rule report:
    input:
        REPORT,


rule compare:
    input:
        COMPARISON,


rule predictions:
    input:
        each_dataset("predictions/{dataset}.csv"),


rule splits:
    input:
        each_dataset("splits/{dataset}"),
