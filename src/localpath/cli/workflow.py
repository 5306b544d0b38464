"""The commands that set up and run the workflow."""

import os
import re
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from localpath.errors import LocalpathError
from localpath.files import atomic_write
from localpath.locations import check_system, workflow_folder

#: With one of these flags, Snakemake's own output is what the user asks for.
_ASKS_FOR_OUTPUT = re.compile(
    r"--(full-output|logger|verbose|dry-?run|lint|report|list|debug|printshellcmds)"
    r"|-[a-zA-Z]*[npl][a-zA-Z]*$"
)
#: What `init` writes into a study, and where each comes from in the workflow's folder.
_STUDY_FILES = {
    "config.yaml": "config.yaml",
    "Snakefile": "workflow/study/Snakefile",
    "profiles/default/config.yaml": "profiles/default/config.yaml",
}
_CLUSTER_PROFILE = "workflow/profiles/slurm"


def init() -> None:
    """Write the files that this folder lacks, and replace none."""
    folder = workflow_folder()
    sources = dict(_STUDY_FILES)
    for path in folder.glob("examples/*.*"):
        sources[f"examples/{path.name}"] = f"examples/{path.name}"
    has_config = Path("config.yaml").exists() or Path("config.yml").exists()
    if has_config:
        del sources["config.yaml"]

    missing = [name for name in sources if not Path(name).exists()]
    for name in missing:
        with atomic_write(name) as temporary:
            shutil.copyfile(folder / sources[name], temporary)
    if missing:
        # A folder stands for its files.
        outermost = dict.fromkeys(re.sub("/.*", "/", name) for name in missing)
        print(f"wrote {', '.join(outermost)}", file=sys.stderr)
    if has_config:
        raise LocalpathError("this folder has a config already, and it was left as it is")
    command = "snakemake --cores N" if "Snakefile" in missing else "localpath reproduce"
    print(f"edit config.yaml, and then run `{command}`", file=sys.stderr)


def reproduce(arguments: list[str]) -> None:
    """Hand over to Snakemake. The user's arguments come last, so they override ours."""
    check_system()
    folder = workflow_folder()
    words = ["--workflow-profile", str(folder / "profiles/default")]
    if not any(word.partition("=")[0] == "--profile" for word in arguments):
        words += ["--cores", "all"]
    if not any(_ASKS_FOR_OUTPUT.match(word) for word in arguments):
        words += ["--logger", "localpath"]
    words += ["--snakefile", str(folder / "Snakefile")]
    for word in arguments:
        if word == _CLUSTER_PROFILE and not Path(word).exists():
            words.append(str(folder / word))  # The packaged one goes by the path of a checkout's.
        elif word != "--full-output":
            words.append(word)

    _ensure_writable_cache()
    from snakemake.cli import main

    main(words)


def _ensure_writable_cache() -> None:
    """Snakemake, Numba and Matplotlib keep files in the home folder, which may be closed to us."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path("~/.cache").expanduser())
    with suppress(OSError):
        cache.mkdir(parents=True, exist_ok=True)
    if not os.access(cache, os.W_OK):
        for name in ("XDG_CACHE_HOME", "MPLCONFIGDIR"):
            os.environ[name] = str(Path(".snakemake/cache").resolve())
