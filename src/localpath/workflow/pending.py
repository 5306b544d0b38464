"""Which outputs no longer follow from the config and the code. Only a dry run can tell."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from localpath.locations import workflow_folder
from localpath.workflow.run import GIVEN_CONFIG, Run


def pending_outputs(run: Run, targets: Sequence[str]) -> dict[Path, bool] | None:
    """For each output of these targets, whether a run with the same config would renew it.

    The answer is None if that run cannot be planned.
    """
    command = [
        sys.executable,
        "-m",
        "snakemake",
        *targets,
        "--cores",
        "1",
        "--dry-run",
        "--summary",
    ]
    command += ["--snakefile", str(workflow_folder() / "Snakefile")]
    command += ["--workflow-profile", str(workflow_folder() / "profiles/default")]
    with tempfile.NamedTemporaryFile("w", suffix=".json") as config:
        json.dump(run.study.config, config)
        config.flush()
        environment = os.environ | {"PYTHONIOENCODING": "utf-8", GIVEN_CONFIG: config.name}
        dry_run = subprocess.run(
            command, cwd=run.directory, env=environment, capture_output=True, encoding="utf-8"
        )
    if dry_run.returncode:
        return None
    rows = [line.split("\t") for line in dry_run.stdout.splitlines() if "\t" in line]
    return {Path(row[0]): row[-1] == "update pending" for row in rows[1:]}
