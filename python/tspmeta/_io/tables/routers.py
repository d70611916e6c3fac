"""Routers' matrix replies: a table for each kind of cost, or an object for each pair of stops."""

import math
import re
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._io.options import Options
from tspmeta._io.text.json_values import as_list
from tspmeta._model.matrices import cost_matrix
from tspmeta._model.missing import Missing
from tspmeta._model.problem import Problem, changed, of_matrix, with_source
from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import advice, listed

_KINDS = {"time": "durations", "duration": "durations", "distance": "distances"}
# A pair's keys in Valhalla's reply and in Google's two.
_COSTS = {
    "durations": ("time", "duration"),
    "distances": ("distance", "distanceMeters", "distance_meters"),
}
_ENDS = (
    ("from_index", "source_index", "originIndex", "origin_index"),
    ("to_index", "target_index", "destinationIndex", "destination_index"),
)
_SAME_STOPS = "Ask the router for the same stops as sources and as destinations."


def is_router_reply(reply: Any) -> bool:
    """Tell whether a JSON value is a router's matrix."""
    if not isinstance(reply, dict):
        pairs = _objects(as_list(reply)[:3])
        keys = {key for pair in pairs for key in pair}
        costs = {"condition", *_COSTS["durations"], *_COSTS["distances"]}
        return bool(keys & {*_ENDS[0][2:], *_ENDS[1][2:]} and keys & costs)
    has_table = {kind: any(map(as_list, as_list(reply.get(kind))[:1])) for kind in _COSTS}
    return (
        has_table["durations"]
        or (has_table["distances"] and bool({"code", "sources"} & reply.keys()))
        or bool({"sources_to_targets", "numOrigins"} & reply.keys())
        or any("elements" in row for row in _objects(as_list(reply.get("rows"))[:1]))
    )


def parse_router_reply(reply: Any, options: Options) -> Problem:
    """Return the problem of the reply's times, or of its distances if `columns` says so."""
    options.refuse("stops directed rows names rules", "a router's matrix")
    if options.metric not in (None, "explicit") or options.layout not in (None, "matrix"):
        raise InputError("this is a router's matrix, so neither metric nor layout can be chosen.")
    reply = reply if isinstance(reply, dict) else {"sources_to_targets": reply}
    tables = _tables(reply)
    if not (kinds := [kind for kind in _COSTS if tables.get(kind)]):
        raise InputError("the router's reply has neither durations nor distances.")
    wanted = " ".join(map(str, options.columns or kinds[:1])).lower()
    if (kind := _KINDS.get(wanted, wanted)) not in kinds:
        raise InputError(
            f"the router's costs are {listed(kinds)}; give {advice(columns=kinds[:1])}."
        )
    rows = as_list(tables[kind])
    if not rows or any(len(as_list(row)) != len(rows) for row in rows):
        raise InputError(f"{kind} is not a square table. {_SAME_STOPS}")
    problem = of_matrix(*cost_matrix(rows, (options.missing or Missing())._replace(blanks=True)))
    sources = _objects(reply.get("sources"))
    places = _places(sources, len(rows))
    targets = _places(_objects(reply.get("destinations") or reply.get("targets")), len(rows))
    addresses = reply.get("origin_addresses")
    if addresses != reply.get("destination_addresses", addresses) or (
        places is not None and targets is not None and np.abs(places - targets).max() > 2e-3
    ):
        raise InputError(f"the sources are not the destinations. {_SAME_STOPS}")
    if reply.get("fallback_speed_cells"):
        warn(
            "the router estimated some costs as the crow flies. Ask without fallback_speed to "
            "leave those edges out."
        )
    # OSRM gives the names of streets, which may repeat or be empty.
    names = tuple(map(str, as_list(addresses) or [own.get("name") or "" for own in sources]))
    are_names = all(names) and len(set(names)) == len(rows) == len(names)
    return with_source(
        changed(problem, names=names if are_names else None),
        positions=places,
        is_on_map=places is not None,
        is_in_seconds=kind == "durations",
        reading=f"a router's {kind}",
    )


def _tables(reply: dict[str, Any]) -> dict[str, Any]:
    """Return the rows of each kind of cost, with None for no edge."""
    if "numOrigins" in reply:  # HERE's lists run row by row. Its code 3 is only a caution.
        tables, codes = {}, as_list(reply.get("errorCodes"))
        for kind, key in (("durations", "travelTimes"), ("distances", "distances")):
            costs = as_list(reply.get(key))
            pairs = zip(costs, codes or [0] * len(costs), strict=False)
            costs, size = (
                [cost if code in (0, 3) else None for cost, code in pairs],
                math.isqrt(len(costs)),
            )
            if costs and not reply["numOrigins"] == size == len(costs) / size:
                raise InputError(f"{key} is not a square table. {_SAME_STOPS}")
            tables[kind] = [costs[row * size : (row + 1) * size] for row in range(size)]
        return tables
    if "rows" in reply and "durations" not in reply:
        grid = [_objects(row.get("elements")) for row in _objects(reply["rows"])]
    elif isinstance(listed_pairs := reply.get("sources_to_targets", reply), dict):
        return listed_pairs
    else:
        grid = _by_ends(_objects(listed_pairs))
    return {
        kind: [[_cost(pair, keys) for pair in row] for row in grid]
        for kind, keys in _COSTS.items()
        if any(key in pair for row in grid for pair in row for key in keys)
    }


def _by_ends(pairs: list[dict[str, Any]]) -> list[list[dict[str, Any]]]:
    # Google leaves out whatever is zero.
    ends = ([next((own[key] for key in keys if key in own), 0) for own in pairs] for keys in _ENDS)
    found = {(str(a), str(b)): pair for a, b, pair in zip(*ends, pairs, strict=True)}
    cities = list(map(str, range(math.isqrt(len(pairs)))))
    if len(cities) ** 2 != len(pairs) or any((a, b) not in found for a in cities for b in cities):
        raise InputError(f"the pairs of stops do not make a square table. {_SAME_STOPS}")
    return [[found[a, b] for b in cities] for a in cities]


def _cost(pair: dict[str, Any], keys: tuple[str, ...]) -> Any:
    status = pair.get("status", "OK")
    has_failed = status.get("code") if isinstance(status, dict) else status != "OK"
    if has_failed or pair.get("condition", "ROUTE_EXISTS") != "ROUTE_EXISTS":
        return None
    cost = next((pair[key] for key in keys if key in pair), 0 if "condition" in pair else None)
    if isinstance(cost, str) and re.fullmatch(r"[0-9]{1,15}(\.[0-9]+)?s", cost):
        return float(cost[:-1]) if "." in cost else int(cost[:-1])
    return cost.get("value") if isinstance(cost, dict) else cost


def _objects(items: Any) -> list[dict[str, Any]]:
    """Return the objects in a list, or in a list of lists; none if anything else is there."""
    flat = [own for item in as_list(items) for own in (item if isinstance(item, list) else [item])]
    return flat if all(isinstance(item, dict) for item in flat) else []


def _places(stops: list[dict[str, Any]], cities: int) -> NDArray[np.float64] | None:
    with suppress(KeyError, TypeError, ValueError, OverflowError):
        places = np.array(
            [stop.get("location") or (stop["lon"], stop["lat"]) for stop in stops], np.float64
        )
        if places.shape == (cities, 2) and (np.abs(places) <= (180, 90)).all():
            return places
    return None
