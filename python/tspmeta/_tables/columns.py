"""A table's columns, as the rules see them."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted, suggestion
from tspmeta._tables.cells import is_coordinate

TOP_ROWS = 60
"""What a column holds is judged by so many rows."""


class Columns(ABC):
    """Equally long columns.

    Attributes:
        header: A title for each column, or none at all.
        width: The number of columns.
        delimiter: What parts the cells, which hints at the decimal mark.
        remedy: A sentence that tells the user how to choose the coordinates.
    """

    header: tuple[str, ...]
    width: int
    delimiter = ","
    remedy: str

    @abstractmethod
    def __len__(self) -> int:
        """Return the number of rows."""

    @abstractmethod
    def texts(self, column: int, rows: slice = slice(None)) -> list[str]:
        """Return cells as text."""

    @abstractmethod
    def numbers(self, column: int, decimal: str) -> tuple[NDArray[np.float64], bool] | None:
        """Return a column and whether it is written in whole numbers, if every cell is plain."""

    @abstractmethod
    def place(self, row: int, column: int) -> str:
        """Name a cell in a message."""

    @cached_property
    def top(self) -> list[list[str]]:
        """The first cells of each column."""
        return [self.texts(column, slice(TOP_ROWS)) for column in range(self.width)]

    @cached_property
    def numeric(self) -> list[int]:
        """The columns whose first cells are mostly numbers."""
        return [i for i, top in enumerate(self.top) if 2 * sum(map(is_coordinate, top)) >= len(top)]

    def title(self, column: int) -> str | int:
        """Return what to call a column: its header, or else its number from 1."""
        return (self.header[column] if self.header else "") or column + 1

    def positions(self, chosen: Sequence[int | str]) -> list[int]:
        """Return the columns that the user chose by title or 0-based position."""
        titles = [title.casefold() for title in self.header]
        positions = []
        for column in chosen:
            if isinstance(column, str):
                if column.casefold() not in titles:
                    hint = suggestion(column, self.header)
                    raise InputError(f"no column is headed {quoted(column)}.{hint}")
                if titles.count(column.casefold()) > 1:
                    raise InputError(
                        f"several columns are headed {quoted(column)}; choose by position."
                    )
                column = titles.index(column.casefold())
            if column >= self.width:
                raise InputError(f"the table has only {self.width} columns.")
            positions.append(column)
        return positions
