"""Two notes on each output: what its job wrote, and what the job used.

The first tells an output from another that took its place. Its date usually tells that, but a copy
of the whole study has new dates and the same results, and a folder's date says nothing about the
files within.
"""

import hashlib
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

from localpath.support.files import read_json, sha256, write_json
from localpath.support.locations import STATE_FOLDER
from localpath.support.usage import Usage


def note_written(output: str, files: Iterable[Path]) -> None:
    """`files` is the output itself or, for a folder, those that the job put there."""
    note = {}
    for file in files:
        note[str(file)] = {"date": file.stat().st_mtime, "sha256": sha256(file)}
    write_json(_note_path("written", output), note)


def is_as_written(output: str, finished_at: float) -> bool:
    """`finished_at` is the date that Snakemake gave the output when its job ended."""
    path = Path(output)
    if path.is_file() and path.stat().st_mtime == finished_at:
        return True
    if not _note_path("written", output).is_file():
        return path.is_dir()  # It was accepted with --touch.
    for name, written in read_json(_note_path("written", output)).items():
        file = Path(name)
        is_from_a_stray_job = written["date"] > finished_at  # Of a killed run, on a cluster.
        if is_from_a_stray_job or not file.is_file():
            return False
        if file.stat().st_mtime != written["date"] and sha256(file) != written["sha256"]:
            return False
    return True


class Origin(NamedTuple):
    """What an output was made from."""

    inputs: list[str]
    usage: Usage


def note_origin(output: str, origin: Origin) -> None:
    note = {"inputs": origin.inputs, "usage": asdict(origin.usage)}
    write_json(_note_path("origins", output), note)


def read_origin(output: str) -> Origin | None:
    path = _note_path("origins", output)
    if not path.is_file():
        return None
    note = read_json(path)
    return Origin(note["inputs"], Usage(**note["usage"]))


def _note_path(kind: str, output: str) -> Path:
    return STATE_FOLDER / kind / hashlib.sha256(output.encode()).hexdigest()[:32]
