# The sweeps of ε and β behind Tables II and IV and Figs. 1 and 2.

# A point of the model is a few seconds of work, so a job takes several.
ACCURACY_POINTS = model_points("noise", "degree")
MODEL_BATCHES = {
    str(first // 5 + 1): ACCURACY_POINTS[first : first + 5]
    for first in range(0, len(ACCURACY_POINTS), 5)
}


rule sweep:
    """The AUC of the paper's indices at every parameter, on every split, and the controls."""
    input:
        network=result("datasets/{dataset}/network.npz"),
        origin=result("datasets/{dataset}/origin.json"),
        rerun=rerun_if_needed("datasets/{dataset}/tuned.csv"),
    output:
        sweep=result("datasets/{dataset}/sweep.csv"),
        tuned=result("datasets/{dataset}/tuned.csv"),
        controls=result("datasets/{dataset}/controls.csv"),
        seeds=result("datasets/{dataset}/seeds.csv"),
    log:
        log("sweep/{dataset}"),
    priority: 1
    threads: network_threads
    resources:
        mem_mb=network_memory(bytes_a_pair=8),
        runtime=LONG_MINUTES,
    params:
        dataset=of_dataset("name"),
        protocol=of_dataset("protocol"),
        seeds=lambda wildcards: CONFIG["seeds"] if wildcards.dataset in PAPER_DATASETS else 1,
        fixed=lambda wildcards: float(DATASETS[wildcards.dataset].setting("fixed_epsilon")),
        epsilon=CONFIG["epsilon"],
        beta=CONFIG["beta"],
        budget=BUDGET,
        code=code("sweep"),
    script:
        "../../scripts/sweep.py"


rule model_sweep:
    """The same at some points of the model."""
    input:
        rerun=rerun_if_needed("model/{batch}/tuned.csv"),
    output:
        sweep=result("model/{batch}/sweep.csv"),
        tuned=result("model/{batch}/tuned.csv"),
    log:
        log("model_sweep/{batch}"),
    priority: 1
    resources:
        mem_mb=model_memory(CONFIG["model"]["nodes"]),
        runtime=LONG_MINUTES,
    params:
        points=lambda wildcards: MODEL_BATCHES[wildcards.batch],
        model=MODEL,
        probe_fraction=CONFIG["model"]["probe_fraction"],
        epsilon=CONFIG["epsilon"],
        beta=CONFIG["beta"],
        budget=BUDGET,
        code=code("model_sweep"),
    script:
        "../../scripts/model_sweep.py"


rule gather_accuracy:
    """The accuracy on every dataset."""
    input:
        sweep=each_dataset("datasets/{dataset}/sweep.csv"),
        tuned=each_dataset("datasets/{dataset}/tuned.csv"),
        controls=each_dataset("datasets/{dataset}/controls.csv"),
        seeds=each_dataset("datasets/{dataset}/seeds.csv"),
        rerun=rerun_if_needed("accuracy.csv"),
    output:
        sweeps=result("sweeps.csv"),
        controls=report(result("controls.csv"), category="Data"),
        seeds=result("seeds.csv"),
        realisations=result("realisations.csv"),
        accuracy=report(result("accuracy.csv"), category="Data"),
    log:
        log("gather_accuracy"),
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        key=["dataset"],
        further={
            "controls": ["dataset", "control", "index", "auc_mean", "auc_sd"],
            "seeds": ["dataset", "seed", "index", "realisation", "parameter", "auc"],
        },
        cases=DATASET_KEYS,
        missing=lambda wildcards: list(MISSING),
        code=code("gather_accuracy"),
    script:
        "../../scripts/gather_accuracy.py"


rule gather_model_accuracy:
    """The accuracy at every point of the model."""
    input:
        sweep=[result(f"model/{batch}/sweep.csv") for batch in MODEL_BATCHES],
        tuned=[result(f"model/{batch}/tuned.csv") for batch in MODEL_BATCHES],
        rerun=rerun_if_needed("model_accuracy.csv"),
    output:
        sweeps=result("model_sweeps.csv"),
        realisations=result("model_realisations.csv"),
        accuracy=report(result("model_accuracy.csv"), category="Data"),
    log:
        log("gather_model_accuracy"),
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        key=["nodes", "degree", "noise"],
        cases=[{} for batch in MODEL_BATCHES],
        missing=[],
        further={},
        code=code("gather_accuracy"),
    script:
        "../../scripts/gather_accuracy.py"
