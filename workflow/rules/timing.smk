# Timing runs. They go by the processor's clock, so other jobs may run beside them.


rule time_dataset:
    """Time the paper's algorithms on a dataset, for Table III."""
    input:
        network="<study_results>/datasets/{dataset}/network.npz",
        origin="<study_results>/datasets/{dataset}/origin.json",
        rerun=RERUN.if_stale("time_dataset"),
    output:
        "<study_results>/datasets/{dataset}/timing.csv",
    log:
        "<study_logs>/time_dataset/{dataset}.log",
    priority: EARLY
    resources:
        mem_mb=network_memory(STUDY, bytes_a_pair=8),
        runtime=LONG_MINUTES,
    params:
        dataset=STUDY.of_dataset("name"),
        seconds=float(STUDY.config["timing_seconds"]),
        budget=STUDY.budget,
        code=script_version("time_dataset"),
    script:
        "../../scripts/time_dataset.py"


rule gather_timing:
    """Join the datasets' times into timing.csv."""
    input:
        parts=each_dataset("<study_results>/datasets/{dataset}/timing.csv"),
        rerun=RERUN.if_stale("gather_timing"),
    output:
        "<study_results>/timing.csv",
    log:
        "<study_logs>/gather_timing.log",
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        cases=STUDY.dataset_keys,
        missing=list(STUDY.missing),
        indices=list(PAPER_INDICES),
        columns=["dataset", "index", "milliseconds", "bytes", "status", "hardware", "estimated"],
        code=script_version("gather"),
    script:
        "../../scripts/gather.py"


rule time_model:
    """Time the paper's algorithms on the model, for Fig. 4 (nodes) or Fig. 5 (degree)."""
    input:
        networks=STUDY.networks_of_axis,
        rerun=RERUN.if_stale("time_model"),
    output:
        main="<study_results>/timing_{axis,nodes|degree}.csv",
        lp4="<study_results>/timing_{axis,nodes|degree}_lp4.csv",
    log:
        "<study_logs>/time_model/{axis}.log",
    priority: FIRST
    resources:
        mem_mb=model_memory(STUDY, max(point[0] for point in STUDY.model_points(*AXES))),
        runtime=LONG_MINUTES,
    params:
        points=STUDY.points_of_axis,
        seconds=float(STUDY.config["timing_seconds"]),
        budget=STUDY.budget,
        code=script_version("time_model"),
    script:
        "../../scripts/time_model.py"


rule traversal:
    """Run the traversal that Fig. 3 shows."""
    input:
        rerun=RERUN.if_stale("traversal"),
    output:
        "<study_results>/traversal.json",
    log:
        "<study_logs>/traversal.log",
    resources:
        **SMALL_JOB,
    params:
        code=script_version("trace_traversal"),
    script:
        "../../scripts/trace_traversal.py"
