"""A file of outside scores is tied to the training set that it was first used with.

On another split, links that the method trained on would be probe links, and the AUC far too high.
"""

import hashlib
from pathlib import Path

from localpath.errors import LocalpathError, warn_once
from localpath.files import read_json, sha256, write_json
from localpath.network.graph import Network


def check_same_split(scores: Path, training: Network) -> None:
    """The record is a hidden file beside the scores, with a training set for each content."""
    record = scores.with_name(f".{scores.name}.split")
    try:
        known = dict(read_json(record)) if record.is_file() else {}
    except (ValueError, TypeError):
        raise LocalpathError(f"{record}, the record of its split, is damaged; delete it") from None
    content, links = sha256(scores), _digest(training)
    if known.get(content, links) != links:
        raise LocalpathError(
            "these scores were first used with another split, whose training links may be probe "
            "links now. Write the splits again, and score the new training set. If the scores do "
            f"not come from the old one, delete {record}."
        )
    if content not in known:
        try:
            write_json(record, known | {content: links})
        except LocalpathError as error:
            warn_once(f"{error}. So we cannot tell if these scores belong to another split.")


def _digest(training: Network) -> str:
    """It follows from the labels of the links, whichever other nodes the network has."""
    ends = training.labels[training.links].ravel().tolist()
    return hashlib.sha256("\0".join(ends).encode()).hexdigest()
