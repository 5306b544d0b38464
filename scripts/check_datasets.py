"""Fail if a job of this run left its reason in place of its results."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

from localpath.study.jobs.failures import KEEP_GOING
from localpath.study.jobs.job_logs import ERROR, errors_since, log_error

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

errors = errors_since(Path(snakemake.params.logs), KEEP_GOING.stat().st_mtime)
for error in errors:
    log_error(snakemake.log[0], error.removeprefix(ERROR))
sys.exit(1 if errors else 0)
