# The config, and what the rules share. The Python behind it is in src/localpath/planning/.

from localpath.experiments.paper.names import PAPER_INDICES
from localpath.planning.code_versions import drawing, script_version, user_code_version
from localpath.planning.comparison import ComparisonJobs
from localpath.planning.extras import Extras
from localpath.planning.figures import Figures
from localpath.planning.reruns import Reruns
from localpath.planning.resources import (
    BASE_MB,
    EARLY,
    FIRST,
    LONG_MINUTES,
    SHORT_MINUTES,
    SMALL_JOB,
)
from localpath.planning.resources import file_memory, model_memory, network_memory, network_threads
from localpath.planning.run import Run
from localpath.study.config.points import AXES

RUN = Run(workflow, config)
STUDY = RUN.study
RERUN = Reruns(RUN, rules)
COMPARISON = ComparisonJobs(RUN, RERUN)
EXTRAS = Extras(RUN)
FIGURES = Figures(STUDY)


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
