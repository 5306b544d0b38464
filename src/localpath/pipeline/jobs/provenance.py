"""What a result was made with: hardware, versions and commit."""

import json
import os
import platform
import re
import subprocess
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from localpath.locations import workflow_folder

_PACKAGES = (
    "localpath",
    "snakemake",
    "numpy",
    "scipy",
    "numba",
    "networkx",
    "pandas",
    "matplotlib",
)


def hardware() -> str:
    processor, memory = platform.processor() or platform.machine(), ""
    with suppress(OSError):
        named = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
        processor = named[1] if named else processor
    with suppress(AttributeError, ValueError):
        memory = f", {os.sysconf('SC_PAGE_SIZE') * os.sysconf('SC_PHYS_PAGES') / 2**30:.0f} GiB"
    return f"{processor}, {os.cpu_count()} cores{memory}, {platform.system()} {platform.machine()}"


def versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {p: metadata.version(p) for p in _PACKAGES}


def commit() -> str:
    """The checkout's commit, or the one that pip installed from."""
    if (workflow_folder() / ".git").exists():
        command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
        with suppress(OSError, subprocess.CalledProcessError):
            return subprocess.check_output(command, cwd=workflow_folder(), text=True).strip()
    origin = json.loads(metadata.distribution("localpath").read_text("direct_url.json") or "{}")
    return str(origin.get("vcs_info", {}).get("commit_id", "not recorded: installed from a wheel"))
