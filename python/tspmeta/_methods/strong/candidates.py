"""The set-up that `ils`, `eax` and `auto` share: a first tour and the candidate edges."""

from tspmeta._driver.search import SolverView
from tspmeta._native import construct
from tspmeta._native import search as native

BYTES_PER_CITY = 700
"""The peak memory of the set-up and one Lin-Kernighan search."""

_FEW_CITIES = 200
_SPARSE_GRAPH_SECONDS_PER_POINT = 4.5e-6
_ASCENT_SHARE = 0.25
_ROUND_SECONDS_PER_EDGE = 40e-9
_FEWEST_ROUNDS = 12
# The assignment has given directed costs fair potentials already.
_DIRECTED_THRIFT = 2.5
_USUAL_ROUNDS = 25
# The potentials of a matrix start further from their best, and its candidates depend more on them.
_MOST_MATRIX_ROUNDS = 500


def candidate_graph(search: SolverView) -> native.Graph:
    """Record a rough tour at once, then choose candidates by as long an ascent as time allows."""
    if (reserve := search.reserve) is not None:
        search.record_tour(reserve, evaluations=0)
    if _needs_nearest_tour(search):
        search.record_tour(construct.nearest_tour(search.costs, False), evaluations=0)
    sparse = native.SparseGraph(search.costs)
    search.record_tour(sparse.tour(), evaluations=0)
    return sparse.graph(_rounds(search, sparse.edge_count()))


def _needs_nearest_tour(search: SolverView) -> bool:
    """Return whether the time limit could leave us behind nearest neighbour."""
    cities, dimension = len(search.costs), search.dimension
    if dimension == 0:
        # A matrix's rough tour can be the worse of the two.
        return cities > _FEW_CITIES and search.stops.time_limit is not None
    graph_seconds = _SPARSE_GRAPH_SECONDS_PER_POINT * cities * max(1, dimension - 1) ** 1.5
    return cities > _FEW_CITIES and search.budget.seconds_left < graph_seconds


def _rounds(search: SolverView, edges: int) -> int:
    cities = len(search.costs)
    affordable = _ASCENT_SHARE * search.budget.seconds_left / (_ROUND_SECONDS_PER_EDGE * edges)
    if not search.costs.symmetric:
        affordable /= _DIRECTED_THRIFT
    wanted = min(max(_USUAL_ROUNDS, cities // 2_000), 6_000_000 // cities)
    if search.stops.time_limit is not None and not search.dimension:
        wanted = max(wanted, int(min(_MOST_MATRIX_ROUNDS, affordable / 2)))
    rounds = int(min(wanted, affordable))
    # The first few rounds overshoot, so alone they do more harm than good.
    return rounds if rounds >= _FEWEST_ROUNDS else 0
