"""Run the benchmarks, and write their table and plot to benchmarks/output."""

import argparse
import os
import shutil
import sys
from collections.abc import Callable, Iterator
from functools import partial
from importlib.metadata import version

from benchmarks import (
    attributes,
    busy,
    ceiling,
    chances,
    commands,
    costs,
    given,
    learning,
    races,
    robustness,
    scale,
    workflows,
)
from benchmarks.graphs import OUTPUT
from benchmarks.rows import Row
from localpath.study.jobs.provenance import hardware
from localpath.support.files import write_text

PARTS: dict[str, Callable[[], Iterator[Row]]] = {
    "commands": partial(commands.races, 1),
    "commands-large": partial(commands.races, 10),
    "sweep": races.sweep,
    "cn": races.common_neighbours,
    "lp": races.local_path,
    "kinds": races.kinds,
    "kinds-command": scale.kinds,
    "per-node": races.per_node,
    "given": given.in_memory,
    "given-command": given.as_commands,
    "sifting": races.sifting,
    "simrank": races.simrank,
    "model": scale.model,
    "million": scale.million,
    "groups": scale.groups,
    "shortcuts": scale.shortcuts,
    "pairs": scale.pairs,
    "hubs": scale.hubs,
    "prices": scale.prices,
    "costs": costs.growth,
    "workflow": workflows.paper,
    "robustness": robustness.against_the_paper,
    "busy-ratios": busy.ratios,
    "busy-verdicts": busy.verdicts,
    "first-command": workflows.first_command,
    "collection": workflows.collection,
    "chances": chances.six_networks,
    "chances-collection": chances.collection,
    "chances-bad-news": chances.bad_news,
    "chances-wrong": chances.wrong_assumptions,
    "chances-cost": chances.costs,
    "explain": scale.explain,
    "node-metrics": scale.node_metrics,
    "auto-seal": learning.seal,
    "auto-controls": learning.controls,
    "auto-collection": learning.collection,
    "auto-tenth": learning.tenth,
    "auto-large": learning.large,
    "attributes": attributes.citeseer,
    "attributes-large": attributes.large,
    "ceiling": ceiling.on_the_model,
}
PACKAGES = (
    "numpy",
    "scipy",
    "numba",
    "networkit",
    "networkx",
    "python-graphblas",
    "similaripy",
    "sparse-dot-topn",
)


def main() -> None:
    parser = argparse.ArgumentParser("benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=list(PARTS), default=list(PARTS))
    parser.add_argument("--docs", action="store_true", help="copy the plots into docs/figures")
    options = parser.parse_args()
    lines = ["| Work | localpath | Against | Outcome | Target |", "|---|--:|--:|--:|---|"]
    for part in options.only:
        for *cells, target, met in PARTS[part]():
            verdict = "" if met is None else ": met" if met else ": **missed**"
            lines.append(f"| {' | '.join(cells)} | {target}{verdict} |")
            print(lines[-1], flush=True)
    versions = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    table = "\n".join(lines) + f"\n\nHardware: {hardware()}. Versions: {versions}.\n"
    write_text(OUTPUT / "table.md", table)
    if options.docs:
        for picture in OUTPUT.glob("*.png"):
            shutil.copy(picture, "docs/figures")


if __name__ == "__main__":
    if len(cores := sorted(os.sched_getaffinity(0))) > 2:
        # The targets are for two cores. Start again, so that every library sees just those.
        os.sched_setaffinity(0, cores[:2])
        os.execv(sys.executable, sys.orig_argv)
    main()
