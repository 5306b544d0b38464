# Which jobs need a rerun beyond those that Snakemake's triggers find, and which outputs are outdated.

import os

from snakemake.io import IOFile

from localpath.pipeline.planning.outdated import outdated_lines
from localpath.pipeline.planning.reruns import needs_rerun


def runs_jobs():
    """False for a dry run, a summary and the like, which must change nothing."""
    return workflow.execution_settings is not None and not (workflow.dryrun or workflow.touch)


def has_record(path):
    return workflow.persistence.metadata(IOFile(str(path))) is not None


def rerun_input(output, downloads=()):
    """The input that forces a job to run if it needs to; see pipeline/planning/reruns.py."""
    if not STANDALONE:
        return []
    if any(path in WRONG_DOWNLOADS for path in downloads):
        return [FORCE_RERUN]
    if IN_CHARGE and needs_rerun(output, has_record(output)):
        return [FORCE_RERUN]
    return [ancient(FORCE_RERUN)]


def rerun_if_needed(name):
    """That input, for the job that writes this result."""
    return lambda wildcards: rerun_input(result(name.format(**wildcards)))


def rerun_after_download(name):
    """The same for a job that reads a dataset's download."""

    def get_input(wildcards):
        return rerun_input(result(name.format(**wildcards)), DATASETS[wildcards.dataset].downloads)

    return get_input


def rerun_wrong_download(wildcards):
    """A real run deletes a wrong download. A dry run keeps it, and only shows the job."""
    wrong = [path for path in DATASETS[wildcards.dataset].downloads if path in WRONG_DOWNLOADS]
    if runs_jobs():
        for path in wrong:
            Path(path).unlink(missing_ok=True)
    elif wrong and STANDALONE:
        return [FORCE_RERUN]
    return []


def config_options():
    """The flags that give another run the config of this one."""
    options = []
    if workflow.overwrite_configfiles:
        options += ["--configfile", *map(os.path.relpath, workflow.overwrite_configfiles)]
    overrides = workflow.config_settings.config
    if overrides:
        options += ["--config", *(f"{key}={value}" for key, value in overrides.items())]
    return options


def made_files():
    """The files that this run's targets stand for, if it was a real run."""
    if workflow.dryrun:
        return []
    paths = []
    for job in workflow.dag.targetjobs:
        paths += map(str, job.output or job.input)
    return paths


def outdated():
    """Lines for the closing summary. A file that the user put among ours is not named."""
    up_to_date = [job for job in workflow.dag.jobs if not workflow.dag.needrun(job)]
    current = set()
    for job in [*up_to_date, *workflow.dag.finished_jobs]:
        current.update(map(Path, job.output))

    def is_ours(path):
        return has_record(path) or any(rule.is_producer(str(path)) for rule in workflow.rules)

    return outdated_lines(RUN.folder, current, is_ours, config_options())
