"""The outputs that an earlier run left behind, and that no longer follow from the config."""

import shlex
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from localpath.locations import workflow_folder
from localpath.workflow.pending import pending_outputs
from localpath.workflow.run import Run

_RULES = workflow_folder() / "workflow/rules"
#: These parts of results/ only pass data from job to job.
_WORKING = {"downloads", "datasets", "model", "pictures", "ties.json", "traversal.json"}
#: A folder with more outdated files than this is named in their place.
_MAX_LISTED = 12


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


def outdated_lines(run: Run, options: Sequence[str], way_there: Path) -> list[str]:
    """`options` name the run's config, and `way_there` leads from the user to its directory."""
    folder = run.study.folder
    current = run.engine.current_outputs()
    others = [path for path in outputs_on_disk(folder) if path not in current]
    others = [path for path in others if _is_ours(run, path)]
    if not others:
        return []

    def name(paths: list[Path]) -> str:
        return _name([way_there / path for path in paths], way_there / folder)

    def command_for(paths: list[Path]) -> str:
        return shlex.join(["localpath", "reproduce", *_targets(paths, folder), *options])

    pending = pending_outputs(run, _targets(others, folder))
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


def _targets(paths: Sequence[Path], folder: Path) -> list[str]:
    return sorted({_target(path.relative_to(folder)) for path in paths})


def _target(path: Path) -> str:
    if path.parts[1] in ("compare", "predictions", "splits"):
        return path.parts[1]
    first_word = path.stem.partition("_")[0]
    return first_word if first_word in ("compare", "robustness", "equivalence") else "all"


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
