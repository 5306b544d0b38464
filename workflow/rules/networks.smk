# From a source to a network: downloads, giant components and topology.


rule download:
    """Take a dataset's file from a mirror, or else from its URL."""
    input:
        RERUN.if_wrong_download,
    output:
        "<study_results>/downloads/{dataset}/{file}",
    log:
        "<study_logs>/download/{dataset}/{file}.log",
    priority: FIRST
    localrule: True
    resources:
        mem_mb=BASE_MB,
        runtime=LONG_MINUTES,
    params:
        dataset=STUDY.of_dataset("name"),
        identity=STUDY.of_dataset("download_identity"),
        how=STUDY.download_settings,
    script:
        "../../scripts/download.py"


rule giant_component:
    """Read the file, and keep its largest component unless the entry says otherwise."""
    input:
        downloads=STUDY.of_dataset("downloads"),
        rerun=RERUN.if_stale("giant_component"),
    output:
        network="<study_results>/datasets/{dataset}/network.npz",
        origin="<study_results>/datasets/{dataset}/origin.json",
    log:
        "<study_logs>/giant_component/{dataset}.log",
    priority: FIRST
    resources:
        mem_mb=file_memory(STUDY),
        runtime=LONG_MINUTES,
    params:
        dataset=STUDY.of_dataset("name"),
        source=STUDY.of_dataset("source"),
        code=script_version("giant_component"),
    script:
        "../../scripts/giant_component.py"


rule topology:
    """A row of Table I."""
    input:
        network="<study_results>/datasets/{dataset}/network.npz",
        origin="<study_results>/datasets/{dataset}/origin.json",
        rerun=RERUN.if_stale("topology"),
    output:
        "<study_results>/datasets/{dataset}/topology.csv",
    log:
        "<study_logs>/topology/{dataset}.log",
    threads: network_threads
    resources:
        mem_mb=network_memory(STUDY),
        runtime=LONG_MINUTES,
    params:
        dataset=STUDY.of_dataset("name"),
        options=STUDY.distance_options,
        code=script_version("measure_topology"),
    script:
        "../../scripts/measure_topology.py"


rule gather_topology:
    """All the rows of Table I."""
    input:
        parts=each_dataset("<study_results>/datasets/{dataset}/topology.csv"),
        rerun=RERUN.if_stale("gather_topology"),
    output:
        "<study_results>/topology.csv",
    log:
        "<study_logs>/gather_topology.log",
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        cases=STUDY.dataset_keys,
        missing=list(STUDY.missing),
        indices=[],
        columns=[],
        code=script_version("gather"),
    script:
        "../../scripts/gather.py"
