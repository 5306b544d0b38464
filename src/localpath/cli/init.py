"""`localpath init`: the files that make a folder a study."""

import re
import shutil
import sys
from pathlib import Path

from localpath.errors import LocalpathError
from localpath.study.profile import PROFILE, has_old_nolock, remove_old_nolock
from localpath.support.files import atomic_write
from localpath.support.locations import workflow_folder

#: What `init` writes into a study, and where each comes from in the workflow's folder.
_STUDY_FILES = {
    "config.yaml": "config.yaml",
    "Snakefile": "workflow/study/Snakefile",
    "profiles/default/config.yaml": "profiles/default/config.yaml",
}
#: The default config lists it, and few studies have it beside them.
_MIRROR_OF_A_CHECKOUT = "../shared/datasets"


def init() -> None:
    """Write the files that this folder lacks, replace none, and mend an old profile."""
    folder = workflow_folder()
    sources = dict(_STUDY_FILES)
    for path in folder.glob("examples/*.*"):
        sources[f"examples/{path.name}"] = f"examples/{path.name}"
    has_config = Path("config.yaml").exists() or Path("config.yml").exists()
    if has_config:
        del sources["config.yaml"]

    if not Path("Snakefile").exists():
        # The rule `my_figure` of that Snakefile runs it.
        sources["scripts/my_figure.py"] = "workflow/study/scripts/my_figure.py"
    if has_old_nolock():
        remove_old_nolock()
        print(f"took `nolock` out of {PROFILE}", file=sys.stderr)

    missing = [name for name in sources if not Path(name).exists()]
    for name in missing:
        with atomic_write(name) as temporary:
            shutil.copyfile(folder / sources[name], temporary)
            if name == "config.yaml":
                _leave_out_absent_mirror(Path(temporary))
    if missing:
        # A folder stands for its files.
        outermost = dict.fromkeys(re.sub("/.*", "/", name) for name in missing)
        print(f"wrote {', '.join(outermost)}", file=sys.stderr)
    if has_config:
        raise LocalpathError("this folder has a config already, and it was left as it is")
    command = "snakemake --cores 2" if "Snakefile" in missing else "localpath reproduce"
    print(f"now run `{command}`, or first add your networks to config.yaml", file=sys.stderr)


def _leave_out_absent_mirror(config: Path) -> None:
    if not Path(_MIRROR_OF_A_CHECKOUT).is_dir():
        text = config.read_text(encoding="utf-8")
        config.write_text(text.replace(f", {_MIRROR_OF_A_CHECKOUT}", ""), encoding="utf-8")
