"""Which column of a table of nodes holds their ids. Ages or counts may equal some by accident."""

import re
from collections.abc import Set
from typing import NamedTuple

from localpath.errors import LocalpathError, spell_option

#: The heading of a frame's own row numbers. In a file they have no heading, or the one of pandas.
ROW_NUMBERS = "row number"
_ROW_NUMBER_HEADINGS = (ROW_NUMBERS, "", "Unnamed: 0")
_ID_HEADING = re.compile(r"(?i)(node|vertex)?_?id|.*[ _]id|node|name|label|vertex")
#: A column in which this share of the cells differ has a value for each node, but for slips.
_UNIQUE_SHARE = 0.9
#: A column that holds less than this share of the labels that it could does so by accident.
_ACCIDENTAL_SHARE = 0.2
#: One that holds at least this share is no accident.
_SURE_SHARE = 0.8


class _Candidate(NamedTuple):
    """A column that holds some of the network's labels. Its first cell may be a heading."""

    position: int
    cells: list[str]
    n_distinct: int
    n_matched: int
    #: The labels that it holds, as a share of as many as it has room for.
    share: float

    @property
    def is_unique(self) -> bool:
        return self.n_distinct >= _UNIQUE_SHARE * len(self.cells)

    @property
    def has_id_heading(self) -> bool:
        return is_id_heading(self.cells[0])

    @property
    def is_row_numbers(self) -> bool:
        return self.cells[0] in _ROW_NUMBER_HEADINGS and all(map(str.isdecimal, self.cells[1:]))

    def is_chosen_attribute(self, chosen: list[str]) -> bool:
        is_chosen = self.cells[0] in chosen or str(self.position + 1) in chosen
        return is_chosen and not self.has_id_heading


def is_id_heading(cell: str) -> bool:
    """
    >>> is_id_heading("Id"), is_id_heading("user_id"), is_id_heading("paid")
    (True, True, False)
    """
    return _ID_HEADING.fullmatch(cell) is not None


def find_id_column(columns: list[list[str]], nodes: Set[str], chosen: list[str]) -> int:
    """`nodes` holds the network's labels, and `chosen` the columns that the user asks for."""
    candidates = _list_candidates(columns, nodes)
    candidates = [each for each in candidates if not each.is_chosen_attribute(chosen)] or candidates
    others = [candidate for candidate in candidates if not candidate.is_row_numbers]
    numbering = _find_row_numbers(candidates, nodes)
    if numbering and _row_numbers_are_the_ids(numbering, others, nodes):
        return numbering.position
    if not others:
        raise LocalpathError(
            f"it matches no node: no column holds the network's labels, such as {min(nodes)!r}. "
            "Numbers with no column of ids must be a NumPy or a Matrix Market file."
        )

    best = _most_likely(others)
    for rival in others:
        if rival.is_unique and 2 * rival.n_matched > best.n_matched:
            _check_agreement(best, rival, nodes)
    return best.position


def _list_candidates(columns: list[list[str]], nodes: Set[str]) -> list[_Candidate]:
    """A column of flags holds the labels 0 and 1, and is no candidate."""
    candidates = []
    for position, cells in enumerate(columns):
        distinct = set(cells)
        n_matched = len(distinct & nodes)
        is_varied = 2 * len(distinct) >= len(cells) or 2 * n_matched >= len(nodes)
        if n_matched and is_varied:
            share = n_matched / min(len(cells) - 1, len(nodes))
            candidates.append(_Candidate(position, cells, len(distinct), n_matched, share))
    return candidates


def _find_row_numbers(candidates: list[_Candidate], nodes: Set[str]) -> _Candidate | None:
    """Every frame has row numbers, so a frame's count only if they cover all the nodes."""
    for candidate in candidates:
        is_frames_own = candidate.cells[0] == ROW_NUMBERS
        if candidate.is_row_numbers and (candidate.n_matched == len(nodes) or not is_frames_own):
            return candidate
    return None


def _row_numbers_are_the_ids(
    numbering: _Candidate, others: list[_Candidate], nodes: Set[str]
) -> bool:
    """They fit any network of numbered nodes, so they count only if no other column could."""
    for other in others:
        if other.has_id_heading or (other.is_unique and other.share >= _SURE_SHARE):
            return False
    for other in others:
        if other.is_unique and other.share >= _ACCIDENTAL_SHARE:
            _check_agreement(numbering, other, nodes)
    return True


def _most_likely(candidates: list[_Candidate]) -> _Candidate:
    """The one with the most labels, unless those repeat and another is headed as the ids."""
    best = max(candidates, key=lambda candidate: candidate.n_matched)
    if best.is_unique or best.has_id_heading:
        return best
    for candidate in candidates:
        if candidate.is_unique and candidate.has_id_heading:
            return candidate
    return best


def _check_agreement(best: _Candidate, rival: _Candidate, nodes: Set[str]) -> None:
    for ours, theirs in zip(best.cells, rival.cells):
        if ours != theirs and theirs in nodes:
            first, second = sorted([best.position + 1, rival.position + 1])
            raise LocalpathError(
                f"columns {first} and {second} both hold the network's labels, and one row has "
                f"{ours!r} and {theirs!r}. Remove one of them or, if it is an attribute, list it "
                f"in {spell_option('attribute_columns', 'A,B')}."
            )
