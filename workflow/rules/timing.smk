# Timing runs. Each claims every core and times on one, so that no other job runs beside it.
# They go first whenever all cores are free, so that the jobs left over can run side by side.

ALL_CORES = workflow.resource_settings.cores or 1


rule time_dataset:
    """A column of Table III."""
    input:
        network=result("datasets/{dataset}/network.npz"),
        origin=result("datasets/{dataset}/origin.json"),
        rerun=rerun_if_needed("datasets/{dataset}/timing.csv"),
    output:
        result("datasets/{dataset}/timing.csv"),
    log:
        log("time_dataset/{dataset}"),
    priority: 2
    threads: ALL_CORES
    resources:
        mem_mb=network_memory(bytes_a_pair=8),
        runtime=LONG_MINUTES,
    params:
        dataset=of_dataset("name"),
        seconds=float(CONFIG["timing_seconds"]),
        budget=BUDGET,
        code=code("time_dataset"),
    script:
        "../../scripts/time_dataset.py"


rule gather_timing:
    """All the columns of Table III."""
    input:
        parts=each_dataset("datasets/{dataset}/timing.csv"),
        rerun=rerun_if_needed("timing.csv"),
    output:
        result("timing.csv"),
    log:
        log("gather_timing"),
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        cases=DATASET_KEYS,
        missing=lambda wildcards: list(MISSING),
        indices=["CN", "LP", "Katz"],
        columns=["dataset", "index", "milliseconds", "bytes", "status", "hardware"],
        code=code("gather"),
    script:
        "../../scripts/gather.py"


rule time_model:
    """Every point of Fig. 4 (nodes) or Fig. 5 (degree)."""
    input:
        rerun=rerun_if_needed("timing_{axis}.csv"),
    output:
        main=result("timing_{axis,nodes|degree}.csv"),
        lp4=result("timing_{axis,nodes|degree}_lp4.csv"),
    log:
        log("time_model/{axis}"),
    priority: 2
    threads: ALL_CORES
    resources:
        mem_mb=model_memory(max(point[0] for point in model_points(*AXES))),
        runtime=LONG_MINUTES,
    params:
        points=lambda wildcards: model_points(wildcards.axis),
        model=MODEL,
        seconds=float(CONFIG["timing_seconds"]),
        budget=BUDGET,
        code=code("time_model"),
    script:
        "../../scripts/time_model.py"


rule traversal:
    """Run the traversal that Fig. 3 shows."""
    input:
        rerun=rerun_if_needed("traversal.json"),
    output:
        result("traversal.json"),
    log:
        log("traversal"),
    resources:
        **SMALL_JOB,
    params:
        code=code("trace_traversal"),
    script:
        "../../scripts/trace_traversal.py"
