"""JSON as values, and values as the cells of a table."""

import json
from typing import Any

from tspmeta._system.errors import InputError
from tspmeta._system.machine import require_memory

_BYTES_PER_VALUE = 100
_DEEPEST = 3


def load_json(text: str) -> Any:
    """Return the one value in a text, or a list if there is one on each line."""
    require_memory(
        _BYTES_PER_VALUE * (text.count(",") + 2 * text.count("[") + 3 * text.count("{")),
        "reading this JSON",
    )
    decoder, values, offset = json.JSONDecoder(), [], 0
    text = text.replace("\x1e", " ").rstrip()  # RFC 8142 puts that before each value.
    try:
        while offset < len(text):
            while text[offset] in " \t\n":
                offset += 1
            value, offset = decoder.raw_decode(text, offset)
            values.append(value)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}.") from None
    return values[0] if len(values) == 1 else values


def is_json_number(value: object) -> bool:
    """Tell a number from text, and from true and false."""
    return type(value) in (int, float)


def as_list(value: object) -> list[Any]:
    """Return a list as it is, and an empty one for any other value."""
    return value if isinstance(value, list) else []


def as_cell(value: object) -> str:
    """Write a value as a table would hold it. An object, or a list of many numbers, is left out."""
    if isinstance(value, list) and len(value) in (2, 3) and all(map(is_json_number, value)):
        return f"[{value[0]}, {value[1]}]" if len(value) == 2 else ""
    if isinstance(value, list) and all(isinstance(own, str) for own in value):
        return ", ".join(value)
    return "" if value is None or isinstance(value, list | dict) else str(value)


def as_record(values: dict[str, Any], prefix: str = "", depth: int = 0) -> dict[str, str]:
    """Flatten an object, so that {"location": {"lat": 1}} has the key "location lat"."""
    record = {}
    for key, value in values.items():
        coordinates = (
            value.get("coordinates")
            if isinstance(value, dict) and value.get("type") == "Point"
            else None
        )
        if isinstance(coordinates, list) and len(coordinates) >= 2:
            record[prefix + key] = (
                f"SRID=4326;POINT ({as_cell(coordinates[0])} {as_cell(coordinates[1])})"
            )
        elif isinstance(value, dict) and depth < _DEEPEST:
            record |= as_record(value, f"{prefix}{key} ", depth + 1)
        else:
            record[prefix + key] = as_cell(value)
    return record
