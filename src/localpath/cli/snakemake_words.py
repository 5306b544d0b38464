"""The command line that `localpath reproduce` gives to Snakemake."""

import io
import re
from argparse import Namespace
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from localpath.study.profile import PROFILE
from localpath.support.locations import workflow_folder

#: With one of these flags, Snakemake's own output is what the user asks for.
_ASKS_FOR_OUTPUT = re.compile(
    r"--(full-output|logger|verbose|dry-?run|lint|report|list|debug|printshellcmds)"
    r"|-[a-zA-Z]*[npl][a-zA-Z]*$"
)
#: These flags, with their values, say which study is meant.
_NAMES_THE_STUDY = re.compile(
    r"(--(config|configfiles?|directory|snakefile|(workflow-)?profile)(=|$)|-[Cds])"
)
_INCLUDES_OURS = re.compile(r"(?m)^include:\s*localpath\.snakefile\(\)")
_CLUSTER_PROFILE = "workflow/profiles/slurm"


def snakemake_words(arguments: list[str]) -> list[str]:
    """The user's arguments and profiles decide. We add only what they leave open."""
    words = with_study_files([word for word in arguments if word != "--full-output"])
    settings = _read_settings(words)
    if settings is None:
        return words
    defaults = []
    if settings.cores is None and settings.jobs is None:
        defaults.append("--cores=all")
    asks_for_output = (
        settings.logger or settings.dryrun or any(map(_ASKS_FOR_OUTPUT.match, arguments))
    )
    if not asks_for_output:
        defaults.append("--logger=localpath")
    return [*defaults, *words]


def with_study_files(arguments: list[str]) -> list[str]:
    """With the study's Snakefile and profile, or else ours. The user's own come last, and win."""
    folder = workflow_folder()
    words = ["--snakefile", str(_find_snakefile())]
    if not PROFILE.parent.is_dir():  # Snakemake finds the study's by itself.
        words += ["--workflow-profile", str(folder / PROFILE.parent)]
    for word in arguments:
        if word == _CLUSTER_PROFILE and not Path(word).exists():
            words.append(str(folder / word))  # The packaged one goes by the path of a checkout's.
        else:
            words.append(word)
    return words


def _read_settings(words: list[str]) -> Namespace | None:
    """As Snakemake reads them, with every profile. If it cannot, the run itself will say why."""
    from snakemake.cli import parse_args

    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            _, settings = parse_args(words)
    except (Exception, SystemExit):
        return None
    return settings


def _find_snakefile() -> Path:
    """A study's Snakefile may set the config, and add rules. Any other is not our business."""
    in_folder = Path("Snakefile")
    if in_folder.is_file() and _INCLUDES_OURS.search(in_folder.read_text("utf-8", "replace")):
        return in_folder
    return workflow_folder() / "Snakefile"


def study_options(arguments: list[str]) -> list[str]:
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
