"""This spares each real start of Snakemake in the tests a third of its time."""

import atexit
import gc
import pkgutil

gc.set_threshold(100_000)
atexit.register(gc.freeze)

list_modules = pkgutil.iter_modules


def list_modules_without_slurm(*arguments):
    """Snakemake imports every plugin that it finds. This one loads pandas, and no test uses it."""
    return (module for module in list_modules(*arguments) if "plugin_slurm" not in module.name)


pkgutil.iter_modules = list_modules_without_slurm
