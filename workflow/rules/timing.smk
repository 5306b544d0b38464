# Timing runs. Each claims every core and times on one, so that no other job runs beside it.
# They go first whenever all cores are free, so that the jobs left over can run side by side.

ALL_CORES = workflow.resource_settings.cores or 1


rule time_dataset:
    """A column of Table III."""
    input:
        network=result("datasets/{dataset}/network.npz"),
        origin=result("datasets/{dataset}/origin.json"),
        due=due("datasets/{dataset}/timing.csv"),
    output:
        result("datasets/{dataset}/timing.csv"),
    log:
        log("time_dataset/{dataset}"),
    priority: 2
    threads: ALL_CORES
    resources:
        mem_mb=network_memory(bytes_a_pair=8),
        runtime=LONG,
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
        due=due("timing.csv"),
    output:
        result("timing.csv"),
    log:
        log("gather_timing"),
    localrule: True
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        cases=DATASET_KEYS,
        missing=lambda w: list(MISSING),
        indices=["CN", "LP", "Katz"],
        columns=["dataset", "index", "milliseconds", "bytes", "status", "hardware"],
        code=code("gather"),
    script:
        "../../scripts/gather.py"


rule time_model:
    """Every point of Fig. 4 (nodes) or Fig. 5 (degree)."""
    input:
        due=due("timing_{axis}.csv"),
    output:
        result("timing_{axis,nodes|degree}.csv"),
        result("timing_{axis,nodes|degree}_lp4.csv"),
    log:
        log("time_model/{axis}"),
    priority: 2
    threads: ALL_CORES
    resources:
        mem_mb=model_memory(max(point[0] for point in model_points(*AXES))),
        runtime=LONG,
    params:
        points=lambda w: model_points(w.axis),
        model=MODEL,
        seconds=float(CONFIG["timing_seconds"]),
        budget=BUDGET,
        code=code("time_model"),
    script:
        "../../scripts/time_model.py"


rule traversal:
    """Run the traversal that Fig. 3 shows."""
    input:
        due=due("traversal.json"),
    output:
        result("traversal.json"),
    log:
        log("traversal"),
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        code=code("trace_traversal"),
    script:
        "../../scripts/trace_traversal.py"
