"""What runs again. Snakemake decides, and we keep no record of our own.

Snakemake reruns a job whose parameters or inputs have changed. Left to itself, it would accept
three more kinds of output: one that is gone while what was made from it still stands, one that it
has no record of, and one that holds a failure. So every job has one more input, which can *force a
rerun*: a folder that is newer than any output. Its date is ignored unless the job needs a rerun.
"""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from localpath.pipeline.failures import read_failure

#: A folder, because Snakemake ignores the date of a file whose content is unchanged.
FORCE_RERUN = ".snakemake/localpath/force_rerun"


def renew_force_rerun() -> None:
    Path(FORCE_RERUN).mkdir(parents=True, exist_ok=True)
    os.utime(FORCE_RERUN)


def needs_rerun(output: str, has_record: bool) -> bool:
    return not has_record or not Path(output).exists() or read_failure(output) is not None


def pending_outputs(arguments: Sequence[str]) -> dict[Path, bool] | None:
    """For each output of `localpath reproduce` with these arguments, whether it would be renewed.

    The answer is None if that run cannot be planned.
    """
    command = [sys.executable, "-m", "localpath", "reproduce", *arguments, "--dry-run", "--summary"]
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"}
    dry_run = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)
    if dry_run.returncode:
        return None
    rows = [line.split("\t") for line in dry_run.stdout.splitlines() if "\t" in line]
    return {Path(row[0]): row[-1] == "update pending" for row in rows[1:]}
