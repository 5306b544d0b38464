"""Exact link prediction on any network. The names below are public, and the submodules are not."""

from localpath.api import evaluate, predict, stats
from localpath.errors import LocalpathError, TooLargeError

__version__ = "0.1.0"
__all__ = ["LocalpathError", "TooLargeError", "__version__", "evaluate", "predict", "stats"]
