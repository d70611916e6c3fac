"""The solvers of the race. Each prepares its input, which is not timed, and returns its search."""

import math
import multiprocessing
import time
from collections.abc import Callable

import numpy as np
import tspmeta

Search = Callable[[], list[int] | None]
Racer = Callable[[tspmeta.Problem, float, int], Search | None]

TUNED_LKH = (
    "CANDIDATE_SET_TYPE = DELAUNAY\nINITIAL_PERIOD = 100\n"
    "INITIAL_TOUR_ALGORITHM = GREEDY\nEXTRA_CANDIDATES = 4\n"
)
# OR-Tools takes its matrix as Python lists, which outgrow the memory beyond this.
MOST_OR_TOOLS_CITIES = 6_000


def ours(method: str) -> Racer:
    """Return one of our methods on one thread."""

    def prepare(problem: tspmeta.Problem, seconds: float, seed: int) -> Search:
        options = {"seed": seed, "threads": 1, "time_limit": seconds}
        return lambda: tspmeta.solve(problem, method, **options).tour.tolist()

    return prepare


def tsplib_text(problem: tspmeta.Problem) -> str:
    """Return a whole matrix, or points under a TSPLIB metric, as LKH reads them."""
    head = f"TYPE : {'TSP' if problem.symmetric else 'ATSP'}\nDIMENSION : {len(problem)}\n"
    if problem.points is None:
        rows = "".join(" ".join(map(str, row)) + "\n" for row in problem.matrix.tolist())
        layout = "EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\n"
        return f"{head}{layout}EDGE_WEIGHT_SECTION\n{rows}"
    rows = "".join(f"{i} {x} {y}\n" for i, (x, y) in enumerate(problem.points.tolist(), 1))
    return f"{head}EDGE_WEIGHT_TYPE : {problem.metric}\nNODE_COORD_SECTION\n{rows}"


def lkh_alone(problem: tspmeta.Problem, settings: str, patience: float) -> tuple[float, float]:
    """Return LKH's length and seconds, or inf if it has no tour within `patience` seconds.

    LKH keeps state from one problem to the next, so it runs in a fork of this process.
    """
    from elkai import _elkai

    text, (ours, theirs) = tsplib_text(problem), multiprocessing.Pipe()

    def work() -> None:
        started = time.perf_counter()
        tour = _elkai.solve_problem(f"PROBLEM_FILE = :stdin:\n{settings}", text)
        theirs.send((tour, time.perf_counter() - started))

    process = multiprocessing.get_context("fork").Process(target=work)
    process.start()
    tour, seconds = ours.recv() if ours.poll(patience) else ([], math.inf)
    process.kill()
    process.join()
    return (problem.length(np.array(tour) - 1), seconds) if tour else (math.inf, math.inf)


def lkh(settings: str) -> Racer:
    """Return LKH-3, through elkai."""

    def prepare(problem: tspmeta.Problem, seconds: float, seed: int) -> Search:
        from elkai import _elkai

        text = tsplib_text(problem)
        parameters = (
            f"PROBLEM_FILE = :stdin:\nRUNS = 100000\nTOTAL_TIME_LIMIT = {seconds}\n"
            f"SEED = {seed + 1}\n{settings}"
        )
        return lambda: [city - 1 for city in _elkai.solve_problem(parameters, text)]

    return prepare


def fast_tsp(problem: tspmeta.Problem, seconds: float, seed: int) -> Search:
    """Prepare fast-tsp, which takes costs up to 65535 and no seed."""
    import fast_tsp

    points = problem.points
    scale = min(1.0, 65_534 / np.linalg.norm(np.ptp(points, axis=0)))
    matrix = rounded_distances(points * scale, np.uint16)
    return lambda: list(fast_tsp.find_tour(matrix, seconds, 1))


def or_tools(problem: tspmeta.Problem, seconds: float, seed: int) -> Search | None:
    """Prepare OR-Tools' routing solver with guided local search."""
    if len(problem) > MOST_OR_TOOLS_CITIES:
        return None
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    manager = pywrapcp.RoutingIndexManager(len(problem), 1, 0)
    model = pywrapcp.RoutingModel(manager)
    costs = model.RegisterTransitMatrix(rounded_distances(problem.points, np.int32).tolist())
    model.SetArcCostEvaluatorOfAllVehicles(costs)
    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    guided = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    settings.local_search_metaheuristic = guided
    settings.time_limit.FromMilliseconds(int(1000 * seconds))

    def search() -> list[int] | None:
        solution = model.SolveWithParameters(settings)
        if solution is None:
            return None
        tour, index = [], model.Start(0)
        while not model.IsEnd(index):
            tour.append(manager.IndexToNode(index))
            index = solution.Value(model.NextVar(index))
        return tour

    return search


def rounded_distances(points: np.ndarray, dtype: type) -> np.ndarray:
    """Return TSPLIB's rounded distances, built in bands to spare memory."""
    from scipy.spatial.distance import cdist

    matrix = np.empty((len(points), len(points)), dtype)
    for row in range(0, len(points), 64):
        matrix[row : row + 64] = cdist(points[row : row + 64], points) + 0.5
    return matrix


RACERS: dict[str, Racer] = {
    "tspmeta auto": ours("auto"),
    "tspmeta ils": ours("ils"),
    "LKH-3 tuned": lkh(TUNED_LKH),
    "LKH-3 default": lkh(""),
    "fast-tsp": fast_tsp,
    "OR-Tools": or_tools,
}
