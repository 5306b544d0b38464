"""A file's bytes, from inside any compression or archive. Nothing is ever written to disk."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from localpath.errors import LocalpathError
from localpath.reading import limits
from localpath.reading.member_choice import choose_file

# Data that unpacks to far more than its size is no network, but may fill the memory. Small data
# may pack as well as it likes.
MAX_RATIO = 2000
_BYTES_ALWAYS_ALLOWED = 2**27
_MAX_LINES_PER_PACKED_BYTE = 20
_LINES_ALWAYS_ALLOWED = 2**23

_MAX_DEPTH = 4
_PIECE_BYTES = 2**24
#: The first bytes of each kind of compressed stream, and how to open it.
_COMPRESSIONS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_ZIP = b"PK\x03\x04"
_EMPTY_ZIP = b"PK\x05\x06"
_DAMAGE_ERRORS = (
    OSError,
    EOFError,
    ValueError,
    OverflowError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    tarfile.TarError,
)


@dataclass(frozen=True)
class Member:
    """A file in an archive."""

    open: Callable[[], Any]
    size: int
    #: The size of the outermost file, which the limits are measured against.
    packed_size: int

    def read(self) -> bytes:
        with _explain_damage():
            _check_size(self.size, self.packed_size)
            return _read_within_limits(self.open(), self.packed_size)

    def read_start(self, n_bytes: int) -> bytes:
        with _explain_damage():
            return bytes(self.open().read(n_bytes))


def read_bytes(path: Path) -> bytes:
    try:
        size = path.stat().st_size
        if size > limits.MAX_FILE_BYTES:
            raise LocalpathError(
                f"it has {size:,} bytes, and the limit is {limits.MAX_FILE_BYTES:,}"
            )
        return path.read_bytes()
    except OSError as error:
        raise LocalpathError(f"cannot be read: {error.strerror}") from None


def unpack(data: bytes, name: str, member: str | None) -> tuple[bytes, str, str | None]:
    """Return the innermost bytes, their file name, and `member` if no archive has used it."""
    packed_size = len(data)
    for _ in range(_MAX_DEPTH):
        decompressed = _decompress(data, packed_size)
        if decompressed:
            data = decompressed
            name = re.sub(r"(?i)\.(t?gz|t?bz2?|t?xz)$", "", name)
            continue
        files = list_archive(data, packed_size)
        if files is None or zip_based_format(data):
            return data, name, member
        name = choose_file({path: file.read_start for path, file in files.items()}, member)
        data = files[name].read()
        member = None
    raise LocalpathError(f"archives are nested {_MAX_DEPTH} deep or more; unpack it first")


def list_archive(data: bytes, packed_size: int | None = None) -> dict[str, Member] | None:
    """The files in a zip or tar archive, or None if it is neither."""
    packed_size = packed_size or len(data)
    data = _decompress(data, packed_size) or data
    with _explain_damage():
        if data.startswith((_ZIP, _EMPTY_ZIP)):
            return _list_zip(data, packed_size)
        if data[257:262] == b"ustar":
            return _list_tar(data, packed_size)
    return None


def zip_based_format(data: bytes) -> str | None:
    """xlsx or npz, for a zip archive that is one file to its user."""
    if not data.startswith(_ZIP):
        return None
    with _explain_damage():
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    if "xl/workbook.xml" in names:
        return "xlsx"
    if names and all(name.endswith(".npy") for name in names):
        return "npz"
    return None


def _list_zip(data: bytes, packed_size: int) -> dict[str, Member]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    files = [entry for entry in archive.infolist() if not entry.filename.endswith("/")]
    if zip_based_format(data):  # Another library will unpack it, and keeps no limit.
        _check_size(sum(file.file_size for file in files), packed_size)
    return {
        file.filename: Member(partial(archive.open, file), file.file_size, packed_size)
        for file in files
    }


def _list_tar(data: bytes, packed_size: int) -> dict[str, Member]:
    archive = tarfile.TarFile(fileobj=io.BytesIO(data))
    files = [entry for entry in archive if entry.isfile()]
    return {
        file.name: Member(partial(archive.extractfile, file), file.size, packed_size)
        for file in files
    }


def _decompress(data: bytes, packed_size: int) -> bytes | None:
    """None if it is not compressed. An empty stream gives an empty line, to differ from that."""
    for signature, open_stream in _COMPRESSIONS.items():
        if re.match(signature, data):
            with _explain_damage():
                return _read_within_limits(open_stream(io.BytesIO(data)), packed_size) or b"\n"
    return None


@contextmanager
def _explain_damage() -> Iterator[None]:
    try:
        yield
    except LocalpathError:
        raise
    except RuntimeError:
        raise LocalpathError("the archive is encrypted or oddly packed; unpack it first") from None
    except _DAMAGE_ERRORS as error:
        ends_early = re.search("ended before|not a zip file|unexpected end", str(error))
        state = "cut off" if ends_early else "damaged"
        raise LocalpathError(f"the archive is {state} ({error})") from None


def _read_within_limits(stream: Any, packed_size: int) -> bytes:
    max_lines = max(_LINES_ALWAYS_ALLOWED, _MAX_LINES_PER_PACKED_BYTE * packed_size)
    unpacked = io.BytesIO()
    n_lines = 0
    while piece := stream.read(_PIECE_BYTES):
        unpacked.write(piece)
        _check_size(unpacked.tell(), packed_size)
        n_lines += piece.count(b"\n")
        if n_lines > max_lines:
            raise LocalpathError(
                f"its {packed_size:,} bytes unpack to over {n_lines:,} lines, so nearly all must "
                "be repeats. Remove those, or unpack it first."
            )
    return unpacked.getvalue()


def _check_size(size: int, packed_size: int) -> None:
    limit = max(_BYTES_ALWAYS_ALLOWED, MAX_RATIO * packed_size)
    limit = min(limit, limits.MAX_UNPACKED_BYTES)
    if size > limit:
        raise LocalpathError(
            f"it unpacks to more than {limit:,} bytes; the limit is "
            f"{limits.MAX_UNPACKED_BYTES:,} bytes, and {MAX_RATIO} times the packed size"
        )
