"""Marks that make Snakemake run a job whose output is gone, has failed, or has no record.

Snakemake does not make a missing file again if what was made from it still exists. So after a
change of the config and a killed job, it would leave the old summaries standing. Each job
therefore has an empty folder among its inputs, which we touch when the job is due. A folder serves
because Snakemake ignores the date of a file whose content is unchanged.
"""

import os
from pathlib import Path

from localpath.pipeline.failures import reason_in
from localpath.pipeline.locations import slug


def mark(output: str) -> str:
    """The mark of an output, or of a pattern of outputs."""
    return f".snakemake/localpath/due/{output.replace('..', slug('../')).lstrip('/')}"


def renew(output: str, due: bool = False) -> None:
    """Touch the mark if it must be. Where Snakemake has no record of the output, it is new."""
    if not (folder := Path(mark(output))).is_dir():
        folder.mkdir(parents=True, exist_ok=True)
    elif due or not Path(output).exists() or reason_in(output) is not None:
        os.utime(folder)
