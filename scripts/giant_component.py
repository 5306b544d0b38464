"""Store a dataset's giant component, and log what was dropped."""

from typing import TYPE_CHECKING

from localpath.files import write_json
from localpath.pipeline.jobs import job
from localpath.pipeline.origins import open_dataset
from localpath.pipeline.storage import save_network
from localpath.reading.load import with_giant

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True) as log:
    whole, origin = open_dataset(snakemake.params.source, snakemake.input.downloads)
    network, origin["notes"] = with_giant(
        whole, origin["notes"], "columns" not in snakemake.params.source
    )
    for note in origin["notes"]:
        log.warning(note)
    log.info("kept %d nodes and %d links", network.size, len(network.links))
    save_network(snakemake.output.network, network)
    write_json(
        snakemake.output.origin, {"nodes": network.size, "links": len(network.links)} | origin
    )
