"""Time the paper's algorithms along one axis of the model."""

from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.evaluation.timing import time_algorithms
from localpath.files import write_csv
from localpath.pipeline.config.points import Point
from localpath.pipeline.jobs.harness import job
from localpath.pipeline.jobs.model_networks import model_networks
from localpath.pipeline.jobs.provenance import hardware

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

#: LP4 has far more walks than the others, and only its slope is needed, so it is sampled early.
MAX_LP4_WALKS = 3e6

with job(snakemake):
    params = snakemake.params
    budget = Budget(**params.budget)
    machine = {"hardware": hardware()}
    points = [Point(*point) for point in params.points]
    networks_by_point = [model_networks(point, **params.model) for point in points]
    rows = []
    lp4_rows = []
    # The points take turns, so a slow spell of the machine falls on all and bends no slope.
    for realisation, networks in enumerate(zip(*networks_by_point), 1):
        for point, network in zip(points, networks):
            keys = point._asdict() | {"realisation": realisation}
            for row in time_algorithms(network, params.seconds, budget):
                rows.append(keys | row | machine)
            for row in time_algorithms(network, 0, budget, ["LP4"], MAX_LP4_WALKS):
                lp4_rows.append(keys | row | machine)
    columns = list(rows[0])
    write_csv(snakemake.output.main, rows, columns)
    write_csv(snakemake.output.lp4, lp4_rows, columns)
