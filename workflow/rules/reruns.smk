# Which jobs are due beyond those that Snakemake's triggers find, and which outputs are outdated.

import os

from snakemake.io import IOFile

from localpath.pipeline.planning.outdated import outdated_lines
from localpath.pipeline.planning.reruns import is_due


def runs_jobs():
    """False for a dry run, a summary and the like, which must change nothing."""
    return workflow.execution_settings is not None and not (workflow.dryrun or workflow.touch)


def has_record(path):
    return workflow.persistence.metadata(IOFile(str(path))) is not None


def clock(output, downloads=()):
    """The input that runs a job if it is due; see pipeline/planning/reruns.py."""
    if not STANDALONE:
        return []
    if any(path in WRONG_DOWNLOADS for path in downloads):
        return [CLOCK]
    return [CLOCK if IN_CHARGE and is_due(output, has_record(output)) else ancient(CLOCK)]


def due(name):
    """The clock of the job that writes this result."""
    return lambda wildcards: clock(result(name.format(**wildcards)))


def due_after_download(name):
    return lambda w: clock(result(name.format(**w)), DATASETS[w.dataset].downloads)


def download_due(wildcards):
    """A real run deletes a wrong download. A dry run keeps it, and only shows the job."""
    wrong = [path for path in DATASETS[wildcards.dataset].downloads if path in WRONG_DOWNLOADS]
    if not runs_jobs():
        return [CLOCK] if wrong and STANDALONE else []
    for path in wrong:
        Path(path).unlink(missing_ok=True)
    return []


def config_options():
    """The flags that give another run the config of this one."""
    options = []
    if workflow.overwrite_configfiles:
        options += ["--configfile", *map(os.path.relpath, workflow.overwrite_configfiles)]
    if overrides := workflow.config_settings.config:
        options += ["--config", *(f"{key}={value}" for key, value in overrides.items())]
    return options


def made_files():
    """The files that this run's targets stand for, if it was a real run."""
    jobs = [] if workflow.dryrun else workflow.dag.targetjobs
    return [str(path) for job in jobs for path in job.output or job.input]


def outdated():
    """Lines for the closing summary. A file that the user put among ours is not named."""
    done = [job for job in workflow.dag.jobs if not workflow.dag.needrun(job)]
    current = {Path(path) for job in [*done, *workflow.dag.finished_jobs] for path in job.output}

    def is_ours(path):
        return has_record(path) or any(rule.is_producer(str(path)) for rule in workflow.rules)

    return outdated_lines(RUN.folder, current, is_ours, config_options())
