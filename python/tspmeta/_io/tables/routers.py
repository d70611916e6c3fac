"""The matrix replies of OSRM's table service and of Valhalla, where null is no edge."""

import math
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._io.options import Options
from tspmeta._model.matrices import cost_matrix
from tspmeta._model.missing import Missing
from tspmeta._model.problem import Problem, changed, of_matrix, with_source
from tspmeta._system.errors import InputError, reworded, warn
from tspmeta._system.wording import listed, quoted

_COSTS = {"time": "durations", "duration": "durations", "distance": "distances"}
_SAME_STOPS = "Ask the router for the same stops as sources and as destinations."


def is_router_reply(reply: Any) -> bool:
    """Tell whether a JSON value is a router's matrix, or its refusal."""
    if not isinstance(reply, dict):
        return False
    is_refusal = {"code", "message"} <= reply.keys() or "error_code" in reply
    return (
        is_refusal
        or "sources_to_targets" in reply
        or "durations" in reply
        or ("distances" in reply and bool({"code", "sources"} & reply.keys()))
    )


def parse_router_reply(reply: dict[str, Any], options: Options) -> Problem:
    """Return the problem of the reply's times, or of its distances if `columns` says so."""
    options.refuse(
        "stops directed sheet" + " metric" * (options.metric != "explicit"), "a router's matrix"
    )
    if str(reply.get("code", "Ok")).lower() != "ok" or "error_code" in reply:
        reason = reply.get("message") or reply.get("error") or reply.get("code")
        raise InputError(f"this is a router's refusal, not a matrix: {quoted(reason)}.")
    matrices = (
        _valhalla_matrices(reply["sources_to_targets"]) if "sources_to_targets" in reply else reply
    )
    kind = _chosen_cost(
        [kind for kind in ("durations", "distances") if matrices.get(kind)], options
    )
    rows = matrices[kind]
    if not isinstance(rows, list) or not all(
        isinstance(row, list) and len(row) == len(rows) for row in rows
    ):
        raise InputError(f"{kind} is not a square table. {_SAME_STOPS}")
    with reworded(lambda message: message.replace("costs[", f"{kind}[", 1)):
        problem = of_matrix(
            *cost_matrix(rows, (options.missing or Missing())._replace(blanks=True))
        )
    sources = _flat(reply.get("sources"))
    places = _places(sources, len(rows))
    targets = _places(_flat(reply.get("destinations") or reply.get("targets")), len(rows))
    if (
        places is not None
        and targets is not None
        and not np.allclose(places, targets, rtol=0, atol=2e-3)
    ):
        raise InputError(f"the sources are not the destinations. {_SAME_STOPS}")
    if reply.get("fallback_speed_cells"):
        warn(
            "the router estimated some costs as the crow flies. Ask without fallback_speed to "
            "leave those edges out."
        )
    # OSRM gives the names of streets, which may repeat or be empty.
    names = tuple(str(source.get("name") or "") for source in sources)
    are_names = all(names) and len(set(names)) == len(rows) == len(names)
    return with_source(
        changed(problem, names=names if are_names else None),
        positions=places,
        is_on_map=places is not None,
        reading=f"a router's {kind}",
    )


def _chosen_cost(kinds: list[str], options: Options) -> str:
    if not kinds:
        raise InputError("the router's reply has neither durations nor distances.")
    if options.columns is None:
        return kinds[0]
    wanted = str(options.columns[0]).lower()
    if len(options.columns) > 1 or (kind := _COSTS.get(wanted, wanted)) not in kinds:
        raise InputError(f"columns must be one of the router's costs, which are {listed(kinds)}.")
    return kind


def _valhalla_matrices(cells: Any) -> dict[str, Any]:
    """Return the concise form, which has a table for each cost."""
    if isinstance(cells, dict):
        return cells
    flat = _flat(cells)
    if not flat or not all(
        type(cell.get(key)) is int for cell in flat for key in ("from_index", "to_index")
    ):
        raise InputError("sources_to_targets must hold objects with a from_index and a to_index.")
    by_pair = {(cell["from_index"], cell["to_index"]): cell for cell in flat}
    cities = range(math.isqrt(len(flat)))
    if len(cities) ** 2 != len(flat) or not all((a, b) in by_pair for a in cities for b in cities):
        raise InputError(f"sources_to_targets is not a square table. {_SAME_STOPS}")
    return {
        kind: [[by_pair[a, b].get(key) for b in cities] for a in cities]
        for kind, key in (("durations", "time"), ("distances", "distance"))
        if key in flat[0]
    }


def _flat(items: Any) -> list[dict[str, Any]]:
    """Return the objects in a list, or in a list of lists; none if anything else is there."""
    rows = (
        [item if isinstance(item, list) else [item] for item in items]
        if isinstance(items, list)
        else []
    )
    flat = [item for row in rows for item in row]
    return flat if all(isinstance(item, dict) for item in flat) else []


def _places(stops: list[dict[str, Any]], cities: int) -> NDArray[np.float64] | None:
    with suppress(KeyError, TypeError, ValueError, OverflowError):
        places = np.array(
            [stop.get("location") or (stop["lon"], stop["lat"]) for stop in stops], np.float64
        )
        if places.shape == (cities, 2) and (np.abs(places) <= (180, 90)).all():
            return places
    return None
