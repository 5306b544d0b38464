"""A note of what each job wrote, to tell its outputs from others that took their place.

The date of an output usually tells. The note is for when it does not: a copy of the whole study has
new dates and the same results, and a folder's date says nothing about the files within.
"""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from localpath.support.files import read_json, sha256, write_json
from localpath.support.locations import STATE_FOLDER


def note_written(output: str, files: Iterable[Path]) -> None:
    """`files` is the output itself or, for a folder, those that the job put there."""
    note = {}
    for file in files:
        note[str(file)] = {"date": file.stat().st_mtime, "sha256": sha256(file)}
    write_json(_note_path(output), note)


def is_as_written(output: str, finished_at: float) -> bool:
    """`finished_at` is the date that Snakemake gave the output when its job ended."""
    path = Path(output)
    if path.is_file() and path.stat().st_mtime == finished_at:
        return True
    if not _note_path(output).is_file():
        return path.is_dir()  # It was accepted with --touch.
    for name, written in read_json(_note_path(output)).items():
        file = Path(name)
        is_from_a_stray_job = written["date"] > finished_at  # Of a killed run, on a cluster.
        if is_from_a_stray_job or not file.is_file():
            return False
        if file.stat().st_mtime != written["date"] and sha256(file) != written["sha256"]:
            return False
    return True


def _note_path(output: str) -> Path:
    return STATE_FOLDER / "written" / hashlib.sha256(output.encode()).hexdigest()[:32]
