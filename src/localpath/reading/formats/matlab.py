"""MATLAB files up to -v7, through SciPy.

After its header, a file is a run of elements, one for each variable. An element begins with its
type and its size, and may hold further elements.
"""

import io
import struct
import zlib
from collections.abc import Container, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList
from localpath.reading.formats.matrices import from_matrix
from localpath.reading.formats.numpy_files import check_sparse, read_array
from localpath.reading.limits import MAX_UNPACKED_BYTES, check_node_count
from localpath.reading.member_choice import choose_member

_NOT_NUMBERS = ("cell", "struct", "char", "object", "function", "opaque")
_HEADER_BYTES = 128
#: The last two bytes of the header give the byte order, here as `struct` writes it.
_BYTE_ORDERS = {b"IM": "<", b"MI": ">"}
_TAG_BYTES = 8
_ELEMENT_TYPES = {*range(1, 8), 9, *range(12, 19)}
_ARRAY = 14
_COMPRESSED = 15
_MAX_DEPTH = 50
# An array's flags hold its class in their lowest byte.
_NUMERIC_CLASSES = range(4, 16)
_SPARSE_CLASS = 5
_COMPLEX_FLAG = 0x800


class _Variable(NamedTuple):
    shape: tuple[int, ...]
    #: MATLAB's name for its class, such as "double" or "sparse".
    kind: str
    #: A MATLAB file that holds it.
    file: bytes

    @property
    def is_matrix(self) -> bool:
        return len(self.shape) == 2 and min(self.shape) > 1 and self.kind not in _NOT_NUMBERS


def read_matlab(data: bytes, options: ReadOptions, known_nodes: Container[str] = ()) -> EdgeList:
    variables = _list_variables(data)
    name = choose_member(list(variables), _likely_networks(variables), options.member, "matrix")
    shape, kind, file = variables[name]
    check_node_count(max(shape))
    if kind not in ("sparse", "logical") and 8 * shape[0] * shape[1] > MAX_UNPACKED_BYTES:
        raise LocalpathError(f"{name} unpacks to over the limit, {MAX_UNPACKED_BYTES:,} bytes")

    matrix = load_variables(file, name)[name]
    if "A" in (matrix.dtype.names or ()) and matrix.size:  # SuiteSparse's Problem.A.
        matrix = matrix["A"].flat[0]
    description = f"MATLAB, the variable {name}"
    if hasattr(matrix, "check_format"):
        check_sparse(matrix)
        edge_list = from_matrix(matrix, description)
    else:
        edge_list = read_array(matrix, description, options, known_nodes, first_label=1)
    return replace(edge_list, has_other_arrays=len(variables) > 1)


def load_variables(data: bytes, *names: str) -> dict[str, Any]:
    """These variables, or all of them."""
    from scipy.io import loadmat

    try:
        _check_file(data)
        return loadmat(io.BytesIO(data), variable_names=names or None, spmatrix=False)
    except Exception as error:  # SciPy raises many kinds for a damaged file.
        raise LocalpathError(f"it is not a valid MATLAB file ({error})") from None


def _likely_networks(variables: dict[str, _Variable]) -> list[str]:
    matrices = {name: variable.shape for name, variable in variables.items() if variable.is_matrix}
    square = [name for name, (height, width) in matrices.items() if height == width]
    if square:
        return square
    if "Problem" in variables:  # The SuiteSparse collection keeps the matrix in this struct.
        return ["Problem"]
    return list(matrices)


def _list_variables(data: bytes) -> dict[str, _Variable]:
    from scipy.io import whosmat

    if data.startswith(b"MATLAB 7.3"):
        raise LocalpathError("it is a MATLAB 7.3 file; save it again with `-v7`")
    variables = {}
    # One MATLAB object makes SciPy list nothing, so each variable is listed from a file of its own.
    for file in _one_file_per_variable(data):
        try:
            contents = whosmat(io.BytesIO(file))
        except TypeError:  # That object.
            continue
        except Exception as error:
            raise LocalpathError(f"it is not a valid MATLAB file ({error})") from None
        for name, shape, kind in contents:
            if not name.startswith("__"):
                variables[name] = _Variable(shape, kind, file)
    return variables


def _byte_order(data: bytes) -> str | None:
    """None for version 4, which has no header and no elements."""
    return _BYTE_ORDERS.get(data[_HEADER_BYTES - 2 : _HEADER_BYTES])


def _one_file_per_variable(data: bytes) -> Iterator[bytes]:
    order = _byte_order(data)
    if order is None:
        yield data
        return
    start = _HEADER_BYTES
    while start + _TAG_BYTES <= len(data):
        _, size = struct.unpack_from(f"{order}II", data, start)
        stop = start + _TAG_BYTES + size
        if stop > len(data):
            raise LocalpathError("it is cut off within a MATLAB variable")
        yield data[:_HEADER_BYTES] + data[start:stop]
        start = stop


def _check_file(data: bytes) -> None:
    """SciPy crashes on an element of unknown type, and on an array that lacks one."""
    order = _byte_order(data)
    if order is None:
        return
    for file in _one_file_per_variable(data):
        element = file[_HEADER_BYTES:]
        (element_type,) = struct.unpack_from(f"{order}I", element)
        if element_type == _COMPRESSED:
            element = zlib.decompressobj().decompress(element[_TAG_BYTES:], MAX_UNPACKED_BYTES)
        _check_elements(memoryview(element), order)


def _check_elements(data: memoryview, order: str, depth: int = 0) -> list[int]:
    """Check a run of elements, and return their types."""
    types = []
    while len(data) >= _TAG_BYTES:
        element_type, size = struct.unpack_from(f"{order}II", data)
        if element_type >> 16:  # A small element has its size and its data within the tag.
            element_type &= 0xFFFF
            size = 0
        content = data[_TAG_BYTES : _TAG_BYTES + size]
        if element_type not in _ELEMENT_TYPES or len(content) < size or depth >= _MAX_DEPTH:
            raise ValueError("a variable is damaged")
        if element_type == _ARRAY and size >= 2 * _TAG_BYTES:
            _check_array(content, order, depth)
        types.append(element_type)
        padding = -size % 8
        data = data[_TAG_BYTES + size + padding :]
    return types


def _check_array(content: memoryview, order: str, depth: int) -> None:
    types = _check_elements(content, order, depth + 1)
    (flags,) = struct.unpack_from(f"{order}I", content, _TAG_BYTES)
    array_class = flags & 0xFF
    if array_class not in _NUMERIC_CLASSES:
        return
    n_needed = 4  # The flags, the shape, the name and the values.
    if array_class == _SPARSE_CLASS:
        n_needed += 2  # The rows, and where each column begins.
    if flags & _COMPLEX_FLAG:
        n_needed += 1
    if len(types) < n_needed or _ARRAY in types or _COMPRESSED in types:
        raise ValueError("a variable is damaged")
