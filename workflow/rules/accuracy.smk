# Splits, and the sweeps of ε and β behind Tables II and IV and Figs. 1 and 2.

ACCURACY_POINTS = points(config["model"], "noise", "degree")


rule split:
    """A dataset's probe sets, and a validation set inside each training set."""
    input:
        network="results/datasets/{dataset}/network.npz",
        origin="results/datasets/{dataset}/origin.json",
    output:
        "results/datasets/{dataset}/splits.npz",
    log:
        "logs/split/{dataset}.log",
    threads: 1
    resources:
        mem_mb=network_memory(),
        runtime=LONG,
    params:
        dataset=of_dataset("name"),
        protocol=of_dataset("protocol"),
    script:
        "../../scripts/split.py"


rule sweep:
    """The AUC of the paper's indices at every parameter, on every split of a dataset."""
    input:
        network="results/datasets/{dataset}/network.npz",
        origin="results/datasets/{dataset}/origin.json",
        splits="results/datasets/{dataset}/splits.npz",
    output:
        sweep="results/datasets/{dataset}/sweep.csv",
        tuned="results/datasets/{dataset}/tuned.csv",
    log:
        "logs/sweep/{dataset}.log",
    priority: 1
    threads: network_threads
    resources:
        mem_mb=network_memory(bytes_a_pair=8),
        runtime=LONG,
    params:
        dataset=of_dataset("name"),
        fixed=lambda w: float(DATASETS[w.dataset].setting("fixed_epsilon")),
        epsilon=config["epsilon"],
        beta=config["beta"],
        budget=BUDGET,
    script:
        "../../scripts/sweep.py"


rule model_sweep:
    """The same at one point of the model."""
    input:
        "results/model/{point}/networks.npy",
    output:
        sweep="results/model/{point}/sweep.csv",
        tuned="results/model/{point}/tuned.csv",
    log:
        "logs/model_sweep/{point}.log",
    threads: 1
    resources:
        mem_mb=model_memory(config["model"]["nodes"]),
        runtime=LONG,
    params:
        seed=config["seed"],
        probe_fraction=config["model"]["probe_fraction"],
        epsilon=config["epsilon"],
        beta=config["beta"],
        budget=BUDGET,
    script:
        "../../scripts/model_sweep.py"


rule gather_accuracy:
    """The accuracy on every dataset."""
    input:
        sweep=each_dataset("results/datasets/{dataset}/sweep.csv"),
        tuned=each_dataset("results/datasets/{dataset}/tuned.csv"),
    output:
        sweeps="results/sweeps.csv",
        realisations="results/realisations.csv",
        accuracy=report("results/accuracy.csv", category="Data"),
    log:
        "logs/gather_accuracy.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        cases=DATASET_KEYS,
        missing=MISSING_NAMES,
    script:
        "../../scripts/gather_accuracy.py"


rule gather_model_accuracy:
    """The accuracy at every point of the model."""
    input:
        sweep=[f"results/model/{point.name}/sweep.csv" for point in ACCURACY_POINTS],
        tuned=[f"results/model/{point.name}/tuned.csv" for point in ACCURACY_POINTS],
    output:
        sweeps="results/model_sweeps.csv",
        realisations="results/model_realisations.csv",
        accuracy=report("results/model_accuracy.csv", category="Data"),
    log:
        "logs/gather_model_accuracy.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        cases=[point._asdict() for point in ACCURACY_POINTS],
        missing=[],
    script:
        "../../scripts/gather_accuracy.py"
