"""What the target `robustness` costs, and the figure of its finding."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import graphs
from benchmarks.rows import Row, within
from benchmarks.workflows import reproduce
from localpath.experiments.paper.published import published
from localpath.study.config.loading import load_config


def against_the_paper() -> Iterator[Row]:
    datasets = {name: load_config()["datasets"][name] for name in published()["datasets"]}
    config = {"datasets": datasets, "compare": {"baselines": ["cn", "lp", "ra"]}}
    with tempfile.TemporaryDirectory() as folder:
        run = reproduce(Path(folder, "robustness"), config, "robustness")
        for path in Path(folder).glob("robustness/figures/*.png"):
            shutil.copy(path, graphs.OUTPUT)
        shutil.copy(Path(folder, "robustness/results/robustness.csv"), graphs.OUTPUT)
        paper = reproduce(Path(folder, "paper"), {})
    yield within("`robustness` with CN, LP and RA, six networks", run, "the paper", paper, 0.5)
