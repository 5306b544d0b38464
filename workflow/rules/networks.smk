# From a source to a network: downloads, giant components and topology.


rule download:
    """Take a dataset's file from a mirror, or else from its URL."""
    input:
        download_due,
    output:
        result("downloads/{dataset}/{file}"),
    log:
        log("download/{dataset}/{file}"),
    localrule: True
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=LONG,
    params:
        dataset=of_dataset("name"),
        # With a checksum, the file is the same wherever it comes from, and whatever code fetched it.
        identity=lambda w: DATASETS[w.dataset].entry.get("sha256")
        or DATASETS[w.dataset].entry["url"],
        how=download_settings,
    script:
        "../../scripts/download.py"


rule giant_component:
    """Read the file, and keep its largest component unless the entry says otherwise."""
    input:
        downloads=of_dataset("downloads"),
        due=due_after_download("datasets/{dataset}/network.npz"),
    output:
        network=result("datasets/{dataset}/network.npz"),
        origin=result("datasets/{dataset}/origin.json"),
    log:
        log("giant_component/{dataset}"),
    threads: 1
    resources:
        mem_mb=file_memory,
        runtime=LONG,
    params:
        dataset=of_dataset("name"),
        source=of_dataset("source"),
        code=code("giant_component"),
    script:
        "../../scripts/giant_component.py"


rule topology:
    """A row of Table I."""
    input:
        network=result("datasets/{dataset}/network.npz"),
        origin=result("datasets/{dataset}/origin.json"),
        due=due("datasets/{dataset}/topology.csv"),
    output:
        result("datasets/{dataset}/topology.csv"),
    log:
        log("topology/{dataset}"),
    threads: network_threads
    resources:
        mem_mb=network_memory(),
        runtime=LONG,
    params:
        dataset=of_dataset("name"),
        options=DISTANCES,
        code=code("measure_topology"),
    script:
        "../../scripts/measure_topology.py"


rule gather_topology:
    """All the rows of Table I."""
    input:
        parts=each_dataset("datasets/{dataset}/topology.csv"),
        due=due("topology.csv"),
    output:
        result("topology.csv"),
    log:
        log("gather_topology"),
    localrule: True
    threads: 1
    resources:
        mem_mb=BASE_MB,
        runtime=SHORT,
    params:
        cases=DATASET_KEYS,
        missing=lambda w: list(MISSING),
        indices=[],
        columns=[],
        code=code("gather"),
    script:
        "../../scripts/gather.py"


rule predict:
    """The likeliest missing links of a whole network."""
    input:
        downloads=of_dataset("downloads"),
        due=due_after_download("predictions/{dataset}.csv"),
    output:
        result("predictions/{dataset}.csv"),
    log:
        log("predict/{dataset}"),
    threads: 1
    resources:
        mem_mb=lambda wildcards, input, attempt: file_memory(wildcards, input, attempt) + BASE_MB,
        runtime=LONG,
    params:
        dataset=of_dataset("name"),
        source=of_dataset("source"),
        protocol=of_dataset("protocol"),
        options=CONFIG["predictions"],
        own_code=own_version(
            CONFIG["predictions"]["index"], CONFIG["predictions"].get("inputs", [])
        ),
        budget=BUDGET,
        code=code("predict"),
    script:
        "../../scripts/predict.py"
