"""Small pieces of English for messages and reports."""

import difflib
from collections.abc import Collection, Iterable

#: It follows the name of a network, for its control with rewired links.
REWIRED = " (rewired)"


def count_of(count: int, noun: str) -> str:
    """A count with its noun.

    >>> count_of(1, "link"), count_of(2, "link")
    ('1 link', '2 links')
    """
    if count == 1:
        return f"1 {noun}"
    return f"{count} {noun}s"


def join_words(words: Iterable[object], conjunction: str = "and") -> str:
    """The words as a list in a sentence.

    >>> join_words("abc"), join_words("ab", "or"), join_words("a")
    ('a, b and c', 'a or b', 'a')
    """
    *others, last = map(str, words)
    if not others:
        return last
    return f"{', '.join(others)} {conjunction} {last}"


def suggest(typed: str, allowed: Collection[str], plural: str) -> str:
    """Advice after an unknown name: the nearest allowed one, or else all of them.

    >>> suggest("sede", ["seed", "split"], "keys")
    "did you mean 'seed'?"
    """
    matches = difflib.get_close_matches(typed, allowed, n=1)
    if matches:
        return f"did you mean {matches[0]!r}?"
    return f"the {plural} are {', '.join(allowed)}"
