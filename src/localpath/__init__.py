"""Exact link prediction on any network. The names below are public, and the submodules are not."""

from localpath.api import curves, evaluate, explain, model, predict, score, snakefile, stats
from localpath.errors import LocalpathError, TooLargeError

__version__ = "0.3.0"
__all__ = [
    "LocalpathError",
    "TooLargeError",
    "__version__",
    "curves",
    "evaluate",
    "explain",
    "model",
    "predict",
    "score",
    "snakefile",
    "stats",
]
