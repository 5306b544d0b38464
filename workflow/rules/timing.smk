# Timing runs. Each claims every core and uses one, so that no other job runs beside it.

ALL_CORES = workflow.resource_settings.cores or 1


rule time_dataset:
    """A column of Table III."""
    input:
        network="results/datasets/{dataset}/network.npz",
        origin="results/datasets/{dataset}/origin.json",
    output:
        "results/datasets/{dataset}/timing.csv",
    log:
        "logs/time_dataset/{dataset}.log",
    threads: ALL_CORES
    resources:
        mem_mb=network_memory(bytes_a_pair=8),
        runtime=LONG,
    params:
        dataset=of_dataset("name"),
        seconds=float(config["timing_seconds"]),
        budget=BUDGET,
    script:
        "../../scripts/time_dataset.py"


rule gather_timing:
    """All the columns of Table III."""
    input:
        each_dataset("results/datasets/{dataset}/timing.csv"),
    output:
        "results/timing.csv",
    log:
        "logs/gather_timing.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        cases=DATASET_KEYS,
        missing=MISSING_NAMES,
        indices=["CN", "LP", "Katz"],
    script:
        "../../scripts/gather.py"


rule time_model:
    """Every point of Fig. 4 (nodes) or Fig. 5 (degree)."""
    input:
        lambda w: [f"results/model/{p.name}/networks.npy" for p in points(config["model"], w.axis)],
    output:
        "results/timing_{axis,nodes|degree}.csv",
    log:
        "logs/time_model/{axis}.log",
    threads: ALL_CORES
    resources:
        mem_mb=model_memory(max(point.nodes for point in POINTS.values())),
        runtime=LONG,
    params:
        cases=lambda w: [point._asdict() for point in points(config["model"], w.axis)],
        seconds=float(config["timing_seconds"]),
        budget=BUDGET,
    script:
        "../../scripts/time_model.py"
