"""A study's profile, which holds its settings for Snakemake."""

from pathlib import Path

from localpath.support.files import write_text

PROFILE = Path("profiles/default/config.yaml")
#: Up to version 0.2, `localpath init` could write these lines. They now leave a run with no lock.
_OLD_NOLOCK = (
    "# Snakemake's own lock outlives a killed run. The workflow takes one that ends with its "
    "process.\nnolock: true\n"
)


def has_old_nolock() -> bool:
    return PROFILE.is_file() and _OLD_NOLOCK in PROFILE.read_text("utf-8", "replace")


def remove_old_nolock() -> None:
    write_text(PROFILE, PROFILE.read_text("utf-8").replace(_OLD_NOLOCK, ""))
