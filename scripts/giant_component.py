"""Store the network that a dataset's experiments run on, and log how it was read."""

import logging
from typing import TYPE_CHECKING

from localpath.files import write_json
from localpath.paper.published import published
from localpath.pipeline.jobs.dataset_networks import open_dataset, origin_of
from localpath.pipeline.jobs.harness import job
from localpath.pipeline.jobs.storage import save_network

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True) as log:
    source = snakemake.params.source
    origin, checksum = origin_of(source, snakemake.input.downloads)
    network, given, record = open_dataset(origin, source)
    # The reading of these is in no doubt, so it goes in the log and the report alone.
    is_settled = checksum in ("", *published()["datasets"].values())
    for note in record["notes"]:
        log.log(logging.INFO if is_settled else logging.WARNING, note)
    sizes = {"nodes": network.size, "links": len(network.links)}
    log.info("kept %(nodes)d nodes and %(links)d links", sizes)
    save_network(snakemake.output.network, network, given)
    write_json(snakemake.output.origin, sizes | {"sha256": checksum} | record)
