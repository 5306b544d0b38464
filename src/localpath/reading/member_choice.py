"""Which file of an archive, sheet of a workbook or variable of a file holds the network."""

import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import PurePosixPath

from localpath.errors import LocalpathError, spell_option
from localpath.reading.tables.headings import find_end_columns

#: Hidden files, and those that document a dataset.
_CLUTTER = re.compile(
    r"(?i)(^|/)(__MACOSX/|\.[^/.][^/]*$|(readme|licen[cs]e|citation\b|meta\.|ent\.)[^/]*$)"
    r"|\.(md|info|pdf|html?|png|jpe?g|bib|cff|m|r|py|docx?)$"
)
_NAME_OF_NODES = re.compile(r"(?i)node|vertices|label|feat|attr|target|propert|props|content|meta")
_NAME_OF_LINKS = re.compile(r"(?i)(^|[\W_])(edge(s|_?list)?|links|cites|A\.txt$)([\W_]|$)|^out\.")
_SMALL_WORDS = {"the", "of", "and", "is", "in", "from", "this", "by", "as", "for", "are", "file"}
#: A file is prose if more than this share of its words are small ones, such as "the".
_PROSE_SHARE = 0.1
_FILES_OPENED = 100
_BYTES_READ = 2000
_NAMES_SHOWN = 20


def choose_member(
    names: Sequence[str], likely: Sequence[str], member: str | None, noun: str
) -> str:
    """The member that the user named, or else the only likely one."""
    contents = ", ".join(names[:_NAMES_SHOWN])
    if len(names) > _NAMES_SHOWN:
        contents += ", …"
    if member is not None:
        if member in names:
            return member
        matches = [name for name in names if name.endswith(f"/{member}")]
        if len(matches) != 1:
            raise LocalpathError(f"it has no single {noun} {member!r}; it holds {contents}")
        return matches[0]
    if not likely:
        raise LocalpathError(f"it has no {noun} that could be a network; it holds [{contents}]")
    if len(likely) > 1:
        raise LocalpathError(
            f"it holds more than one {noun} ({contents}). "
            f"Choose with {spell_option('member', likely[0])}."
        )
    return likely[0]


def choose_file(files: Mapping[str, Callable[[int], bytes]], member: str | None) -> str:
    """Narrow an archive's files down by their names and their first lines.

    Each file comes as a function that reads so many of its bytes. A step that would leave no file
    is passed over.
    """
    likely = [name for name in files if not is_clutter(name)]
    starts = dict.fromkeys(likely, "")
    if not member:
        for name in likely[:_FILES_OPENED]:
            starts[name] = files[name](_BYTES_READ).decode("latin-1")
    likely = [name for name in likely if not _is_prose(starts[name])] or likely
    likely = [name for name in likely if not _is_about_nodes(name)] or likely
    likely = [name for name in likely if _is_about_links(name, starts[name])] or likely
    return choose_member(list(files), likely, member, "file")


def is_clutter(name: str) -> bool:
    return _CLUTTER.search(PurePosixPath(name).as_posix()) is not None


def _is_prose(text: str) -> bool:
    words = text.split()
    return sum(word.lower() in _SMALL_WORDS for word in words) > _PROSE_SHARE * len(words)


def _is_about_nodes(name: str) -> bool:
    return _NAME_OF_NODES.search(PurePosixPath(name).name) is not None


def _is_about_links(name: str, text: str) -> bool:
    if _NAME_OF_LINKS.search(PurePosixPath(name).name):
        return True
    first_line = text.partition("\n")[0][:300]
    return find_end_columns(re.split("[,;\t]", first_line)) is not None
