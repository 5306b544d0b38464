# The likeliest missing links of each dataset: a list, a file for Cytoscape and Gephi, and a picture.

PREDICTION_SUMMARIES = [STUDY.result(f"datasets/{key}/prediction.json") for key in STUDY.present]
PREDICTION_PICTURES = [STUDY.result(f"predictions/{key}.png") for key in STUDY.present]
PREDICTION_FILES = PREDICTION_PICTURES + [
    STUDY.result(f"predictions/{key}.{suffix}")
    for key in STUDY.present
    for suffix in ("csv", "graphml")
]


rule predict:
    """The likeliest missing links of a whole network."""
    input:
        downloads=STUDY.of_dataset("downloads"),
        rerun=RERUN.if_stale("predict"),
    output:
        table="<study_results>/predictions/{dataset}.csv",
        graph="<study_results>/predictions/{dataset}.graphml",
        summary="<study_results>/datasets/{dataset}/prediction.json",
    log:
        "<study_logs>/predict/{dataset}.log",
    resources:
        mem_mb=file_memory(STUDY, extra_mb=BASE_MB),
        runtime=LONG_MINUTES,
    params:
        dataset=STUDY.of_dataset("name"),
        source=STUDY.of_dataset("source"),
        protocol=STUDY.of_dataset("protocol"),
        options=STUDY.config["predictions"],
        user_code=user_code_version(
            STUDY.config["predictions"]["index"], STUDY.config["predictions"].get("inputs", [])
        ),
        budget=STUDY.budget,
        code=script_version("predict"),
    script:
        "../../scripts/predict.py"


use rule draw_accuracy as draw_prediction with:
    input:
        "<study_results>/datasets/{dataset}/prediction.json",
        rerun=RERUN.if_stale("draw_prediction"),
    output:
        "<study_results>/predictions/{dataset}.png",
    log:
        "<study_logs>/draw_prediction/{dataset}.log",
    params:
        drawings=lambda wildcards: {
            wildcards.dataset: drawing(
                "localpath.reporting.network_plots:prediction_figure", key=wildcards.dataset
            )
        },
