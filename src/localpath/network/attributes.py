"""What is known of the nodes apart from their links, such as a paper's words or a person's age."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from localpath.network.attribute_vectors import cosine_to_nearest, embed, fill_gaps, to_unit_vectors
from localpath.support.arrays import Array

if TYPE_CHECKING:
    from scipy.sparse import csr_array

#: The kinds of column. *Counts* are flags, or numbers that are mostly zero, as those of words are.
#: A node has one of some categories, but any number of tags. Dates count in days since 1970.
CATEGORIES = "categories"
TAGS = "tags"
NUMBERS = "numbers"
DATES = "dates"
COUNTS = "counts or flags"
KINDS = (CATEGORIES, TAGS, NUMBERS, DATES, COUNTS)
#: With more columns than this, no single one is worth a name or a feature of its own.
FEW_COLUMNS = 12
SECONDS_A_DAY = 86_400


class Column(NamedTuple):
    name: str
    kind: str
    #: For text, its different values. Each takes a column of the matrix, as a flag.
    categories: tuple[str, ...] = ()

    @property
    def width(self) -> int:
        return len(self.categories) or 1

    @property
    def is_measured(self) -> bool:
        """Whether a zero is a value like any other, so that a missing value is NaN."""
        return self.kind in (NUMBERS, DATES)


@dataclass(frozen=True, eq=False)
class Attributes:
    """The rows go by label, so every part of a network, and every split, shares one table."""

    labels: list[str]
    columns: list[Column]
    #: A row for each label, and a last one for any node that has none. A missing number is NaN.
    values: "csr_array"
    #: Whether the sides of a two-mode network share labels, so that a bare one means the first's.
    sides_share_labels: bool = False

    @cached_property
    def row_of_label(self) -> dict[str, int]:
        return dict(zip(self.labels, range(len(self.labels))))

    @cached_property
    def _entries(self) -> list[tuple[Column, str | None]]:
        """For each column of the matrix: its column of the table, and any category."""
        entries: list[tuple[Column, str | None]] = []
        for column in self.columns:
            entries += [(column, category) for category in column.categories or [None]]
        return entries

    def entry_name(self, position: int) -> str:
        column, category = self._entries[position]
        return column.name if category is None else f"{column.name} = {category}"

    @cached_property
    def _is_number(self) -> Array:
        return np.array([column.is_measured for column, _ in self._entries])

    def cells(self, row: int) -> dict[str, str | float]:
        """A row by its columns' names, without what is missing. Of many columns, zeros go too."""
        cells: dict[str, str | float] = {}
        if len(self.columns) <= FEW_COLUMNS:
            cells = {column.name: 0.0 for column in self.columns if not column.categories}
        stored = slice(*self.values.indptr[row : row + 2])
        for position, value in zip(self.values.indices[stored], self.values.data[stored].tolist()):
            column, category = self._entries[position]
            if np.isnan(value):
                cells.pop(column.name, None)
            elif column.kind == DATES:
                cells[column.name] = _spell_date(value)
            elif category is None:
                cells[column.name] = value
            elif column.name in cells:
                cells[column.name] = f"{cells[column.name]}|{category}"
            else:
                cells[column.name] = category
        return cells

    @cached_property
    def filled(self) -> "csr_array":
        """The values, with its column's mean for a missing number, and zero for a missing count."""
        return fill_gaps(self.values, self._is_number)

    @cached_property
    def vectors(self) -> "csr_array":
        """Rows of length 1, so that the product of two is their cosine. A blank row stays zero."""
        return to_unit_vectors(self.values, self._is_number)

    @cached_property
    def embedding(self) -> Array:
        """The vectors in few dimensions, in which words that occur together are alike."""
        return embed(self.vectors)

    @cached_property
    def cosine_to_nearest(self) -> Array:
        """For each row, its mean cosine with the ten rows that are most like it."""
        return cosine_to_nearest(self.vectors)

    def blocks(self) -> list["csr_array"]:
        """For each column of the table, its columns of the matrix."""
        stops = np.cumsum([column.width for column in self.columns])
        return [self.values[:, stop - c.width : stop] for c, stop in zip(self.columns, stops)]


def _spell_date(days: float) -> str:
    moment = np.datetime64(round(days * SECONDS_A_DAY), "s")
    return str(moment).removesuffix("T00:00:00")
