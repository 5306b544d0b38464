# The config, and what the rules share. The Python behind it is in src/localpath/workflow/.

from localpath.pipeline.config.points import AXES
from localpath.pipeline.planning.code_versions import drawing, script_version, user_code_version
from localpath.workflow.comparison import Comparison
from localpath.workflow.extras import Extras
from localpath.workflow.reruns import Reruns
from localpath.workflow.resources import (
    BASE_MB,
    EARLY,
    FIRST,
    LONG_MINUTES,
    SHORT_MINUTES,
    SMALL_JOB,
)
from localpath.workflow.resources import file_memory, model_memory, network_memory, network_threads
from localpath.workflow.run import Run

RUN = Run(workflow, config)
STUDY = RUN.study
RERUN = Reruns(RUN, rules)
COMPARISON = Comparison(RUN, RERUN)
EXTRAS = Extras(RUN)


# They are results/ and logs/, unless the config has an `output`.
pathvars:
    study_results=str(STUDY.folder / "results"),
    study_logs=str(STUDY.folder / "logs"),


def each_dataset(pattern):
    """The file of each dataset that can be had."""
    return expand(pattern, dataset=STUDY.present)


def drawing_outputs(*names):
    """What a job that draws these figures writes."""
    pictures = [report(path, category="Figures") for path in STUDY.pictures(*names)]
    return STUDY.figure_files(*names) + pictures


def table_files(folder, names):
    pattern = STUDY.result("{folder}/{name}.{format}")
    return expand(pattern, folder=folder, name=names, format=["csv", "md", "tex"])
