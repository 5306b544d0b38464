"""Time the paper's algorithms along one axis of the model."""

from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.evaluation.timing import timings
from localpath.files import write_csv
from localpath.pipeline.config.points import Point
from localpath.pipeline.jobs.harness import job
from localpath.pipeline.jobs.model_networks import model_networks
from localpath.pipeline.jobs.provenance import hardware

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params, machine, budget = snakemake.params, hardware(), Budget(**snakemake.params.budget)
    points = [*map(Point._make, params.points)]
    grown = [model_networks(point, **params.model) for point in points]
    # The points take turns, so a slow spell of the machine falls on all and bends no slope.
    rows = [
        point._asdict() | {"realisation": realisation} | row | {"hardware": machine}
        for realisation, networks in enumerate(zip(*grown), 1)
        for point, network in zip(points, networks)
        for row in timings(network, params.seconds, budget)
        + timings(network, 0, budget, ["LP4"], 3e6)
    ]
    for path, fourth in zip(snakemake.output, (False, True)):
        write_csv(path, [row for row in rows if (row["index"] == "LP4") == fourth], [*rows[0]])
