"""Exact link prediction on any network. The names below are public, and the submodules are not."""

from localpath.api.functions import (
    curves,
    evaluate,
    explain,
    model,
    predict,
    score,
    snakefile,
    stats,
)
from localpath.api.predictor import Predictor, fit, load
from localpath.errors import LocalpathError, TooLargeError

__version__ = "0.3.0"
__all__ = [
    "LocalpathError",
    "Predictor",
    "TooLargeError",
    "__version__",
    "curves",
    "evaluate",
    "explain",
    "fit",
    "load",
    "model",
    "predict",
    "score",
    "snakefile",
    "stats",
]


def __dir__() -> list[str]:
    return __all__
