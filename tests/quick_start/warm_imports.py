"""What `warm_start` has ready before it forks."""

import gc
import importlib
import io
import pkgutil

import pytest  # noqa: F401  (each fork runs the top of pytest's own script again)
import snakemake.cli
from matplotlib.figure import Figure

import localpath
from localpath.planning.code_versions import code_version
from localpath.support.locations import workflow_folder

for module in pkgutil.walk_packages(localpath.__path__, "localpath."):
    if module.name != "localpath.__main__":
        importlib.import_module(module.name)
for name in ("networkx", "scipy.linalg", "scipy.sparse.linalg", "scipy.stats", "warm_start"):
    importlib.import_module(name)
snakemake.cli.get_argument_parser()  # It imports the plugins.
for script in workflow_folder().glob("scripts/*.py"):
    code_version(script)  # The imports of each file are kept by its text.
for suffix in ("png", "pdf", "svg"):
    Figure((1, 1)).text(0, 0, "$a$").figure.savefig(io.BytesIO(), format=suffix)
gc.freeze()
