"""Trace the traversal of the complete graph on four nodes."""

from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from localpath.experiments.paper.timing import trace
from localpath.network.graph import network_from_pairs
from localpath.study.jobs.harness import job
from localpath.support.files import write_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    every_pair = np.array(list(combinations(range(4), 2)))
    write_json(snakemake.output[0], trace(network_from_pairs(4, every_pair)))
