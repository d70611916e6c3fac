"""Race tspmeta against LKH and OR-Tools, half a second a run, and write a report.

pip install elkai ortools
python examples/race_others.py
"""

import numpy as np
import tspmeta
from tspmeta.experiment import External, compare
from tspmeta.operators import distance_matrix

# What is imported up here is loaded before a run's clock starts.
try:
    from elkai import _elkai
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2
except ImportError:
    print("This needs: pip install elkai ortools")
    raise SystemExit(0) from None


def lkh(problem, seed, time_limit):
    # LKH looks at its clock only between trials, so it is given less.
    parameters = f"PROBLEM_FILE = :stdin:\nSEED = {seed + 1}\nRUNS = 1000\nINITIAL_PERIOD = 100\n"
    parameters += f"TOTAL_TIME_LIMIT = {0.6 * time_limit}\n"
    head = (
        f"TYPE : TSP\nDIMENSION : {len(problem)}\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n"
    )
    cities = "".join(f"{city} {x} {y}\n" for city, (x, y) in enumerate(problem.points, 1))
    return np.array(_elkai.solve_problem(parameters, head + cities)) - 1


def or_tools(problem, seed, time_limit):
    model = pywrapcp.RoutingModel(pywrapcp.RoutingIndexManager(len(problem), 1, 0))
    costs = distance_matrix(problem.points, problem.metric).astype(int).tolist()
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(costs))
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    search.time_limit.FromMilliseconds(int(800 * time_limit))
    solution, tour = model.SolveWithParameters(search), [model.Start(0)]
    while not model.IsEnd(city := solution.Value(model.NextVar(tour[-1]))):
        tour.append(city)
    return tour


rng = np.random.default_rng(0)
maps = {
    f"map{n}": tspmeta.Problem.from_points(rng.integers(10**5, size=(n, 2)), "EUC_2D")
    for n in (100, 250)
}
study = compare(
    maps,
    ["auto", External(lkh, "LKH"), External(or_tools, "OR-Tools")],
    seeds=3,
    time_limit=0.5,
    prove=5,
    out="race",
)
print(study.ranking().to_string(index=False))
print("See race/report.html")
