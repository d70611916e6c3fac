"""Find what JSON holds, perhaps inside an envelope: a router's reply, a map or a table."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from tspmeta._io.geo.geojson import is_geojson, parse_geojson
from tspmeta._io.options import Options
from tspmeta._io.tables.layouts import parse_table
from tspmeta._io.tables.routers import is_router_reply, parse_router_reply
from tspmeta._io.tables.rows import grid_table, has_two_numbers
from tspmeta._io.text.json_values import as_cell, as_list, as_record, is_json_number
from tspmeta._model.problem import Problem, changed
from tspmeta._model.result import JSON_FORMAT
from tspmeta._system.errors import InputError
from tspmeta._system.wording import listed, quoted
from tspmeta._tables.arrays import table_of_records
from tspmeta._tables.headers import columns_for, edge_columns, headed_columns

_DEEPEST = 6
_REASONS = ("message", "error_message", "error message", "error", "title")


class _Part(NamedTuple):
    """A value that may hold the problem, the keys that lead to it, and the object around it."""

    keys: tuple[str, ...]
    value: Any
    parent: dict[str, Any]


def parse_json(value: Any, options: Options) -> Problem:
    """Return the problem in the chosen part, or else in the largest."""
    if isinstance(value, dict) and value.get("format") == JSON_FORMAT:
        raise InputError("this is a saved result, which holds a tour but no problem.")
    parts = {".".join(part.keys): part for part in _parts(value, (), {})}
    if not parts:
        said = as_record(value) if isinstance(value, dict) else {}
        if reason := next(filter(None, map(said.get, _REASONS)), None):
            raise InputError(f"this is a service's refusal or an empty reply: {quoted(reason)}.")
        raise InputError("the JSON holds no list of places, edges or distances.")
    if "" in parts:
        return _parse_part(
            parts[""], options if is_geojson(value) else replace(options, sheet=None)
        )
    sheet = str(options.sheet).casefold()
    named = [name for name, part in parts.items() if sheet in map(str.casefold, (name, *part.keys))]
    if is_named := bool(named and options.sheet is not None):
        options = replace(options, sheet=None)
    ranks = {name: _rank(parts[name]) for name in (named if is_named else parts)}
    rivals = sorted(ranks, key=ranks.__getitem__, reverse=True)
    rivals = [name for name in rivals if ranks[name][0] == ranks[rivals[0]][0]]
    if is_geojson(parts[rivals[0]].value) and options.sheet in (None, "points", "lines"):
        return parse_geojson(
            parts[replace(options, sheet=None).part(rivals, rivals)].value, options
        )
    name = options.part(list(parts), rivals)
    return _parse_part(parts[name], replace(options, sheet=None))


def _parts(value: Any, keys: tuple[str, ...], parent: dict[str, Any]) -> Iterator[_Part]:
    only = value[0] if isinstance(value, list) and len(value) == 1 else None
    is_envelope = isinstance(only, dict) and not headed_columns(list(as_record(only)), None)
    if is_envelope and len(keys) < _DEEPEST and (inner := list(_parts(only, (*keys, "0"), parent))):
        yield from inner
    elif is_router_reply(value) or is_geojson(value) or _is_table(value):
        yield _Part(keys, value, parent)
    elif isinstance(value, dict) and (rows := _rows_of_object(value)):
        yield _Part(keys, rows, parent)
    elif isinstance(value, dict) and len(keys) < _DEEPEST:
        for key, member in value.items():
            yield from _parts(member, (*keys, key), value)


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict | list)


def _rank(part: _Part) -> tuple[int, int]:
    """Return how surely a part is the problem, and its size."""
    value = part.value
    if is_router_reply(value):
        return 2, 0
    if is_geojson(value):
        return 1, len(as_list(value.get("features") if isinstance(value, dict) else value))
    record = as_record(value[0]) if isinstance(value[0], dict) else {}
    has_edges = bool(edge_columns(list(record)))
    if part.keys[-1:] in (("links",), ("edges",)) and (has_edges or not record):
        return 2, len(value)  # As networkx writes a graph, beside its nodes.
    return has_edges or not record or has_two_numbers(record.values()), len(value)


def _parse_part(part: _Part, options: Options) -> Problem:
    keys, value, parent = part
    if is_router_reply(value):
        return parse_router_reply(value, options)
    if is_geojson(value):
        return parse_geojson(value, options)
    for position, item in enumerate(value):
        if type(item) is not type(value[0]) or not item:
            raise InputError(
                f"{'.'.join(keys)}[{position}] is {quoted(item)}, but each entry must be a record, "
                "or each a row."
            )
    if options.directed is None and isinstance(parent.get("directed"), bool):
        options = replace(options, directed=parent["directed"])
    if isinstance(value[0], dict):
        table = table_of_records(list(map(as_record, value)), unit="record")
    else:
        table = grid_table([list(map(as_cell, row)) for row in value])
    problem = parse_table(table, options)
    # Names beside a matrix are its labels.
    lists = (own for own in map(as_list, parent.values()) if len(own) == len(problem))
    labels = [tuple(own) for own in lists if all(isinstance(name, str) for name in own)]
    return changed(problem, names=labels[0]) if len(labels) == 1 and not problem.names else problem


def _rows_of_object(value: dict[str, Any]) -> list[Any] | None:
    """Take an object that is a table by columns, by names, or as pandas splits it."""
    keys, members = list(value), list(value.values())
    if isinstance(value.get("columns"), list) and isinstance(value.get("data"), list):
        return [value["columns"], *value["data"]]
    kinds = set(map(type, members))
    if headed_columns(keys, None) or edge_columns(keys):
        columns = {
            key: list(own.values()) if isinstance(own, dict) else own
            for key, own in value.items()
            if isinstance(own, list | dict)
        }
        if len({len(own) for own in columns.values()}) > 1:
            raise InputError(f"the columns {listed(list(columns))} are not equally long.")
        return [
            dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)
        ] or None
    if kinds == {list} and all(own and all(map(is_json_number, own)) for own in members):
        return [[key, *own] for key, own in value.items()]
    if kinds == {dict} and all(own and own.keys() <= value.keys() for own in members):
        return [["", *keys], *([key, *map(own.get, keys)] for key, own in value.items())]
    if (
        kinds == {dict}
        and len(keys) > 1
        and all(
            headed_columns(list(own), None)
            and not any(isinstance(member, list) and _is_table(member) for member in own.values())
            for own in members
        )
    ):
        title = "key" if columns_for("name", list(members[0])) else "name"
        return [{title: key} | own for key, own in value.items()]
    return None
