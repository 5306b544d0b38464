# From a source to a network: downloads, giant components, topology, and the model.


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
    """Read a dataset's files, and keep its largest component unless the entry says otherwise."""
    input:
        downloads=STUDY.of_dataset("downloads"),
        files=RUN.dataset_files,
        rerun=RERUN.if_stale("giant_component", RUN.dataset_files),
    output:
        network="<study_results>/datasets/{dataset}/network.npz",
        origin="<study_results>/datasets/{dataset}/origin.json",
    log:
        "<study_logs>/giant_component/{dataset}.log",
    wildcard_constraints:
        dataset=STUDY.any_dataset,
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
    """Measure a dataset's size, distances and clustering, for Table I."""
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
    """Join the datasets' measures into topology.csv."""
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


rule grow_model:
    """Grow the model's networks at every point of Figs. 1, 2 and 5."""
    input:
        rerun=RERUN.if_stale("grow_model"),
    output:
        STUDY.model_files(STUDY.model_points("noise", "degree")),
    log:
        "<study_logs>/grow_model.log",
    priority: FIRST
    resources:
        mem_mb=2 * BASE_MB,
        runtime=LONG_MINUTES,
    params:
        points=STUDY.model_points("noise", "degree"),
        model=STUDY.model_options,
        code=script_version("grow_model"),
    script:
        "../../scripts/grow_model.py"


use rule grow_model as grow_model_sizes with:
    """Grow the model's networks at every size of Fig. 4, which only its timing reads."""
    input:
        rerun=RERUN.if_stale("grow_model_sizes"),
    output:
        STUDY.model_files(STUDY.model_points("nodes"), "model/sizes"),
    log:
        "<study_logs>/grow_model_sizes.log",
    params:
        points=STUDY.model_points("nodes"),
