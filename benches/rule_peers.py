"""Other solvers on problems with rules. Their limits are in seconds of processor time.

A peer returns None if it has no answer, and raises Unsupported if it cannot state the problem.
"""

import json
import subprocess
import sys
import tempfile
import time

import numpy as np
from rule_instances import feasible


class Unsupported(Exception):
    pass


def lkh(it, seconds):
    """LKH 3.0.8 through elkai. With rules it crashes on :stdin:, so it gets a matrix in a file."""

    def rows(table):
        return "\n".join(" ".join(map(str, row)) for row in table.tolist()) + "\n"

    def numbered(table):
        return rows(np.c_[1 : it.n + 1, table.round().astype(int)])

    matrix = f"DIMENSION : {it.n}\nEDGE_WEIGHT_TYPE : EXPLICIT\n"
    matrix += "EDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
    params = "SPECIAL\n"
    if it.kind == "tsptw":
        d, scale = it.integers()
        text = (
            "TYPE : TSPTW\n"
            + matrix
            + rows(d)
            + "TIME_WINDOW_SECTION\n"
            + numbered(it.windows * scale)
            + "DEPOT_SECTION\n1\n-1\n"
        )
    elif it.kind == "sop":
        d = it.integers()[0]
        d[it.before[:, 1], it.before[:, 0]] = -1
        text = f"TYPE : SOP\n{matrix}{it.n}\n" + rows(d)
        params += "INITIAL_TOUR_ALGORITHM = SOP\n"
    elif it.kind == "pdtsp":
        siblings = np.zeros((it.n, 6), int)
        siblings[it.before[:, 0], 5], siblings[it.before[:, 1], 4] = (
            it.before[:, 1] + 1,
            it.before[:, 0] + 1,
        )
        text = (
            "TYPE : PDTSP\n"
            + matrix
            + rows(it.integers()[0])
            + "PICKUP_AND_DELIVERY_SECTION\n"
            + numbered(siblings)
            + "DEPOT_SECTION\n1\n-1\n"
        )
    elif (
        it.kind == "gtsp"
    ):  # Noon and Bean's reduction: a free cycle in each group, left from the stop before the entry
        d, after, group = it.integers()[0], np.zeros(it.n, int), np.zeros(it.n, int)
        for i, g in enumerate(it.groups):
            after[g], group[g] = np.roll(g, -1), i
        d = np.where(group[:, None] == group, 6 * d.max(), d[after] + 2 * d.max())
        d[np.arange(it.n), after] = 0
        text, params = "TYPE : ATSP\n" + matrix + rows(d), "PRECISION = 10\nMAX_CANDIDATES = 30\n"
    else:
        raise Unsupported
    with tempfile.NamedTemporaryFile("w") as file:
        print(text + "EOF", file=file, flush=True)
        params += f"PROBLEM_FILE = {file.name}\nTRACE_LEVEL = 0\n"
        params += "INITIAL_PERIOD = 100\nMAX_TRIALS = 10000\nRUNS = 100000\n"
        params += f"TOTAL_TIME_LIMIT = {seconds}\n"
        code = "import sys; from elkai import _elkai\n"
        code += "print(_elkai.solve_problem(sys.argv[1], sys.stdin.read()))"
        try:
            done = subprocess.run(
                [sys.executable, "-c", code, params],
                input=text + "EOF\n",
                text=True,
                capture_output=True,
                timeout=6 * seconds + 10,
                check=True,
            )
        except subprocess.TimeoutExpired:
            return None
    tour = np.array(json.loads(done.stdout), int) - 1
    if not len(tour):
        return None
    if it.kind == "gtsp":
        return [tour[group[tour] != np.roll(group[tour], 1)].tolist()]
    return [
        [0, *part[1:].tolist()] for part in np.split(tour, np.flatnonzero(tour >= it.n))
    ]  # numbers past n are the depot again


def pyvrp(it, seconds):
    import pyvrp as p

    end, (d, scale) = time.process_time() + seconds, it.integers()
    places = [p.Location(0, 0) for _ in range(it.n)]

    def solve(seconds, clients=(), home=0, groups=(), shipments=(), start=None, **vehicle):
        data = p.ProblemData(
            places,
            list(clients),
            [p.Depot(home)],
            [p.VehicleType(**vehicle)],
            [d],
            [d],
            list(groups),
            list(shipments),
        )
        until, start = (
            min(end, time.process_time() + seconds),
            start and p.Solution(data, [[s - 1 for s in r[1:]] for r in start]),
        )
        best = p.solve(
            data,
            lambda cost: time.process_time() > until,
            collect_stats=False,
            initial_solution=start,
        ).best

        def place(a):
            return (
                clients[a.idx].location if a.is_client() else it.before[a.idx, int(a.is_delivery())]
            )

        return (
            [[home] + [int(place(a)) for a in route if not a.is_depot()] for route in best.routes()]
            if best.is_feasible()
            else None
        )

    others = range(1, it.n)
    if it.kind == "tsptw":
        w = (it.windows * scale).round().astype(int).tolist()
        return solve(
            seconds,
            [p.Client(i, tw_early=w[i][0], tw_late=w[i][1]) for i in others],
            tw_early=w[0][0],
            tw_late=w[0][1],
        )
    if it.kind == "pdtsp":
        return solve(seconds, shipments=[p.Shipment(a, b) for a, b in it.before.tolist()])
    if it.kind == "op":  # the prizes outweigh the distance
        weight = 10 * it.limit // int(it.prizes.sum()) + 10
        return solve(
            seconds,
            [p.Client(i, prize=weight * int(it.prizes[i]), required=False) for i in others],
            max_distance=it.limit,
        )
    if it.kind == "gtsp":  # a depot is needed: try each stop of the smallest group
        homes, *rest = sorted(it.groups, key=len)
        clients = [p.Client(i, required=False, group=k) for k, g in enumerate(rest) for i in g]
        groups = [
            p.ClientGroup(list(range(b - len(g), b)))
            for g, b in zip(rest, np.cumsum([len(g) for g in rest]), strict=False)
        ]
        answers = [solve(seconds / len(homes), clients, home, groups) for home in homes]
        return min(filter(None, answers), key=lambda routes: it.length(routes[0]), default=None)
    raise Unsupported


def ortools(it, seconds):
    """The routing library with guided local search."""
    from ortools.constraint_solver import pywrapcp
    from ortools.constraint_solver import routing_enums_pb2 as enums

    end, (d, scale), start = time.process_time() + seconds, it.integers(), None
    home, vehicles = 0, 1
    if (
        it.kind == "gtsp"
    ):  # the depot is the first stop of the smallest group, which may exclude the optimum
        (home, *unused), *rest = sorted(it.groups, key=len)
    index = pywrapcp.RoutingIndexManager(
        it.n, vehicles, [home] * vehicles, [it.n - 1 if it.kind == "sop" else home] * vehicles
    )
    model, at = pywrapcp.RoutingModel(index), lambda stop: index.NodeToIndex(int(stop))
    arcs = model.RegisterTransitMatrix(d.tolist())
    model.SetArcCostEvaluatorOfAllVehicles(arcs)
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = enums.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    search.local_search_metaheuristic = enums.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH

    def dimension(slack, most):
        model.AddDimension(arcs, slack, most, True, "length")
        return model.GetDimensionOrDie("length")

    def nearest_first(order):
        route, waits = [0], order.sum(0)
        while len(route) < it.n:
            waits -= order[route[-1]]
            waits[route[-1]] = np.inf
            route.append(int(np.argmin(np.where(waits == 0, d[route[-1]], np.inf))))
        return route

    if it.kind == "tsptw":
        w = (it.windows * scale).round().astype(int).tolist()
        clock = dimension(w[0][1], w[0][1])
        for i in range(1, it.n):
            clock.CumulVar(at(i)).SetRange(*w[i])
            model.AddDisjunction([at(i)], 100 * int(d.max()))  # else it often finds no first route
        search.first_solution_strategy = enums.FirstSolutionStrategy.LOCAL_CHEAPEST_INSERTION
        by_close = sorted(range(1, it.n), key=lambda i: w[i][::-1])
        start = [by_close] if feasible(it, [[0, *by_close]]) else None
    elif it.kind in ("sop", "pdtsp"):
        model.AddConstantDimension(1, it.n + 1, True, "rank")
        rank, order = model.GetDimensionOrDie("rank").CumulVar, np.zeros((it.n, it.n), np.float32)
        order[it.before[:, 0], it.before[:, 1]] = 1
        for a, b in np.argwhere(
            (order > 0) & (order @ order == 0)
        ):  # the pairs that no two others imply
            if it.kind == "pdtsp":
                model.AddPickupAndDelivery(at(a), at(b))
            if it.kind == "pdtsp" or (a > 0 and b < it.n - 1):
                model.solver().Add(rank(at(a)) < rank(at(b)))
        if it.kind == "pdtsp":
            search.first_solution_strategy = enums.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
        else:
            start = [nearest_first(order)[1:-1]]
    elif it.kind == "gtsp":
        for g in rest:
            model.AddDisjunction(list(map(at, g)))
        for i in unused:
            model.AddDisjunction([at(i)], 0)
            model.ActiveVar(at(i)).SetValue(0)
    elif it.kind == "op":
        dimension(0, it.limit)
        weight = 10 * it.limit // int(it.prizes.sum()) + 10
        for i in range(1, it.n):
            model.AddDisjunction([at(i)], weight * int(it.prizes[i]))
    else:
        raise Unsupported
    search.time_limit.FromSeconds(int(6 * seconds) + 1)
    model.AddAtSolutionCallback(
        lambda: time.process_time() > end and model.solver().FinishCurrentSearch()
    )
    model.CloseModelWithParameters(search)
    if start:
        found = model.SolveFromAssignmentWithParameters(
            model.ReadAssignmentFromRoutes([list(map(at, r)) for r in start], True), search
        )
    else:
        found = model.SolveWithParameters(search)
    if not found:
        return None
    routes = []
    for i in map(model.Start, range(vehicles)):
        routes.append([])
        while not model.IsEnd(i):
            routes[-1].append(index.IndexToNode(i))
            i = found.Value(model.NextVar(i))
    return [routes[0] + [it.n - 1]] if it.kind == "sop" else routes


def pdtsp(it, seconds):
    """Pacheco and others' genetic search, from the PyPI package of this name."""
    import pdtsp as p

    if it.kind != "pdtsp":
        raise Unsupported
    x, y = it.xy.T.tolist()
    data = {"x_coordinates": x, "y_coordinates": y, "pickup_delivery_pairs": it.before.tolist()}
    return [p.HGSSolver(p.HGSParameters(time_limit=max(1, round(seconds)))).solve(data).route[:-1]]


def ortools_on_a_day(minutes, rules, seconds):
    """The routing library with guided local search, on `generators.working_day`.

    Half the time goes to the compulsory stops alone, or else the optional ones crowd some out.
    """
    start = _ortools_day(minutes, rules, seconds / 2, None)
    return start and _ortools_day(minutes, rules, seconds / 2, start)


def _ortools_day(minutes, rules, seconds, start):
    from ortools.constraint_solver import pywrapcp
    from ortools.constraint_solver import routing_enums_pb2 as enums

    end, count, day = time.process_time() + seconds, len(minutes), rules["windows"][0][1]
    index = pywrapcp.RoutingIndexManager(count, 1, 0)
    model = pywrapcp.RoutingModel(index)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(minutes.tolist()))
    legs = model.RegisterTransitMatrix((minutes + rules["service"][:, None]).tolist())
    model.AddDimension(legs, day, day, True, "clock")
    clock, at = model.GetDimensionOrDie("clock").CumulVar, index.NodeToIndex
    for stop in range(1, count):
        opens, closes = rules["windows"].get(stop, (0, day))
        clock(at(stop)).SetRange(min(opens, day), min(closes, day))
        # Compulsory stops get a huge prize, or it often finds no first route.
        model.AddDisjunction([at(stop)], day * rules["prizes"].get(stop, 10 * count))
        if start is None and stop in rules["prizes"]:
            model.ActiveVar(at(stop)).SetValue(0)
    for earlier, later in rules["before"]:
        model.solver().Add(clock(at(earlier)) <= clock(at(later)))
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = enums.FirstSolutionStrategy.LOCAL_CHEAPEST_INSERTION
    search.local_search_metaheuristic = enums.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    search.time_limit.FromSeconds(int(2 * seconds) + 1)
    model.AddAtSolutionCallback(
        lambda: time.process_time() > end and model.solver().FinishCurrentSearch()
    )
    model.CloseModelWithParameters(search)
    known = start and model.ReadAssignmentFromRoutes([list(map(at, start[1:]))], True)
    if not (found := model.SolveFromAssignmentWithParameters(known, search)):
        return None
    route, node = [], model.Start(0)
    while not model.IsEnd(node):
        route.append(index.IndexToNode(node))
        node = found.Value(model.NextVar(node))
    return route
