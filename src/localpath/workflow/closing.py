"""The few lines with which `localpath reproduce` ends."""

import csv
import errno
import os
import shutil
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import chdir
from pathlib import Path

from localpath.pipeline.jobs.job_logs import ERROR, errors_since
from localpath.workflow.host import Outcome
from localpath.workflow.outdated import outdated_lines
from localpath.workflow.run import Run

INTERRUPTED = "Interrupted. Give the same command again to go on."
_DISK_FULL = f"{ERROR}the disk is full. Make room, and give the same command again."


def tells_of_a_full_disk(message: str) -> bool:
    return any(os.strerror(code) in message for code in (errno.ENOSPC, errno.EDQUOT))


def job_errors(outcome: Outcome) -> list[str]:
    """The messages for the user in the logs of this run's jobs."""
    if outcome.run is None or outcome.errors:  # No job ran, so any new log is another run's.
        return []
    return errors_since(outcome.run.directory / outcome.run.study.folder / "logs", outcome.started)


def closing_lines(outcome: Outcome, options: Sequence[str]) -> list[str]:
    """`options` are the flags that give another run the same config and directory."""
    if outcome.interrupted:
        return [INTERRUPTED]
    errors = [ERROR + message for message in outcome.errors] + job_errors(outcome)
    if outcome.disk_full or any(map(tells_of_a_full_disk, errors)):
        return [_DISK_FULL]
    run = outcome.run
    if run is None or outcome.errors:
        return errors
    if outcome.failed and not shutil.disk_usage(run.directory).free:
        return [_DISK_FULL]

    # With --directory, the user stands elsewhere than the run did.
    way_there = Path(os.path.relpath(run.directory))
    lines = []
    with chdir(run.directory):
        made = run.engine.made_files()
        if made:
            lines += outdated_lines(run, options, way_there)
        if made and not outcome.failed:
            lines.append(_describe_duration(time.time() - outcome.started))
            lines += _point_to_results(run, made, way_there)
    lines += [f"Warning: {warning}" for warning in run.warnings]
    return lines + errors


def _describe_duration(duration: float) -> str:
    minutes, seconds = divmod(round(duration), 60)
    if minutes:
        return f"Finished in {minutes} min {seconds} s."
    return f"Finished in {seconds} s."


def _point_to_results(run: Run, made: list[Path], way_there: Path) -> list[str]:
    paths = [path for path in made if ".snakemake" not in path.parts]
    claims = Path(run.study.result("claims.csv"))
    report = Path(run.study.result("report.html"))
    lines = _count_verdicts(claims) if claims in paths else []
    if report in paths:
        return [*lines, f"Open {way_there / report}"]
    places = {path.parent for path in paths} if len(paths) > 1 else set(paths)
    outermost = sorted(str(way_there / place) for place in places if place.parent not in places)
    if outermost:
        lines.append(f"See {' and '.join(outermost)}")
    return lines


def _count_verdicts(path: Path) -> list[str]:
    """A line on the claims on the indices, if any was run."""
    counts: Counter[str] = Counter()
    with path.open(encoding="utf-8", newline="") as file:
        for claim in csv.DictReader(file):
            if claim["kind"] == "measured" and claim.get("about") != "networks":
                counts[claim["verdict"]] += 1
    if counts["not run"] == counts.total():
        return []
    parts = [f"{counts['reproduced']} reproduced", f"{counts['differs']} differ"]
    if counts["undecided"]:
        parts.append(f"{counts['undecided']} undecided")
    parts.append(f"{counts['not run']} not run")
    return [f"The paper's claims on the indices: {', '.join(parts)}."]
