# The config, and what the rules share. The Python behind it is in src/localpath/planning/.
#
# Three lines recur in the rules. Each makes a job run again when it must, and only then:
#
#   rerun=RERUN.if_stale("RULE")   An input that is new if the job's output was replaced, or if a
#                                  file that the job used has changed. The run then says which.
#   code=script_version("NAME")    A parameter that changes with scripts/NAME.py and its imports.
#   budget=STUDY.budget            The limits on work. Only a job that they cut short heeds a change.

from localpath.experiments.paper.names import PAPER_INDICES
from localpath.planning.code_versions import drawing, script_version
from localpath.planning.comparison import ComparisonJobs
from localpath.planning.extras import Extras
from localpath.planning.figures import Figures, in_report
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

# This run of Snakemake.
RUN = Run(workflow, config)
# The checked config, and its datasets.
STUDY = RUN.study
RERUN = Reruns(RUN, rules)
# The networks and the indices of `compare`, divided into jobs.
COMPARISON = ComparisonJobs(RUN, RERUN)
# The targets that the report shows only once they have been run.
EXTRAS = Extras(RUN, RERUN)
# The figures of src/localpath/experiments/catalogue.py.
FIGURES = Figures(STUDY)


# They are results/ and logs/, unless the config has an `output`.
pathvars:
    study_results=str(STUDY.folder / "results"),
    study_logs=str(STUDY.folder / "logs"),


def each_dataset(pattern):
    """The file of each dataset that can be had."""
    return expand(pattern, dataset=STUDY.present)


def table_files(folder, names):
    pattern = STUDY.result("{folder}/{name}.{format}")
    return expand(pattern, folder=folder, name=names, format=["csv", "md", "tex"])


def table_outputs(name, caption):
    return [in_report(path, "Tables", caption) for path in table_files("tables", [name])]
