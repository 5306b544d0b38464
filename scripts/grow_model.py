"""Grow the model's networks at some points."""

from typing import TYPE_CHECKING

from localpath.experiments.paper.model_networks import grow_and_save
from localpath.study.config.points import Point
from localpath.study.jobs.harness import job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    for point, path in zip(snakemake.params.points, snakemake.output):
        grow_and_save(Point(*point), path, **snakemake.params.model)
