"""Which column of a table of nodes holds their ids. Ages or counts may equal some by accident."""

import re
from collections.abc import Sequence, Set
from typing import NamedTuple

from localpath.errors import LocalpathError, spell_option

#: The heading of a frame's own row numbers. In a file they have no heading, or the one of pandas.
ROW_NUMBERS = "row number"
_ROW_NUMBER_HEADINGS = (ROW_NUMBERS, "", "Unnamed: 0")
_ID_HEADING = re.compile(r"(?i)(node|vertex)?_?id|.*[ _]id|node|name|label|vertex")
_WHOLE_NUMBER = re.compile(r"0*([0-9]+)(\.0+)?")
_COLUMNS_RESPELLED = 3
#: A column in which this share of the cells differ has a value for each node, but for slips.
_UNIQUE_SHARE = 0.9
#: A column that holds less than this share of the labels that it could does so by accident.
_ACCIDENTAL_SHARE = 0.2
#: One that holds at least this share is no accident.
_SURE_SHARE = 0.8


class Nodes(NamedTuple):
    """What the network tells of the ids."""

    labels: Set[str]
    #: The headings of its own two columns of nodes, if it has any.
    headings: Sequence[str] = ()

    def side_of(self, heading: str) -> int | None:
        """Which of those two columns is headed so, give or take an "id"."""
        stems = [_stem(own) for own in self.headings]
        if _stem(heading) and stems.count(_stem(heading)) == 1:
            return stems.index(_stem(heading))
        return None

    def are_headed(self, heading: str) -> bool:
        return is_id_heading(heading) or self.side_of(heading) is not None


def _stem(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading).casefold().removesuffix("id").removesuffix("s")


class _Candidate(NamedTuple):
    """A column that holds some of the network's labels. Its first cell may be its heading."""

    position: int
    heading: str
    has_id_heading: bool
    cells: list[str]
    n_distinct: int
    n_matched: int
    #: The labels that it holds, as a share of as many as it has room for.
    share: float

    @property
    def is_unique(self) -> bool:
        return self.n_distinct >= _UNIQUE_SHARE * len(self.cells)

    @property
    def is_row_numbers(self) -> bool:
        return self.heading in _ROW_NUMBER_HEADINGS and all(map(str.isdecimal, self.cells[1:]))

    def is_among(self, chosen: Sequence[str]) -> bool:
        return self.heading in chosen or str(self.position + 1) in chosen


def is_id_heading(cell: str) -> bool:
    """
    >>> is_id_heading("Id"), is_id_heading("user_id"), is_id_heading("paid")
    (True, True, False)
    """
    return _ID_HEADING.fullmatch(cell) is not None


def respell_ids(columns: list[list[str]], headings: list[str], nodes: Nodes) -> list[list[str]]:
    """The columns, with ids such as 7.0 and 007 spelled as the network spells them.

    Only a column that is headed as the ids is touched, unless no column holds any ids as it stands.
    """
    positions = [place for place, heading in enumerate(headings) if nodes.are_headed(heading)]
    unnumbered = [
        cells for cells, heading in zip(columns, headings) if heading not in _ROW_NUMBER_HEADINGS
    ]
    if not positions and all(map(nodes.labels.isdisjoint, unnumbered[:_COLUMNS_RESPELLED])):
        positions = list(range(len(columns)))[:_COLUMNS_RESPELLED]
    respelled = list(columns)
    for position in positions:
        respelled[position] = _respell(columns[position], nodes.labels)
    return respelled


def _respell(cells: list[str], labels: Set[str]) -> list[str]:
    strangers = set(cells) - labels
    if not any(map(_WHOLE_NUMBER.fullmatch, strangers)):
        return cells
    label_of = {_plain_number(label): label for label in sorted(labels - set(cells))}
    spellings = {cell: label_of.get(_plain_number(cell), cell) for cell in strangers}
    respelled = [spellings.get(cell, cell) for cell in cells]
    is_one_to_one = len(set(respelled)) == len(set(cells))
    looks_like_ids = 2 * len(set(cells)) >= len(cells)
    if respelled == cells or not is_one_to_one or not looks_like_ids:
        return cells
    # The ids of the nodes with no link are spelled likewise.
    return [cell if cell in labels else cell.removesuffix(".0") for cell in respelled]


def _plain_number(text: str) -> str:
    match = _WHOLE_NUMBER.fullmatch(text)
    return match[1] if match else text


def may_hold_ids(columns: list[list[str]], headings: list[str], nodes: Nodes) -> bool:
    """False if the rows can go by their order alone. Numbers that count them from 0 add nothing."""
    for candidate in _list_candidates(columns, headings, nodes):
        if candidate.is_row_numbers:
            counts_from_zero = candidate.cells[1:] == list(map(str, range(len(nodes.labels))))
            if "0" in nodes.labels or not counts_from_zero:
                return True
        elif candidate.has_id_heading or (
            candidate.is_unique and candidate.share >= _ACCIDENTAL_SHARE
        ):
            return True
    return False


def find_id_column(
    columns: list[list[str]], headings: list[str], nodes: Nodes, chosen: Sequence[str]
) -> int:
    """`chosen` are the columns that the user asks for as attributes."""
    candidates = _drop_chosen(_list_candidates(columns, headings, nodes), chosen)
    others = [candidate for candidate in candidates if not candidate.is_row_numbers]
    numbering = _find_row_numbers(candidates, nodes.labels)
    if numbering and _row_numbers_are_the_ids(numbering, others, nodes.labels):
        return numbering.position
    if not others:
        raise LocalpathError(
            "it matches no node: no column holds the network's labels, such as "
            f"{min(nodes.labels)!r}. Add a column that does."
        )

    headed_alike = [each for each in others if nodes.side_of(each.heading) is not None]
    if len(headed_alike) == 1 and headed_alike[0].is_unique:
        return headed_alike[0].position
    best = _most_likely(others)
    for rival in others:
        if rival.is_unique and 2 * rival.n_matched > best.n_matched:
            _check_agreement(best, rival, nodes.labels)
    return best.position


def _list_candidates(
    columns: list[list[str]], headings: list[str], nodes: Nodes
) -> list[_Candidate]:
    """A column of flags holds the labels 0 and 1, and is no candidate."""
    labels = nodes.labels
    candidates = []
    for position, (heading, cells) in enumerate(zip(headings, columns)):
        distinct = set(cells)
        n_matched = len(distinct & labels)
        is_varied = 2 * len(distinct) >= len(cells) or 2 * n_matched >= len(labels)
        if n_matched and is_varied:
            share = n_matched / min(len(cells) - 1, len(labels))
            is_headed = nodes.are_headed(heading)
            candidates.append(
                _Candidate(position, heading, is_headed, cells, len(distinct), n_matched, share)
            )
    return candidates


def _drop_chosen(candidates: list[_Candidate], chosen: Sequence[str]) -> list[_Candidate]:
    """A user may list the ids among the attributes, so those yield only to other ids."""
    unchosen = [each for each in candidates if not each.is_among(chosen)]
    if any(each.has_id_heading or each.heading == "index" for each in unchosen):
        return unchosen
    kept = [each for each in candidates if each.has_id_heading or not each.is_among(chosen)]
    return kept or candidates


def _find_row_numbers(candidates: list[_Candidate], nodes: Set[str]) -> _Candidate | None:
    """Every frame has row numbers, so a frame's count only if they cover all the nodes."""
    for candidate in candidates:
        is_frames_own = candidate.heading == ROW_NUMBERS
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
            other = best if rival.has_id_heading and not best.has_id_heading else rival
            raise LocalpathError(
                f"columns {first} and {second} both hold the network's labels, and one row has "
                f"{ours!r:.30} and {theirs!r:.30}. Remove one of them or, if column "
                f"{other.position + 1} is an attribute, list it with the others in "
                f"{spell_option('attribute_columns', 'A,B')}."
            )
