# The sweeps of ε and β behind Tables II and IV and Figs. 1 and 2.


rule sweep:
    """Measure the AUC of the paper's indices on a dataset, with its controls and its reasons."""
    input:
        network="<study_results>/datasets/{dataset}/network.npz",
        origin="<study_results>/datasets/{dataset}/origin.json",
        rerun=RERUN.if_stale("sweep"),
    output:
        sweep="<study_results>/datasets/{dataset}/sweep.csv",
        tuned="<study_results>/datasets/{dataset}/tuned.csv",
        controls="<study_results>/datasets/{dataset}/controls.csv",
        seeds="<study_results>/datasets/{dataset}/seeds.csv",
        groups="<study_results>/datasets/{dataset}/groups.csv",
        effort="<study_results>/datasets/{dataset}/effort.csv",
    log:
        "<study_logs>/sweep/{dataset}.log",
    priority: FIRST
    threads: network_threads
    resources:
        mem_mb=network_memory(STUDY, bytes_a_pair=8),
        runtime=LONG_MINUTES,
    params:
        dataset=STUDY.of_dataset("name"),
        protocol=STUDY.of_dataset("protocol"),
        seeds=STUDY.seed_count,
        fixed=STUDY.of_dataset("fixed_epsilon"),
        epsilon=STUDY.config["epsilon"],
        beta=STUDY.config["beta"],
        budget=STUDY.budget,
        code=script_version("sweep"),
    script:
        "../../scripts/sweep.py"


rule model_sweep:
    """Measure the AUC of CN, LP and Katz at some points of the model."""
    input:
        networks=STUDY.networks_of_batch,
        rerun=RERUN.if_stale("model_sweep"),
    output:
        sweep="<study_results>/model/{batch}/sweep.csv",
        tuned="<study_results>/model/{batch}/tuned.csv",
        controls="<study_results>/model/{batch}/controls.csv",
    log:
        "<study_logs>/model_sweep/{batch}.log",
    priority: EARLY
    resources:
        mem_mb=model_memory(STUDY, STUDY.config["model"]["nodes"]),
        runtime=LONG_MINUTES,
    params:
        points=STUDY.points_of_batch,
        seed=STUDY.config["seed"],
        probe_fraction=STUDY.config["model"]["probe_fraction"],
        epsilon=STUDY.config["epsilon"],
        beta=STUDY.config["beta"],
        budget=STUDY.budget,
        code=script_version("model_sweep"),
    script:
        "../../scripts/model_sweep.py"


rule gather_accuracy:
    """Join the datasets' AUCs, and average over the splits into accuracy.csv."""
    input:
        sweep=each_dataset("<study_results>/datasets/{dataset}/sweep.csv"),
        tuned=each_dataset("<study_results>/datasets/{dataset}/tuned.csv"),
        controls=each_dataset("<study_results>/datasets/{dataset}/controls.csv"),
        seeds=each_dataset("<study_results>/datasets/{dataset}/seeds.csv"),
        groups=each_dataset("<study_results>/datasets/{dataset}/groups.csv"),
        effort=each_dataset("<study_results>/datasets/{dataset}/effort.csv"),
        rerun=RERUN.if_stale("gather_accuracy"),
    output:
        sweeps="<study_results>/sweeps.csv",
        controls=in_report("<study_results>/controls.csv", "Data", "The AUC under each control."),
        seeds="<study_results>/seeds.csv",
        groups="<study_results>/groups.csv",
        effort="<study_results>/effort.csv",
        realisations="<study_results>/realisations.csv",
        accuracy=in_report(
            "<study_results>/accuracy.csv", "Data", "The mean AUC of each index on each dataset."
        ),
    log:
        "<study_logs>/gather_accuracy.log",
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        key=["dataset"],
        further={
            "controls": ["dataset", "control", "index", "auc_mean", "auc_sd"],
            "seeds": ["dataset", "seed", "index", "realisation", "parameter", "auc"],
            "groups": ["dataset", "split", "by", "group", "index", "realisation", "share", "auc"],
            "effort": ["dataset", "index", "realisation", "links", "tests"],
        },
        cases=STUDY.dataset_keys,
        missing=list(STUDY.missing),
        code=script_version("gather_accuracy"),
    script:
        "../../scripts/gather_accuracy.py"


rule gather_model_accuracy:
    """Join the model's AUCs, and average over its networks into model_accuracy.csv."""
    input:
        sweep=expand("<study_results>/model/{batch}/sweep.csv", batch=STUDY.model_batches),
        tuned=expand("<study_results>/model/{batch}/tuned.csv", batch=STUDY.model_batches),
        controls=expand("<study_results>/model/{batch}/controls.csv", batch=STUDY.model_batches),
        rerun=RERUN.if_stale("gather_model_accuracy"),
    output:
        controls="<study_results>/model_controls.csv",
        sweeps="<study_results>/model_sweeps.csv",
        realisations="<study_results>/model_realisations.csv",
        accuracy=in_report(
            "<study_results>/model_accuracy.csv",
            "Data",
            "The mean AUC at each point of the model.",
        ),
    log:
        "<study_logs>/gather_model_accuracy.log",
    localrule: True
    resources:
        **SMALL_JOB,
    params:
        key=["nodes", "degree", "noise"],
        cases=[{} for batch in STUDY.model_batches],
        missing=[],
        further={"controls": ["nodes", "degree", "noise", "control", "index", "realisation", "auc"]},
        code=script_version("gather_accuracy"),
    script:
        "../../scripts/gather_accuracy.py"
