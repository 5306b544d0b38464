"""A file of outside scores is tied to the training set that it was first used with.

On another split, links that the method trained on would be probe links, and the AUC far too high.
"""

import hashlib
from pathlib import Path

from localpath.errors import LocalpathError, warn_once
from localpath.network.graph import Network
from localpath.support.files import read_json, sha256, write_json


def check_same_split(scores: Path, training: Network) -> None:
    """The record is a hidden file beside the scores, with a training set for each content."""
    record_path = scores.with_name(f".{scores.name}.split")
    record = _read_record(record_path)
    content = sha256(scores)
    links = _digest_links(training)
    if content not in record:
        try:
            write_json(record_path, record | {content: links})
        except LocalpathError as error:
            warn_once(f"{error}. So we cannot tell if these scores belong to another split.")
    elif record[content] != links:
        raise LocalpathError(
            "these scores were first used with another split, whose training links may be probe "
            "links now. Write the splits again, and score the new training set. If the scores do "
            f"not come from the old one, delete {record_path}."
        )


def _read_record(path: Path) -> dict[str, str]:
    if not path.is_file():
        return {}
    try:
        return dict(read_json(path))
    except (ValueError, TypeError):
        raise LocalpathError(f"{path}, the record of its split, is damaged; delete it") from None


def _digest_links(training: Network) -> str:
    """It follows from the labels of the links, whichever other nodes the network has."""
    ends = training.labels[training.links].ravel().tolist()
    return hashlib.sha256("\0".join(ends).encode()).hexdigest()
