# The paper's open question: SimRank, LHN2 and ACT. They are too slow for the default target.

EQUIVALENCE_FILES = STUDY.in_part("networks", [STUDY.result("equivalence.csv")])


rule sweep_equivalence:
    """Measure the AUC of SimRank, LHN2 and ACT on a dataset."""
    input:
        network="<study_results>/datasets/{dataset}/network.npz",
        origin="<study_results>/datasets/{dataset}/origin.json",
        rerun=RERUN.if_stale("sweep_equivalence"),
    output:
        "<study_results>/datasets/{dataset}/equivalence.csv",
    log:
        "<study_logs>/sweep_equivalence/{dataset}.log",
    priority: FIRST
    threads: network_threads
    resources:
        mem_mb=network_memory(STUDY, bytes_a_pair=20),
        runtime=LONG_MINUTES,
    params:
        dataset=STUDY.of_dataset("name"),
        protocol=STUDY.of_dataset("protocol"),
        budget=STUDY.budget,
        code=script_version("sweep_equivalence"),
    script:
        "../../scripts/sweep_equivalence.py"


use rule gather_topology as gather_equivalence with:
    """Join the datasets' AUCs of SimRank, LHN2 and ACT into equivalence.csv."""
    input:
        parts=each_dataset("<study_results>/datasets/{dataset}/equivalence.csv"),
        rerun=RERUN.if_stale("gather_equivalence"),
    output:
        in_report(
            "<study_results>/equivalence.csv",
            "Data",
            "The AUC of SimRank, LHN2 and ACT on each split.",
        ),
    log:
        "<study_logs>/gather_equivalence.log",
    params:
        columns=["dataset", "index", "realisation", "parameter", "auc", "status"],
