# From a source to a network: downloads, giant components, topology and the model.

from localpath.indices.registry import user_file


rule download:
    """Take a dataset's file from a mirror, or else from its URL."""
    output:
        "results/downloads/{dataset}/{file}",
    log:
        "logs/download/{dataset}/{file}.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=LONG,
    params:
        dataset=of_dataset("name"),
        # With a checksum, the file is the same wherever it comes from.
        identity=lambda w: DATASETS[w.dataset].entry.get("sha256")
        or DATASETS[w.dataset].entry["url"],
    script:
        "../../scripts/download.py"


rule giant_component:
    """Read the file as a simple undirected graph, and keep its largest component."""
    input:
        of_dataset("files"),
    output:
        network="results/datasets/{dataset}/network.npz",
        origin="results/datasets/{dataset}/origin.json",
    log:
        "logs/giant_component/{dataset}.log",
    threads: 1
    resources:
        mem_mb=file_memory,
        runtime=LONG,
    params:
        dataset=of_dataset("name"),
        source=of_dataset("source"),
    script:
        "../../scripts/giant_component.py"


rule topology:
    """A row of Table I."""
    input:
        network="results/datasets/{dataset}/network.npz",
        origin="results/datasets/{dataset}/origin.json",
    output:
        "results/datasets/{dataset}/topology.csv",
    log:
        "logs/topology/{dataset}.log",
    threads: network_threads
    resources:
        mem_mb=network_memory(),
        runtime=LONG,
    params:
        dataset=of_dataset("name"),
        options={key: config[key] for key in ("exact_distance_nodes", "sampled_sources", "seed")},
    script:
        "../../scripts/topology.py"


rule gather_topology:
    """All the rows of Table I."""
    input:
        each_dataset("results/datasets/{dataset}/topology.csv"),
    output:
        "results/topology.csv",
    log:
        "logs/gather_topology.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        cases=DATASET_KEYS,
        missing=MISSING_NAMES,
        indices=[],
    script:
        "../../scripts/gather.py"


rule model:
    """The realisations of the model at one point."""
    output:
        "results/model/{point}/networks.npy",
    log:
        "logs/model/{point}.log",
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=LONG,
    params:
        point=lambda w: list(POINTS[w.point]),
        seed=config["seed"],
        dimensions=config["model"]["dimensions"],
        realisations=config["model"]["realisations"],
    script:
        "../../scripts/model.py"


rule predict:
    """The likeliest missing links of a whole network."""
    input:
        files=of_dataset("files"),
        code=[str(path) for path in [user_file(config["predictions"]["index"])] if path],
    output:
        "results/predictions/{dataset}.csv",
    log:
        "logs/predict/{dataset}.log",
    threads: 1
    resources:
        mem_mb=lambda wildcards, input, attempt: file_memory(wildcards, input, attempt) + BASE_MB,
        runtime=LONG,
    params:
        dataset=of_dataset("name"),
        source=of_dataset("source"),
        options=config["predictions"],
        budget=BUDGET,
    script:
        "../../scripts/predict.py"
