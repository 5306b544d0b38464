"""The last lines of `localpath reproduce`: errors, outdated outputs, and what to open."""

import csv
import errno
import os
import shlex
import shutil
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import chdir
from fnmatch import fnmatch
from pathlib import Path

from localpath.cli.snakemake_words import with_study_files
from localpath.experiments.catalogue import FIGURES, TARGETS
from localpath.planning.run import Outcome, Run
from localpath.study.jobs.job_logs import ERROR, errors_since
from localpath.support.locations import workflow_folder

INTERRUPTED = "Interrupted. Give the same command again to go on."
_DISK_FULL = f"{ERROR}the disk is full. Make room, and give the same command again."

_RULES = workflow_folder() / "workflow/rules"
#: These parts of results/ only pass data from job to job.
_WORKING = {"downloads", "datasets", "model", "pictures", "ties.json", "traversal.json"}
#: A folder with more outdated files than this is named in their place.
_MAX_LISTED = 12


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
    start = Path.cwd()
    way_there = Path(os.path.relpath(run.directory))
    lines = []
    with chdir(run.directory):
        made = run.engine.made_files()
        if made:
            lines += outdated_lines(run, options, start)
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


def outputs_on_disk(folder: Path) -> list[Path]:
    """The files that a user may take from results/ and figures/. A dataset's splits are one."""
    outputs = list((folder / "figures").glob("*"))
    for path in (folder / "results").glob("*"):
        if path.name in _WORKING:
            continue
        if path.name == "compare":
            outputs += [*path.glob("*.csv"), *path.glob("tables/*")]
        elif path.is_dir():
            outputs += path.iterdir()
        else:
            outputs.append(path)
    return sorted(outputs)


def outdated_lines(run: Run, options: Sequence[str], start: Path) -> list[str]:
    """`options` name the run's config, and `start` is the folder in which the user stands."""
    way_there = Path(os.path.relpath(run.directory, start))
    folder = run.study.folder
    current = run.engine.current_outputs()
    others = [path for path in outputs_on_disk(folder) if path not in current]
    others = [path for path in others if _is_ours(run, path)]
    if not others:
        return []

    def name(paths: list[Path]) -> str:
        return _name([way_there / path for path in paths], way_there / folder)

    def command_for(paths: list[Path]) -> str:
        return shlex.join(["localpath", "reproduce", *_targets(paths, run), *options])

    with chdir(start):
        pending = _pending_outputs(with_study_files([*_targets(others, run), *options]))
    if pending is None:
        return [f"Not checked against this config, and perhaps outdated: {name(others)}"]
    lines = []
    outdated = [path for path in others if pending.get(path)]
    if outdated:
        lines.append(f"Outdated: {name(outdated)}")
        lines.append(f"  To renew them, run: {command_for(outdated)}")
    orphans = [path for path in others if path not in pending]
    if orphans:
        lines.append(f"Outdated, and not made by this config: {name(orphans)}")
        lines.append(
            f"  Delete them, or put their entry or setting back and run: {command_for(orphans)}"
        )
    return lines


def _is_ours(run: Run, path: Path) -> bool:
    """A file that the user put among ours, or made with a rule of their own, is not named."""
    rule_file = run.engine.maker_of(path)
    return rule_file is not None and rule_file.resolve().is_relative_to(_RULES)


def _pending_outputs(words: list[str]) -> dict[Path, bool] | None:
    """For each output of these targets, whether a run would renew it. Only Snakemake can tell.

    The answer is None if that run cannot be planned.
    """
    command = [sys.executable, "-m", "snakemake", *words, "--cores", "1", "--dry-run", "--summary"]
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"}
    dry_run = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")
    if dry_run.returncode:
        return None
    lines = [line for line in dry_run.stdout.splitlines() if "\t" in line]
    rows = csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)
    return {Path(row["output_file"]): row["plan"] != "no update" for row in rows}


def _targets(paths: Sequence[Path], run: Run) -> list[str]:
    """A figure in a format that the config does not list belongs to no target, and is its own."""
    folder = run.study.folder
    targets = set()
    for path in paths:
        is_listed = path.suffix.removeprefix(".") in run.study.config["figures"]["formats"]
        if path.parent == folder / "figures" and not is_listed:
            targets.add(str(path))
        else:
            targets.add(_target(path.relative_to(folder)))
    return sorted(targets)


def _target(path: Path) -> str:
    """The target that makes this file of results/ or figures/."""
    for figure in FIGURES:
        if path.with_suffix("") == Path("figures", figure.name):
            return figure.target
    for name, target in TARGETS.items():
        if any(fnmatch(path.as_posix(), f"results/{pattern}") for pattern in target.results):
            return name
    return "all"


def _name(paths: Sequence[Path], folder: Path) -> str:
    """A figure's formats are named together. So are a folder's files, if they are many."""
    by_folder: dict[Path, list[Path]] = {}
    for path in paths:
        by_folder.setdefault(path.parent, []).append(path)
    n_formats = Counter(path.with_suffix("") for path in paths)
    names = []
    for parent, files in by_folder.items():
        if len(files) > _MAX_LISTED and parent != folder / "figures":
            names.append(f"{len(files)} files in {parent}/")
            continue
        for path in files:
            stem = path.with_suffix("")
            names.append(f"{stem}.*" if n_formats[stem] > 1 else str(path))
    return ", ".join(dict.fromkeys(names))
