"""What a result was made with: hardware, versions and commit."""

import json
import os
import platform
import re
import subprocess
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from localpath.support.locations import workflow_folder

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
    parts = [_processor(), f"{os.cpu_count()} cores"]
    with suppress(AttributeError, ValueError):  # Not every system tells its memory.
        memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
        parts.append(f"{memory / 2**30:.0f} GiB")
    parts.append(f"{platform.system()} {platform.machine()}")
    return ", ".join(parts)


def _processor() -> str:
    with suppress(OSError):
        match = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
        if match:
            return match[1]
    return platform.processor() or platform.machine()


def versions() -> dict[str, str]:
    packages = {name: metadata.version(name) for name in _PACKAGES}
    return {"python": platform.python_version()} | packages


def commit() -> str:
    """The checkout's commit, or the one that pip installed from."""
    if (workflow_folder() / ".git").exists():
        command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
        with suppress(OSError, subprocess.CalledProcessError):
            return subprocess.check_output(command, cwd=workflow_folder(), text=True).strip()
    origin = json.loads(metadata.distribution("localpath").read_text("direct_url.json") or "{}")
    return str(origin.get("vcs_info", {}).get("commit_id", "not recorded: installed from a wheel"))
