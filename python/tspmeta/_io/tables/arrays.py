"""NumPy's .npy files. Nothing is unpickled."""

import io
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._io.options import Options
from tspmeta._io.tables.layouts import parse_table
from tspmeta._model.matrices import cost_matrix
from tspmeta._model.problem import Problem, of_matrix
from tspmeta._system.errors import InputError
from tspmeta._system.machine import require_memory
from tspmeta._tables.arrays import ArrayTable

_HEADERS = {1: np.lib.format.read_array_header_1_0, 2: np.lib.format.read_array_header_2_0}
_TYPES = {"b": np.int64, "i": np.int64, "u": np.uint64, "f": np.float64, "U": object}


def parse_array(data: bytes, options: Options) -> Problem:
    """Return the problem in a table, a list of records, or SciPy's condensed distances."""
    options.refuse("sheet", "a NumPy array")
    require_memory(24 * len(data), "reading this array")
    try:
        header, columns = _columns(data)
    except Exception as error:  # The header is Python's syntax, with all its ways to fail.
        raise InputError(f"this NumPy array cannot be read: {str(error)[:200]}.") from None
    if not header:
        options.refuse("columns names rows rules stops", "a vector of distances")
        return of_matrix(*cost_matrix(columns[0], options.missing))
    return parse_table(ArrayTable.of_columns(columns, unit="row", header=header), options)


def _columns(data: bytes) -> tuple[tuple[str, ...], list[NDArray[Any]]]:
    """Return the titles and the columns. A vector has no title."""
    version, _ = np.lib.format.read_magic(stream := io.BytesIO(data))
    shape, is_by_columns, kind = _HEADERS[min(version, 2)](stream)
    if kind.hasobject:
        raise ValueError("it holds pickled objects, which are never loaded. Save it as floats")
    array = np.frombuffer(data, kind, math.prod(shape), stream.tell())
    array = array.reshape(shape, order="F" if is_by_columns else "C")
    columns = [array[name] for name in kind.names] if kind.names else list(np.atleast_2d(array.T))
    if not array.size or any(own.ndim != 1 or own.dtype.kind not in _TYPES for own in columns):
        raise ValueError(f"{kind} in the shape {shape} is no table of numbers")
    for own in (own for own in columns if own.dtype.kind == "U"):  # NumPy checks no letter.
        own.astype(own.dtype.newbyteorder("<")).tobytes().decode("utf-32-le")
    numbers = map(str, range(1, len(columns) + 1)) if array.ndim > 1 else ()
    cells = [own.astype(_TYPES[own.dtype.kind], copy=False) for own in columns]
    return kind.names or tuple(numbers), cells
