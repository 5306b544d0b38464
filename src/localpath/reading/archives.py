"""A file's bytes, from inside any compression or archive. Nothing is ever written to disk."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Sequence
from pathlib import Path, PurePosixPath
from typing import Any

from localpath.errors import LocalpathError, option
from localpath.reading import listing as base

#: Past `_SMALL` bytes, data that unpacks to this many times its size is no network.
MAX_RATIO = 2000
_SMALL = 2**27
_DEPTH = 4
_STREAMS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_CLUTTER = re.compile(
    r"(^|/)(__MACOSX/|\.[^/.][^/]*$|(readme|licen[cs]e|citation|meta\.|ent\.)[^/]*$)"
    r"|\.(md|pdf|html?|png|jpe?g|bib)$",
    re.IGNORECASE,
)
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
    limit = min(base.MAX_UNPACKED_BYTES, max(_SMALL, MAX_RATIO * len(data)))
    try:
        for _ in range(_DEPTH):
            if opener := next((o for magic, o in _STREAMS.items() if re.match(magic, data)), None):
                data = _read(opener(io.BytesIO(data)), limit)
                name = re.sub(r"(?i)\.(t?gz|t?bz2?|t?xz)$", "", name)
            elif data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                archive = zipfile.ZipFile(io.BytesIO(data))
                files = {entry.filename: entry for entry in archive.infolist()}
                if is_workbook(data):
                    _check_size(sum(entry.file_size for entry in files.values()), limit)
                    return data, name, member
                name, member = _pick([n for n in files if not n.endswith("/")], member), None
                _check_size(files[name].file_size, limit)
                data = _read(archive.open(name), limit)
            elif data[257:262] == b"ustar":
                with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as bundle:
                    entries = {entry.name: entry for entry in bundle if entry.isfile()}
                    name, member = _pick(list(entries), member), None
                    _check_size(entries[name].size, limit)
                    data = _read(bundle.extractfile(entries[name]), limit)
            else:
                return data, name, member
    except _DAMAGED as error:
        raise LocalpathError(f"the archive is cut off or damaged ({error})") from None
    except RuntimeError:
        raise LocalpathError("the archive is encrypted or oddly packed; unpack it first") from None
    raise LocalpathError(f"archives are nested {_DEPTH} deep or more; unpack it first")


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and "xl/workbook.xml" in (
        zipfile.ZipFile(io.BytesIO(data)).namelist()
    )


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
            f"it holds more than one {kind} ({listed}). Choose with {option('member', likely[0])}."
        )
    return likely[0]


def _pick(names: list[str], member: str | None) -> str:
    likely = [name for name in names if not _CLUTTER.search(PurePosixPath(name).as_posix())]
    return choose(names, likely, member, "file")


def _check_size(size: int, limit: int) -> None:
    if size > limit:
        raise LocalpathError(
            f"it unpacks to more than {limit:,} bytes; the limit is {base.MAX_UNPACKED_BYTES:,} "
            f"bytes, and {MAX_RATIO} times the packed size"
        )


def _read(stream: Any, limit: int) -> bytes:
    unpacked = io.BytesIO()
    while piece := stream.read(2**24):
        unpacked.write(piece)
        _check_size(unpacked.tell(), limit)
    return unpacked.getvalue()
