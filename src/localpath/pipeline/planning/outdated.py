"""The outputs that an earlier run left behind, and that no longer follow from the config."""

import shlex
from collections.abc import Callable, Collection, Sequence
from pathlib import Path

from localpath.pipeline.planning.reruns import pending_outputs

#: These parts of results/ only pass data from job to job.
_WORKING = {"downloads", "datasets", "model", "pictures", "ties.json", "traversal.json"}
_LISTED = 12


def outputs_on_disk(folder: Path) -> list[Path]:
    """The files that a user may take from results/ and figures/. A dataset's splits are one."""
    found = list((folder / "figures").glob("*"))
    for path in (folder / "results").glob("*"):
        if path.name == "compare":
            found += [*path.glob("*.csv"), *path.glob("tables/*")]
        elif path.name not in _WORKING:
            found += path.iterdir() if path.is_dir() else [path]
    return sorted(found)


def outdated_lines(
    folder: Path, current: Collection[Path], is_ours: Callable[[Path], bool], options: Sequence[str]
) -> list[str]:
    """`current` holds what this run made or checked, and `options` name its config."""
    others = [path for path in outputs_on_disk(folder) if path not in current and is_ours(path)]
    if not others:
        return []
    pending = pending_outputs([*_targets(others, folder), *options])
    if pending is None:
        return [f"Not checked against this config, and perhaps outdated: {_listed(others, folder)}"]
    lines = []
    if outdated := [path for path in others if pending.get(path)]:
        command = shlex.join(["localpath", "reproduce", *_targets(outdated, folder), *options])
        lines += [f"Outdated: {_listed(outdated, folder)}", f"  To renew them, run: {command}"]
    if orphans := [path for path in others if path not in pending]:
        command = shlex.join(["localpath", "reproduce", *_targets(orphans, folder), *options])
        lines += [
            f"Outdated, and not made by this config: {_listed(orphans, folder)}",
            f"  Delete them, or put their entry or setting back and run: {command}",
        ]
    return lines


def _targets(paths: Sequence[Path], folder: Path) -> list[str]:
    return sorted({_target(path.relative_to(folder)) for path in paths})


def _target(path: Path) -> str:
    if path.parts[1] in ("compare", "predictions", "splits"):
        return path.parts[1]
    return "compare" if path.name.startswith("compare_") else "all"


def _listed(paths: Sequence[Path], folder: Path) -> str:
    """A figure's formats are named together. So are a folder's files, if they are many."""
    groups: dict[Path, list[Path]] = {}
    for path in paths:
        groups.setdefault(path.parent, []).append(path)
    names = []
    for parent, own in groups.items():
        if len(own) > _LISTED and parent != folder / "figures":
            names.append(f"{len(own)} files in {parent}/")
            continue
        stems = [path.with_suffix("") for path in own]
        for path, stem in zip(own, stems):
            names.append(f"{stem}.*" if stems.count(stem) > 1 else str(path))
    return ", ".join(dict.fromkeys(names))
