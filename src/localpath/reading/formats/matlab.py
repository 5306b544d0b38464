"""MATLAB files up to -v7, through SciPy."""

import io
import struct
import zlib
from collections.abc import Container, Iterator
from typing import Any

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.archives import choose
from localpath.reading.formats.matrices import matrix_listing
from localpath.reading.formats.numpy_files import array_listing, checked_sparse
from localpath.reading.listing import MAX_UNPACKED_BYTES, Listing, check_node_count

_NOT_NUMBERS = ("cell", "struct", "char", "object", "function", "opaque")
_HEADER_BYTES = 128
#: The types of element. 14 holds other elements, and 15 is compressed.
_ELEMENTS = {*range(1, 8), 9, *range(12, 19)}


def read_matlab(data: bytes, options: ReadOptions, known: Container[str] = ()) -> Listing:
    found = {name: (shape, kind, part) for name, shape, kind, part in _variables(data)}
    matrices = {
        name: shape
        for name, (shape, kind, _) in found.items()
        if len(shape) == 2 and min(shape) > 1 and kind not in _NOT_NUMBERS
    }
    square = [name for name, shape in matrices.items() if shape[0] == shape[1]]
    # The SuiteSparse collection keeps the matrix in Problem.A.
    likely = square or [name for name in found if name == "Problem"] or list(matrices)
    name = choose(list(found), likely, options.member, "matrix")
    shape, kind, part = found[name]
    check_node_count(max(shape))
    if kind not in ("sparse", "logical") and 8 * shape[0] * shape[1] > MAX_UNPACKED_BYTES:
        raise LocalpathError(f"{name} unpacks to over the limit, {MAX_UNPACKED_BYTES:,} bytes")
    matrix = matlab_variables(part, name)[name]
    if "A" in (matrix.dtype.names or ()) and matrix.size:
        matrix = matrix["A"].flat[0]
    how = f"MATLAB, the variable {name}"
    if hasattr(matrix, "check_format"):
        return matrix_listing(checked_sparse(matrix), how)
    return array_listing(matrix, how, options, 1, known)


def matlab_variables(data: bytes, *names: str) -> dict[str, Any]:
    """These variables, or all of them."""
    from scipy.io import loadmat

    try:
        for part in _parts(data) if data[126:_HEADER_BYTES] in (b"IM", b"MI") else ():
            order, element = "<" if part[126:128] == b"IM" else ">", part[_HEADER_BYTES:]
            if struct.unpack_from(f"{order}I", element)[0] == 15:
                element = zlib.decompressobj().decompress(element[8:], MAX_UNPACKED_BYTES)
            _check_elements(memoryview(element), order)
        return loadmat(io.BytesIO(data), variable_names=names or None, spmatrix=False)
    except Exception as error:  # SciPy raises many kinds for a damaged file.
        raise LocalpathError(f"it is not a valid MATLAB file ({error})") from None


def _variables(data: bytes) -> Iterator[tuple[str, tuple[int, ...], str, bytes]]:
    """Each variable as a file of its own, because one object makes SciPy list none."""
    from scipy.io import whosmat

    if data.startswith(b"MATLAB 7.3"):
        raise LocalpathError("it is a MATLAB 7.3 file; save it again with `-v7`")
    for part in _parts(data) if data[126:_HEADER_BYTES] in (b"IM", b"MI") else [data]:
        try:
            listed = whosmat(io.BytesIO(part))
        except TypeError:
            continue
        except Exception as error:
            raise LocalpathError(f"it is not a valid MATLAB file ({error})") from None
        yield from ((name, shape, kind, part) for name, shape, kind in listed if name[:2] != "__")


def _parts(data: bytes) -> Iterator[bytes]:
    start, order = _HEADER_BYTES, "<" if data[126:_HEADER_BYTES] == b"IM" else ">"
    while start + 8 <= len(data):
        stop = start + 8 + struct.unpack_from(f"{order}I", data, start + 4)[0]
        if stop > len(data):
            raise LocalpathError("it is cut off within a MATLAB variable")
        yield data[:_HEADER_BYTES] + data[start:stop]
        start = stop


def _check_elements(data: memoryview, order: str, depth: int = 0) -> list[int]:
    """The types of the elements. SciPy crashes on an unknown one, or where an array lacks one."""
    kinds = []
    while len(data) >= 8:
        kind, size = struct.unpack_from(f"{order}II", data)
        kind, size = (kind & 0xFFFF, 0) if kind >> 16 else (kind, size)
        sound = kind in _ELEMENTS and size <= len(data) - 8 and depth < 50
        if sound and kind == 14 and size >= 16:
            inner = _check_elements(data[8 : 8 + size], order, depth + 1)
            (flags,) = struct.unpack_from(f"{order}I", data, 16)
            wanted = 4 + 2 * (flags & 255 == 5) + bool(flags & 0x800)
            numeric = 4 <= flags & 255 <= 15
            sound = not numeric or (len(inner) >= wanted and not {14, 15} & set(inner))
        if not sound:
            raise ValueError("a variable is damaged")
        kinds.append(kind)
        data = data[8 + size + -size % 8 :]
    return kinds
