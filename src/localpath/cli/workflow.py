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

#: With one of these, Snakemake's own output is what the user asks for.
_WORDY = "full-output|logger|verbose|dry-?run|lint|report|list|debug|printshellcmds"
#: What `init` writes into a study, and where each comes from in the workflow's folder.
_STUDY = {
    "config.yaml": "config.yaml",
    "Snakefile": "workflow/study/Snakefile",
    "profiles/default/config.yaml": "profiles/default/config.yaml",
}


def init() -> None:
    """Write the files that this folder lacks, and replace none."""
    folder = workflow_folder()
    examples = [f"examples/{path.name}" for path in folder.glob("examples/*.*")]
    wanted = _STUDY | {name: name for name in examples}
    if has_config := Path("config.yaml").exists() or Path("config.yml").exists():
        del wanted["config.yaml"]
    missing = {name: source for name, source in wanted.items() if not Path(name).exists()}
    for name, source in missing.items():
        with atomic_write(name) as partial:
            shutil.copyfile(folder / source, partial)
    if written := ", ".join(dict.fromkeys(re.sub("/.*", "/", name) for name in missing)):
        print(f"wrote {written}", file=sys.stderr)
    if has_config:
        raise LocalpathError("this folder has a config already, and it was left as it is")
    command = "snakemake --cores N" if "Snakefile" in missing else "localpath reproduce"
    print(f"edit config.yaml, and then run `{command}`", file=sys.stderr)


def reproduce(arguments: list[str]) -> None:
    """Hand over to Snakemake. The user's arguments come last, so they override ours."""
    check_system()
    folder = workflow_folder()
    ours = ["--workflow-profile", str(folder / "profiles/default")]
    if "--profile" not in (word.partition("=")[0] for word in arguments):
        ours += ["--cores", "all"]
    if not any(re.match(rf"--({_WORDY})|-[a-zA-Z]*[npl][a-zA-Z]*$", word) for word in arguments):
        ours += ["--logger", "localpath"]
    # The packaged cluster profile goes by the same path as in a checkout.
    packaged = "workflow/profiles/slurm"
    if not Path(packaged).exists():
        arguments = [str(folder / word) if word == packaged else word for word in arguments]
    _find_a_cache()
    from snakemake.cli import main

    theirs = [word for word in arguments if word != "--full-output"]
    main([*ours, "--snakefile", str(folder / "Snakefile"), *theirs])


def _find_a_cache() -> None:
    """Snakemake, Numba and Matplotlib keep files in the home folder, which may be closed to us."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path("~/.cache").expanduser())
    with suppress(OSError):
        cache.mkdir(parents=True, exist_ok=True)
    if not os.access(cache, os.W_OK):
        for name in ("XDG_CACHE_HOME", "MPLCONFIGDIR"):
            os.environ[name] = str(Path(".snakemake/cache").resolve())
