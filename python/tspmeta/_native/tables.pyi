import numpy as np
from numpy.typing import NDArray

from . import _Reals

_Counts = NDArray[np.uint32]

def next_row(
    text: str, delimiter: str, offset: int, line: int
) -> tuple[tuple[int, tuple[str, ...]], int, int] | None: ...
def index_rows(text: str, delimiter: str, marks: str) -> list[_Counts]: ...
def texts(text: str, delimiter: str, starts: _Counts, column: int) -> list[str]: ...
def codes(
    text: str, delimiter: str, starts: _Counts, columns: tuple[int, int]
) -> tuple[_Counts, list[str]]: ...
def numbers(
    text: str,
    marks: tuple[str, str],
    starts: _Counts,
    columns: list[int],
    most_odd: int,
    threads: int,
    values: _Reals,
) -> tuple[list[str], bool]: ...
def cell_numbers(cells: list[str], decimal: str, values: _Reals) -> tuple[list[str], bool]: ...
def words(text: str) -> tuple[_Reals, bool] | None: ...
