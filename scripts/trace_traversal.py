"""Trace the traversal of the complete graph on four nodes."""

from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from localpath.files import write_json
from localpath.network.graph import network_from_pairs
from localpath.pipeline.jobs.harness import job
from localpath.scoring.paper_algorithms import trace

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    every_pair = np.array(list(combinations(range(4), 2)))
    write_json(snakemake.output[0], trace(network_from_pairs(4, every_pair)))
