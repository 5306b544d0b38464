"""Store the network that a dataset's experiments run on, and log how it was read."""

import logging
from typing import TYPE_CHECKING

from localpath.experiments.paper.published import published
from localpath.study.jobs.harness import job
from localpath.study.jobs.storage import save_network
from localpath.study.networks import find_origin, open_dataset
from localpath.support.files import write_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True) as log:
    source = snakemake.params.source
    origin, checksum = find_origin(source, snakemake.input.downloads)
    network, predefined, record = open_dataset(origin, source)
    # The reading of these is in no doubt, so it goes in the log and the report alone.
    is_settled = not checksum or checksum in published()["datasets"].values()
    for note in record["notes"]:
        log.log(logging.INFO if is_settled else logging.WARNING, note)
    sizes = {"nodes": network.size, "links": len(network.links)}
    log.info("kept %(nodes)d nodes and %(links)d links", sizes)
    save_network(snakemake.output.network, network, predefined)
    write_json(snakemake.output.origin, sizes | {"sha256": checksum} | record)
