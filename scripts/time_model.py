"""Time the paper's algorithms along one axis of the model."""

from typing import TYPE_CHECKING

from localpath.experiments.paper.model_networks import open_networks
from localpath.experiments.paper.names import PAPER_INDICES
from localpath.experiments.paper.timing import (
    MAX_WALKS,
    TIMING_COLUMNS,
    time_algorithms,
)
from localpath.options.budget import Budget
from localpath.study.config.points import Point
from localpath.study.jobs.harness import job
from localpath.study.jobs.provenance import hardware
from localpath.support.files import write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

#: LP4 has far more walks than the others, and only its slope is needed, so it is sampled early.
MAX_LP4_WALKS = 3e6

with job(snakemake):
    params = snakemake.params
    budget = Budget(**params.budget)
    machine = {"hardware": hardware()}
    points = [Point(*point) for point in params.points]
    networks_by_point = list(map(open_networks, points, snakemake.input.networks))
    rows = []
    # One index goes through all the points at once, so a slow spell of the machine bends no slope.
    for realisation, networks in enumerate(zip(*networks_by_point), 1):
        for name in (*PAPER_INDICES, "LP4"):
            max_walks = MAX_LP4_WALKS if name == "LP4" else MAX_WALKS
            for point, network in zip(points, networks):
                (row,) = time_algorithms(network, params.seconds, budget, [name], max_walks)
                rows.append(point._asdict() | {"realisation": realisation} | row | machine)

    rows.sort(key=lambda row: (row["realisation"], row["nodes"], row["degree"]))
    columns = [*Point._fields, "realisation", *TIMING_COLUMNS]
    write_csv(snakemake.output.main, [row for row in rows if row["index"] != "LP4"], columns)
    write_csv(snakemake.output.lp4, [row for row in rows if row["index"] == "LP4"], columns)
