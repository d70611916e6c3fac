"""JSON that holds a table: records, rows or columns, perhaps under a key."""

from dataclasses import replace
from typing import Any

from tspmeta._io.options import Options
from tspmeta._io.parts import chosen_part
from tspmeta._io.tables.records import parse_grid, parse_records
from tspmeta._io.text.json_values import as_cell, as_record, is_json_number
from tspmeta._model.problem import Problem, changed
from tspmeta._model.result import JSON_FORMAT
from tspmeta._system.errors import InputError
from tspmeta._system.wording import listed, quoted
from tspmeta._tables.headers import columns_for, edge_columns, headed_columns

_DEEPEST = 4


def parse_json_table(value: Any, options: Options, path: str = "", depth: int = 0) -> Problem:
    """Return the problem in a list or an object."""
    if isinstance(value, dict):
        if value.get("format") == JSON_FORMAT:
            raise InputError("this is a saved result, which holds a tour but no problem.")
        if (rows := _rows_of_object(value)) is None:
            return _parse_member(value, options, path, depth)
        value = rows
    if not isinstance(value, list) or not value:
        raise InputError(f"{path or 'the JSON'} holds no list of places, edges or distances.")
    kind = type(value[0]) if isinstance(value[0], dict | list) else None
    for position, item in enumerate(value):
        if type(item) is not kind or not item:
            raise InputError(
                f"{path}[{position}] is {quoted(item)}, but each entry must be a record, or each a "
                "row."
            )
    if kind is dict:
        return parse_records(list(map(as_record, value)), options, lambda row: f"record {row + 1}")
    return parse_grid(
        [list(map(as_cell, row)) for row in value], options, lambda row: f"row {row + 1}"
    )


def _parse_member(value: dict[str, Any], options: Options, path: str, depth: int) -> Problem:
    """Go on with the member that holds a table. Names beside a matrix are its labels."""
    sizes = {key: size for key, member in value.items() if (size := _table_size(member, depth))}
    if not sizes:
        raise InputError(f"{path or 'the JSON'} holds no list of places, edges or distances.")
    rivals = sorted(sizes, key=lambda key: -sizes[key])
    if edges := [key for key in rivals if key in ("links", "edges")]:
        rivals = edges  # As networkx writes a graph.
        if options.directed is None and isinstance(value.get("directed"), bool):
            options = replace(options, directed=value["directed"])
    key = chosen_part(list(sizes), options.sheet, rivals)
    problem = parse_json_table(
        value[key], replace(options, sheet=None), f"{path}[{key!r}]", depth + 1
    )
    labels = [
        own
        for own in value.values()
        if isinstance(own, list)
        and len(own) == len(problem)
        and all(isinstance(name, str) for name in own)
    ]
    return (
        changed(problem, names=tuple(labels[0]))
        if len(labels) == 1 and not problem.names
        else problem
    )


def _table_size(value: Any, depth: int) -> int:
    if isinstance(value, list):
        return len(value) if value and isinstance(value[0], dict | list) else 0
    if not isinstance(value, dict) or depth >= _DEEPEST:
        return 0
    return len(_rows_of_object(value) or ()) or max(
        (_table_size(own, depth + 1) for own in value.values()), default=0
    )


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
            headed_columns(list(own), None) and not _table_size(own, _DEEPEST - 1)
            for own in members
        )
    ):
        title = "key" if columns_for("name", list(members[0])) else "name"
        return [{title: key} | own for key, own in value.items()]
    return None
