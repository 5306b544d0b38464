# The likeliest missing links of each dataset: a list, a file for Cytoscape and Gephi, and a picture.

PREDICTION_SUMMARIES = [STUDY.result(f"datasets/{key}/prediction.json") for key in STUDY.present]
PREDICTION_PICTURES = [STUDY.result(f"predictions/{key}.png") for key in STUDY.present]
PREDICTION_FILES = PREDICTION_PICTURES + [
    STUDY.result(f"predictions/{key}.{suffix}")
    for key in STUDY.present
    for suffix in ("csv", "graphml")
]


rule predict:
    """List a dataset's likeliest missing links."""
    input:
        downloads=STUDY.of_dataset("downloads"),
        files=RUN.prediction_files,
        rerun=RERUN.if_stale("predict", RUN.prediction_files),
    output:
        table="<study_results>/predictions/{dataset}.csv",
        graph="<study_results>/predictions/{dataset}.graphml",
        summary="<study_results>/datasets/{dataset}/prediction.json",
    log:
        "<study_logs>/predict/{dataset}.log",
    wildcard_constraints:
        dataset=STUDY.any_dataset,
    resources:
        mem_mb=file_memory(STUDY, extra_mb=BASE_MB),
        runtime=LONG_MINUTES,
    params:
        dataset=STUDY.of_dataset("name"),
        source=STUDY.of_dataset("source"),
        protocol=STUDY.of_dataset("protocol"),
        exclude=STUDY.of_dataset("exclude"),
        options=STUDY.config["predictions"],
        budget=STUDY.budget,
        code=script_version("predict"),
    script:
        "../../scripts/predict.py"


use rule fig1 as draw_prediction with:
    """Draw a dataset's likeliest missing links on their part of its network."""
    input:
        "<study_results>/datasets/{dataset}/prediction.json",
        rerun=RERUN.if_stale("draw_prediction"),
    output:
        "<study_results>/predictions/{dataset}.png",
    log:
        "<study_logs>/draw_prediction/{dataset}.log",
    params:
        drawings=FIGURES.drawing_of_predictions,
