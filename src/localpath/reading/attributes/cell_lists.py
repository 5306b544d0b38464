"""Cells that hold several values: a vector of numbers, or tags in any order."""

import json
import re
from collections import Counter
from collections.abc import Set
from typing import Any

import numpy as np

from localpath.reading.numbers import is_one_number
from localpath.reading.tables.table import cell_text, is_missing, is_number

#: As Python, JSON and R write a list. Round brackets also enclose remarks, so they need more.
_IN_BRACKETS = re.compile(r"""(?s)\[.*\]|\{[^:]*\}|c?\(\s*(['"\d+-].*,.*)?\)|set\(\)""")
_ITEM = re.compile(r"""'((?:[^'\\]|\\.)*)'(?=\s|,|$)|("(?:[^"\\]|\\.)*")|([^,\s][^,]*)""")
_MARKS = "|;,"
#: Tags recur. Text whose parts mostly do not is a name or a sentence.
_MENTIONS_A_TAG = 2
_CELLS_SAMPLED = 200


def to_cell(value: Any) -> str:
    """The text of a value in memory, which may be a list."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, tuple) and any(isinstance(item, float) for item in value):
        value = list(value)  # Any other tuple may be a node.
    if not isinstance(value, list | Set):
        return cell_text(value)
    items = [
        json.dumps(item, ensure_ascii=False) if isinstance(item, str) else cell_text(item) or "NA"
        for item in value
    ]
    return f"[{', '.join(sorted(items) if isinstance(value, Set) else items)}]"


def split_cells(texts: list[str], *, brackets_only: bool = False) -> list[list[str]] | None:
    """The values in each of a column's different cells, if they are lists."""
    if all(map(_IN_BRACKETS.fullmatch, texts)):
        return [_split_brackets(text) for text in texts]
    if brackets_only:
        return None
    sample = texts[:: 1 + len(texts) // _CELLS_SAMPLED]
    for mark in (*_MARKS, " "):
        if any(_is_row_of_numbers(text, mark) for text in sample):
            lists = [_split_at(text, mark) for text in texts]
            if all(is_number(part) or is_missing(part) for parts in lists for part in parts):
                return lists
    return _split_tags(texts)


def are_vectors(texts: list[str], lists: list[list[str]]) -> bool:
    """Lists of whole numbers that differ in length are the numbers of words or the like."""
    if any("'" in text or '"' in text for text in texts):
        return False
    parts = {part for parts in lists for part in parts if not is_missing(part)}
    if not parts or not all(map(is_number, parts)):
        return False
    has_one_length = len({len(parts) for parts in lists}) == 1
    return has_one_length or not all(map(str.isdecimal, parts))


def _split_brackets(text: str) -> list[str]:
    inside = re.sub(r"^(set|c)?.", "", text)[:-1].strip()
    if not re.search("['\"]", inside):
        return _split_at(inside, "," if "," in inside or re.search("[a-df-z]", inside) else " ")
    items = []
    for single_quoted, double_quoted, bare in _ITEM.findall(inside):
        items.append(single_quoted.replace("\\'", "'") or _unquote(double_quoted) or bare.strip())
    return [item for item in items if item]


def _unquote(text: str) -> str:
    try:
        return str(json.loads(text))
    except ValueError:
        return text[1:-1]


def _split_at(text: str, mark: str) -> list[str]:
    return [part.strip() for part in text.split(mark if mark != " " else None) if part.strip()]


def _is_row_of_numbers(text: str, mark: str) -> bool:
    if mark not in text or is_one_number(text):
        return False
    parts = _split_at(text, mark)
    is_telephone = mark == " " and any(re.match(r"0\d|\+", part) for part in parts)
    return len(parts) > 1 and all(map(is_number, parts)) and not is_telephone


def _split_tags(texts: list[str]) -> list[list[str]] | None:
    every_text = "".join(texts)
    for mark in _MARKS:
        if mark not in every_text or all(map(is_one_number, texts)):
            continue
        lists = [_split_at(text, mark) for text in texts]
        mentions = Counter(part for parts in lists for part in parts)
        # In "Lyon, France" and "Smith, Ann", each part keeps its place.
        places = {(part, place) for parts in lists for place, part in enumerate(parts)}
        if mark != "," and max(mentions.values()) > 1:
            return lists
        if len(places) > len(mentions) and mentions.total() >= _MENTIONS_A_TAG * len(mentions):
            return lists
    return None
