# The config, the datasets that can be had, and how a run begins and ends.

import atexit
import sys
from pathlib import Path

from snakemake.logging import logger as snakemake_log

from localpath.pipeline.planning.workflow_run import Run, stop

# Imported as a module, the workflow leaves the start and the end of a run to its importer.
STANDALONE = workflow.modifier.is_main_snakefile()
IN_CHARGE = STANDALONE and workflow.is_main_process
RUN = Run(Path())
if IN_CHARGE:
    sys.excepthook = RUN.on_exception
    snakemake_log.addFilter(RUN)
    # Python would answer Ctrl-C with a traceback, so a job's shell takes it and ends the job.
    shell.prefix("set -euo pipefail; trap 'kill $! 2>/dev/null' INT TERM; ")
    shell.suffix("& wait $!")
if workflow.is_main_process:
    # Not a handler, since Snakemake calls none when there is nothing to do.
    atexit.register(
        lambda: RUN.close(
            made_files() if STANDALONE and workflow.scheduler else [], lambda: outdated()
        )
    )

from localpath.errors import LocalpathError
from localpath.kernels.compiling import COMPILING, nothing_is_compiled
from localpath.pipeline.config.loading import load_config
from localpath.pipeline.config.datasets import Dataset, find_missing, missing_message
from localpath.locations import check_system, slug
from localpath.pipeline.planning.reruns import FORCE_RERUN, renew_force_rerun

try:
    check_system()
    if STANDALONE:
        CONFIG = load_config(workflow.overwrite_configfiles or (), workflow.config_settings.config)
    else:
        CONFIG = load_config(overrides=config, as_module=bool(config))
except LocalpathError as error:
    stop(error)

RUN.folder = Path(CONFIG["output"])
DATASETS = {slug(name): Dataset(name, CONFIG) for name in CONFIG["datasets"]}
COLLECTIONS = [Dataset(name, CONFIG, "collections") for name in CONFIG["collections"]]
if STANDALONE and (IN_CHARGE or not Path(FORCE_RERUN).exists()):
    renew_force_rerun()
WRONG_DOWNLOADS = []
if workflow.is_main_process:
    for dataset in DATASETS.values():
        WRONG_DOWNLOADS += dataset.wrong_downloads()
MISSING = find_missing([*DATASETS.values(), *COLLECTIONS], ask_hosts=workflow.is_main_process)
if MISSING and workflow.is_main_process:
    if CONFIG["require_all_datasets"]:
        stop(f"require_all_datasets is true, and {missing_message(MISSING, CONFIG)}")
    RUN.warnings.append(missing_message(MISSING, CONFIG))


onstart:
    RUN.begin(workflow.execution_settings.keep_going)
    if nothing_is_compiled():
        snakemake_log.warning(COMPILING)


onsuccess:
    if RUN.errors():
        sys.exit(1)


onerror:
    RUN.failed = True
