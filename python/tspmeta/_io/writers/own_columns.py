"""The user's own columns, to be handed on with a route."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from tspmeta._model.graphs.places import PlaceStops
from tspmeta._model.problem import Problem, source_of
from tspmeta._tables.headers import words_of

# A leading zero or plus, or ten digits, mark a code and not an amount.
_AMOUNT = re.compile(r"-?(?:(?:0|[1-9][0-9]{0,8})|(?:0|[1-9][0-9]{0,14})\.[0-9]+(?:e-[0-9]+)?)")
_CODE_TITLE = re.compile(r"\w*phone\w*|tel|telefon\w*|mobile?|fax|zip\w*|post(al|code)\w*|plz")


class OwnColumn(NamedTuple):
    """A cell for each city, as `texts` and as `values`: numbers if all are, and None if empty."""

    title: str
    texts: Sequence[str]
    values: Sequence[str | int | float | None]
    is_name: bool
    is_coordinate: bool


def own_columns(problem: Problem) -> list[OwnColumn]:
    """Return the columns of the file or the frame that the cities came from."""
    source = source_of(problem)
    table = source.table or source.other_columns
    if table is None or not (source.stops is None or isinstance(source.stops, PlaceStops)):
        return []
    coordinates = source.positions if problem.points is None else problem.points
    axes = [] if coordinates is None else list(coordinates.T)
    rows, columns = list(table.rows()), []
    for column in range(max(len(table.header), *map(len, rows))):
        title = "".join(table.header[column : column + 1]) or f"column_{column + 1}"
        texts = [row[column] if column < len(row) else "" for row in rows]
        numbers = _amounts(title, texts, table.decimal)
        is_coordinate = source.table is not None and any(
            np.array_equal(np.array(numbers or [], float), axis) for axis in axes
        )
        words = [text or None for text in texts]
        values = words if numbers is None else numbers
        columns.append(
            OwnColumn(title, texts, values, tuple(texts) == problem.names, is_coordinate)
        )
    return columns


def beside(columns: Iterable[OwnColumn], taken: Iterable[str]) -> dict[str, OwnColumn]:
    """Title the columns apart from ours and each other, in any case, as map programs need."""
    used, titled = {title.casefold() for title in taken}, {}
    for column in columns:
        if column.is_name and column.title.casefold() == "name" and "name" in used:
            continue
        title, copies = column.title, 1
        while title.casefold() in used:
            copies += 1
            title = f"{column.title}_{copies}"
        used.add(title.casefold())
        titled[title] = column
    return titled


def details_of(columns: Iterable[OwnColumn], city: int) -> list[tuple[str, str]]:
    """Return the titles and cells that say more than a stop's name and place."""
    return [
        (column.title, column.texts[city])
        for column in columns
        if column.texts[city] and not (column.is_name or column.is_coordinate)
    ]


def _amounts(title: str, texts: Sequence[str], decimal: str) -> list[int | float | None] | None:
    if any(map(_CODE_TITLE.fullmatch, words_of(title))):
        return None
    if decimal == ",":
        texts = [text.translate(str.maketrans(",.", ".,")) for text in texts]
    if not all(map(_AMOUNT.fullmatch, filter(None, texts))):
        return None
    return [(float(text) if "." in text else int(text)) if text else None for text in texts]
