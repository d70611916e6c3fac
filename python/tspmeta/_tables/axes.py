"""Which columns of a table of places are its coordinates."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import listed
from tspmeta._tables.cells import counts_up, is_number
from tspmeta._tables.headers import columns_for, geographic_columns, headed_columns
from tspmeta._tables.metrics import METRICS_OF_FIXED_SIZE
from tspmeta._tables.pairs import holds_pairs
from tspmeta._tables.rule_columns import headed_rules
from tspmeta._tables.table import Table

NEEDS_COORDINATES = (
    "this looks like a list of addresses, and a route needs coordinates. Geocode them, and add "
    "columns headed latitude and longitude."
)
_STREET = re.compile(
    r"\b(road|rd|street|st|avenue|ave|lane|drive|rue|calle|via|ulica)\b"
    r"|(stra(ss|ß)e|str\.|weg|straat|laan|gata|gatan|vei|veien|vej|katu)\b",
    re.IGNORECASE,
)


class Axes(NamedTuple):
    """The columns of the coordinates.

    Attributes:
        reason: "chosen", "headed", "pair" or "numeric".
        order: What comes first in a pair, "lat" or "lon", if the user has said so.
    """

    columns: list[int]
    reason: str
    order: str | None = None


def chosen_axes(table: Table, chosen: Sequence[int | str]) -> Axes:
    """Take the user's columns. "at:2" and "at:1" are the latitude and longitude in a pair."""
    if parts := re.fullmatch(r"(.+):([12])\0\1:[12]", "\0".join(map(str, chosen))):
        column = table.position(
            int(parts[1][:9]) - 1 if re.fullmatch("[1-9][0-9]*", parts[1]) else parts[1]
        )
        return Axes([column], "pair", "lat" if parts[2] == "1" else "lon")
    columns = list(map(table.position, chosen))
    if len(set(columns)) < len(columns):
        raise InputError("columns names one column twice.")
    return Axes(columns, "pair" if len(columns) == 1 and holds_pairs(table, *columns) else "chosen")


def find_axes(table: Table, metric: str | None) -> Axes:
    """Go by the header, else by a column of pairs, else take the columns of numbers."""
    if candidates := headed_columns(table.header, metric):
        return _with_features(table, _only(table, candidates), metric)
    if pairs := [column for column in range(table.width) if holds_pairs(table, column)]:
        return Axes(_only(table, [pairs]), "pair")
    return numeric_axes(table)


def numeric_axes(table: Table) -> Axes:
    """Take every column of numbers but the ids. Refuse house numbers and postcodes."""
    ids = columns_for("name", table.header)
    ids += [0] if table.header[:1] in (("",), ("Unnamed: 0",)) else []
    numeric = table.numeric
    if len(rest := [column for column in numeric if column not in ids]) >= 2:
        numeric = rest
    if len(numeric) > 2 and counts_up(table.top[numeric[0]]):
        numeric = numeric[1:]
    if not are_addresses(table.header, table.top) or _have_decimals(table, numeric):
        return Axes(numeric, "numeric")
    if len(numeric) < 2:
        raise InputError(NEEDS_COORDINATES)
    doubt = f"{NEEDS_COORDINATES} If {named(table, numeric)} hold coordinates, give "
    doubt += f"{table.advice(columns=numeric)}."
    if columns_for("address", list(map(str, table.titles(numeric)))):
        raise InputError(doubt)
    warn(doubt)
    return Axes(numeric, "chosen")


def are_addresses(header: Sequence[str], columns: Iterable[Sequence[str]]) -> bool:
    """Tell whether a header speaks of addresses, or a column mostly of streets."""
    streets = (2 * sum(map(bool, map(_STREET.search, cells))) > len(cells) for cells in columns)
    return bool(columns_for("address", header)) or any(streets)


def named(table: Table, columns: Sequence[int]) -> str:
    """Name some columns in a message."""
    return f"{'columns' if len(columns) > 1 else 'column'} {listed(table.titles(columns))}"


def _with_features(table: Table, axes: list[int], metric: str | None) -> Axes:
    """Tell x and y from two of a data set's many features, such as v, w, x, y and z."""
    titles = [title.casefold() for title in table.header]
    if metric in METRICS_OF_FIXED_SIZE or axes[0] in geographic_columns(table.header)[0]:
        return Axes(axes, "headed")
    ids = columns_for("name", table.header)
    others = [i for i in table.numeric if i not in axes + ids and not counts_up(table.top[i])]
    others = [i for i in others if all(map(is_number, table.top[i]))]
    like_x = re.compile(re.escape(titles[axes[0]]).replace("x", "[a-z]"))
    alike = [i for i in others if like_x.fullmatch(titles[i])]
    has_run = {titles[axes[0]].replace("x", letter) for letter in "vw"} <= set(titles)
    if alike and alike == others and (has_run or metric == "cosine"):
        return Axes(sorted(axes + others), "chosen")
    ruled = {
        own.column for rivals in headed_rules(table, axes).values() for own in rivals if own.is_sure
    }
    others = [i for i in others if i not in ruled and not any(geographic_columns([titles[i]]))]
    if others and (alike or metric == "cosine" or _have_decimals(table, others)):
        warn(
            f"{named(table, axes)} were taken for the coordinates, without "
            f"{listed(table.titles(others))}. Confirm that with {table.advice(columns=axes)}, or "
            "list them all."
        )
    return Axes(axes, "headed")


def _only(table: Table, candidates: list[list[int]]) -> list[int]:
    """Return each coordinate's one column, refusing to pick among several of numbers."""
    axes = [[column for column in own if column in table.numeric] or own for own in candidates]
    firsts = [own[0] for own in axes]
    if rivals := next((own for own in axes if len(own) > 1), None):
        raise InputError(
            f"{listed(table.titles(rivals[:2]))} could both be the same coordinate. Choose, as "
            f"with {table.advice(columns=firsts)}."
        )
    return firsts


def _have_decimals(table: Table, columns: list[int]) -> bool:
    """Tell whether two of the columns have fractions."""
    return sum(any(re.search(r"[.,]\d*[1-9]", cell) for cell in table.top[i]) for i in columns) > 1
