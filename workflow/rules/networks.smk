# From a source to a network: downloads, giant components and topology.


rule download:
    """Take a dataset's file from a mirror, or else from its URL."""
    input:
        rerun_wrong_download,
    output:
        result("downloads/{dataset}/{file}"),
    log:
        log("download/{dataset}/{file}"),
    localrule: True
    resources:
        mem_mb=BASE_MB,
        runtime=LONG_MINUTES,
    params:
        dataset=of_dataset("name"),
        # With a checksum, the file is the same wherever it comes from, and whatever code fetched it.
        identity=lambda wildcards: DATASETS[wildcards.dataset].entry.get("sha256")
        or DATASETS[wildcards.dataset].entry["url"],
        how=download_settings,
    script:
        "../../scripts/download.py"


rule giant_component:
    """Read the file, and keep its largest component unless the entry says otherwise."""
    input:
        downloads=of_dataset("downloads"),
        rerun=rerun_after_download("datasets/{dataset}/network.npz"),
    output:
        network=result("datasets/{dataset}/network.npz"),
        origin=result("datasets/{dataset}/origin.json"),
    log:
        log("giant_component/{dataset}"),
    resources:
        mem_mb=file_memory,
        runtime=LONG_MINUTES,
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
        rerun=rerun_if_needed("datasets/{dataset}/topology.csv"),
    output:
        result("datasets/{dataset}/topology.csv"),
    log:
        log("topology/{dataset}"),
    threads: network_threads
    resources:
        mem_mb=network_memory(),
        runtime=LONG_MINUTES,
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
        rerun=rerun_if_needed("topology.csv"),
    output:
        result("topology.csv"),
    log:
        log("gather_topology"),
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        cases=DATASET_KEYS,
        missing=lambda wildcards: list(MISSING),
        indices=[],
        columns=[],
        code=code("gather"),
    script:
        "../../scripts/gather.py"


rule predict:
    """The likeliest missing links of a whole network."""
    input:
        downloads=of_dataset("downloads"),
        rerun=rerun_after_download("predictions/{dataset}.csv"),
    output:
        result("predictions/{dataset}.csv"),
    log:
        log("predict/{dataset}"),
    resources:
        mem_mb=lambda wildcards, input, attempt: file_memory(wildcards, input, attempt) + BASE_MB,
        runtime=LONG_MINUTES,
    params:
        dataset=of_dataset("name"),
        source=of_dataset("source"),
        protocol=of_dataset("protocol"),
        options=CONFIG["predictions"],
        user_code=user_code_version(
            CONFIG["predictions"]["index"], CONFIG["predictions"].get("inputs", [])
        ),
        budget=BUDGET,
        code=code("predict"),
    script:
        "../../scripts/predict.py"
