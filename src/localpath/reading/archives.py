"""A file's bytes, from inside any compression or archive. Nothing is ever written to disk."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

from localpath.errors import LocalpathError, spell_option
from localpath.reading import listing as base
from localpath.reading.tables.headings import end_columns

#: Past `_SMALL` bytes, data that unpacks to this many times its size is no network.
MAX_RATIO = 2000
_SMALL = 2**27
_DEPTH = 4
_STREAMS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
#: Past this many lines, the same goes for so many lines to each packed byte.
_FEW_LINES, _LINES_A_BYTE = 2**23, 20
_CLUTTER = re.compile(
    r"(?i)(^|/)(__MACOSX/|\.[^/.][^/]*$|(readme|licen[cs]e|citation\b|meta\.|ent\.)[^/]*$)"
    r"|\.(md|info|pdf|html?|png|jpe?g|bib|cff|m|r|py|docx?)$"
)
_ABOUT_NODES = re.compile(r"(?i)node|vertices|label|feat|attr|target|propert|props|content|meta")
_ABOUT_LINKS = re.compile(r"(?i)(^|[\W_])(edge(s|_?list)?|links|cites|A\.txt$)([\W_]|$)|^out\.")
_PROSE = {"the", "of", "and", "is", "in", "from", "this", "by", "as", "for", "are", "file"}
#: Each file of an archive, as a function that reads so many of its bytes, or all.
Members = dict[str, Callable[[int | None], bytes]]
_DAMAGED = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)


def read_bytes(path: Path) -> bytes:
    try:
        if (size := path.stat().st_size) > base.MAX_FILE_BYTES:
            raise LocalpathError(f"it has {size:,} bytes, and the limit is {base.MAX_FILE_BYTES:,}")
        return path.read_bytes()
    except OSError as error:
        raise LocalpathError(f"cannot be read: {error.strerror}") from None


def unpack(data: bytes, name: str, member: str | None) -> tuple[bytes, str, str | None]:
    """Return the innermost bytes, their file name, and `member` if no archive has used it."""
    packed = len(data)
    for _ in range(_DEPTH):
        if stream := _decompressed(data, packed):
            data, name = stream, re.sub(r"(?i)\.(t?gz|t?bz2?|t?xz)$", "", name)
        elif (files := members(data, packed)) is not None and not bundle_format(data):
            name, member = _pick(files, member), None
            data = files[name](None)
        else:
            return data, name, member
    raise LocalpathError(f"archives are nested {_DEPTH} deep or more; unpack it first")


def members(data: bytes, packed: int | None = None) -> Members | None:
    """The files in a zip or tar archive, or None if it is neither."""
    packed = packed or len(data)
    data = _decompressed(data, packed) or data

    def read(opener: Callable[[], Any], size: int, wanted: int | None) -> bytes:
        with _explained():
            if wanted:
                return bytes(opener().read(wanted))
            _check_size(size, packed)
            return _read(opener(), packed)

    with _explained():
        if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            archive = zipfile.ZipFile(io.BytesIO(data))
            entries = [entry for entry in archive.infolist() if not entry.filename.endswith("/")]
            if bundle_format(data):
                _check_size(sum(entry.file_size for entry in entries), packed)
            return {
                e.filename: partial(read, partial(archive.open, e), e.file_size) for e in entries
            }
        if data[257:262] == b"ustar":
            bundle = tarfile.TarFile(fileobj=io.BytesIO(data))
            files = [entry for entry in bundle if entry.isfile()]
            return {e.name: partial(read, partial(bundle.extractfile, e), e.size) for e in files}
    return None


def _decompressed(data: bytes, packed: int) -> bytes | None:
    opener = next((own for magic, own in _STREAMS.items() if re.match(magic, data)), None)
    with _explained():
        return None if opener is None else _read(opener(io.BytesIO(data)), packed) or b"\n"


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except LocalpathError:
        raise
    except RuntimeError:
        raise LocalpathError("the archive is encrypted or oddly packed; unpack it first") from None
    except (*_DAMAGED, ValueError, OverflowError) as error:
        ended = re.search("ended before|not a zip file|unexpected end", str(error))
        raise LocalpathError(
            f"the archive is {'cut off' if ended else 'damaged'} ({error})"
        ) from None


def bundle_format(data: bytes) -> str | None:
    """xlsx or npz, for a zip archive that is one file to its user."""
    if not data.startswith(b"PK\x03\x04"):
        return None
    with _explained():
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    if "xl/workbook.xml" in names:
        return "xlsx"
    return "npz" if names and all(name.endswith(".npy") for name in names) else None


def choose(names: Sequence[str], likely: Sequence[str], member: str | None, kind: str) -> str:
    """The member that the user named, or else the only likely one."""
    listed = ", ".join(names[:20]) + ", …" * (len(names) > 20)
    if member is not None:
        found = [member] if member in names else [n for n in names if n.endswith(f"/{member}")]
        if len(found) != 1:
            raise LocalpathError(f"it has no single {kind} {member!r}; it holds {listed}")
        return found[0]
    if not likely:
        raise LocalpathError(f"it has no {kind} that could be a network; it holds [{listed}]")
    if len(likely) > 1:
        raise LocalpathError(
            f"it holds more than one {kind} ({listed}). Choose with {spell_option('member', likely[0])}."
        )
    return likely[0]


def is_clutter(name: str) -> bool:
    return _CLUTTER.search(PurePosixPath(name).as_posix()) is not None


def _pick(files: Members, member: str | None) -> str:
    """Narrow the files down, by their names and their first lines, for as long as some are left."""
    likely = [name for name in files if not is_clutter(name)]
    heads = {name: files[name](2000).decode("latin-1") for name in likely[:100] if not member}

    def is_no_prose(name: str) -> bool:
        words = heads.get(name, "").split()
        return 10 * sum(word.lower() in _PROSE for word in words) <= len(words)

    def is_about_links(name: str) -> bool:
        top = re.split("[,;\t]", heads.get(name, "").partition("\n")[0][:300])
        return bool(_ABOUT_LINKS.search(PurePosixPath(name).name) or end_columns(top))

    def is_not_about_nodes(name: str) -> bool:
        return not _ABOUT_NODES.search(PurePosixPath(name).name)

    for test in (is_no_prose, is_not_about_nodes, is_about_links):
        likely = list(filter(test, likely)) or likely
    return choose(list(files), likely, member, "file")


def _check_size(size: int, packed: int) -> None:
    if size > (limit := min(base.MAX_UNPACKED_BYTES, max(_SMALL, MAX_RATIO * packed))):
        raise LocalpathError(
            f"it unpacks to more than {limit:,} bytes; the limit is {base.MAX_UNPACKED_BYTES:,} "
            f"bytes, and {MAX_RATIO} times the packed size"
        )


def _read(stream: Any, packed: int) -> bytes:
    unpacked, lines = io.BytesIO(), 0
    while piece := stream.read(2**24):
        unpacked.write(piece)
        _check_size(unpacked.tell(), packed)
        if (lines := lines + piece.count(b"\n")) > max(_FEW_LINES, _LINES_A_BYTE * packed):
            raise LocalpathError(
                f"its {packed:,} bytes unpack to over {lines:,} lines, so nearly all must be "
                "repeats. Remove those, or unpack it first."
            )
    return unpacked.getvalue()
