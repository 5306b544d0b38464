"""`localpath reproduce`: Snakemake, with a progress bar, one-line errors and a few closing lines.

This command owns its process, so it may do what the rule files may not.
"""

import logging
import os
import re
import signal
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from localpath.study.jobs.job_logs import ERRORS_COME_LAST
from localpath.support.locations import check_system, workflow_folder

if TYPE_CHECKING:
    from localpath.planning.run import Outcome

#: With one of these flags, Snakemake's own output is what the user asks for.
_ASKS_FOR_OUTPUT = re.compile(
    r"--(full-output|logger|verbose|dry-?run|lint|report|list|debug|printshellcmds)"
    r"|-[a-zA-Z]*[npl][a-zA-Z]*$"
)
#: These flags, with their values, say which study is meant.
_NAMES_THE_STUDY = re.compile(r"(--(config|configfiles?|directory|snakefile)(=|$)|-[Cds])")
_INCLUDES_OURS = re.compile(r"(?m)^include:\s*localpath\.snakefile\(\)")
_CLUSTER_PROFILE = "workflow/profiles/slurm"


def reproduce(arguments: list[str]) -> int:
    """Run the workflow, and return the exit status."""
    check_system()
    _ensure_writable_cache()
    from localpath.cli.closing import closing_lines, job_errors
    from localpath.planning.run import listen

    with listen() as outcome:
        status = _run_snakemake(_snakemake_words(arguments), outcome)
    if status or outcome.interrupted or job_errors(outcome):
        outcome.failed = True
        status = status or 1
    lines = closing_lines(outcome, _study_options(arguments))
    if lines:
        print("", *lines, sep="\n", file=sys.stderr)
    return status


def _snakemake_words(arguments: list[str]) -> list[str]:
    """The user's arguments come last, so they override ours."""
    folder = workflow_folder()
    words = ["--workflow-profile", str(folder / "profiles/default")]
    if not any(word.partition("=")[0] == "--profile" for word in arguments):
        words += ["--cores", "all"]
    if not any(_ASKS_FOR_OUTPUT.match(word) for word in arguments):
        words += ["--logger", "localpath"]
    words += ["--snakefile", str(_find_snakefile())]
    for word in arguments:
        if word == _CLUSTER_PROFILE and not Path(word).exists():
            words.append(str(folder / word))  # The packaged one goes by the path of a checkout's.
        elif word != "--full-output":
            words.append(word)
    return words


def _find_snakefile() -> Path:
    """A study's Snakefile may set the config, and add rules. Any other is not our business."""
    in_folder = Path("Snakefile")
    if in_folder.is_file() and _INCLUDES_OURS.search(in_folder.read_text("utf-8", "replace")):
        return in_folder
    return workflow_folder() / "Snakefile"


def _study_options(arguments: list[str]) -> list[str]:
    """The words that give another run the config and the directory of this one."""
    options = []
    values_to_take = 0.0
    for word in arguments:
        if _NAMES_THE_STUDY.match(word):
            options.append(word)
            takes_a_list = word.startswith(("--config", "-C"))
            has_its_value = "=" in word or (not word.startswith("--") and len(word) > 2)
            values_to_take = float("inf") if takes_a_list else 1 - has_its_value
        elif word.startswith("-"):
            values_to_take = 0
        elif values_to_take:
            options.append(word)
            values_to_take -= 1
    return options


def _run_snakemake(words: list[str], outcome: "Outcome") -> int:
    import psutil
    from snakemake.cli import main
    from snakemake.logging import logger
    from snakemake.shell import shell

    from localpath.cli.closing import tells_of_a_full_disk

    def interrupt(number: int, frame: Any) -> None:
        outcome.interrupted = True
        for job in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                job.terminate()
        raise KeyboardInterrupt

    def is_news(record: logging.LogRecord) -> bool:
        """What follows from Ctrl-C, a full disk or a bad config is said once, in the last lines."""
        if record.levelno < logging.ERROR:
            return True
        outcome.disk_full |= tells_of_a_full_disk(record.getMessage())
        return not (outcome.interrupted or outcome.disk_full or outcome.errors)

    os.environ[ERRORS_COME_LAST] = "1"
    # Each job would answer Ctrl-C with a traceback. So the jobs ignore it, and we end them.
    shell.prefix("set -euo pipefail; trap '' INT; ")
    signal.signal(signal.SIGINT, interrupt)
    logger.addFilter(is_news)
    try:
        main(words)
    except SystemExit as ending:
        return int(ending.code or 0)
    except KeyboardInterrupt:
        outcome.interrupted = True
    except OSError as error:
        if not tells_of_a_full_disk(str(error)):
            raise
        outcome.disk_full = True
    return 1


def _ensure_writable_cache() -> None:
    """Snakemake, Numba and Matplotlib keep files in the home folder, which may be closed to us."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path("~/.cache").expanduser())
    with suppress(OSError):
        cache.mkdir(parents=True, exist_ok=True)
    if not os.access(cache, os.W_OK):
        for name in ("XDG_CACHE_HOME", "MPLCONFIGDIR"):
            os.environ[name] = str(Path(".snakemake/cache").resolve())
