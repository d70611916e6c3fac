"""The Rust kernels, for building your own method.

Each works on a whole population: an array with one tour in each row. They release the GIL, check
their arguments and return new arrays. `tspmeta.reference` has their plain Python twins.
"""

from tspmeta.operators._clustering import k_means, ward_clusters, ward_linkage
from tspmeta.operators._costs import Costs
from tspmeta.operators._keys import decode_keys, encode_keys
from tspmeta.operators._local_search import best_two_opt_move, lin_kernighan, or_opt, two_opt
from tspmeta.operators._tours import (
    distance_matrix,
    edge_distances,
    greedy_edge_tour,
    nearest_neighbour_tours,
    neighbour_lists,
    random_tours,
    tour_lengths,
)
from tspmeta.operators._variation import (
    exchange_mutation,
    heuristic_crossover,
    insert_mutation,
    order_crossover,
    partially_mapped_crossover,
    random_positions,
    reverse_mutation,
)

__all__ = [
    "Costs",
    "best_two_opt_move",
    "decode_keys",
    "distance_matrix",
    "edge_distances",
    "encode_keys",
    "exchange_mutation",
    "greedy_edge_tour",
    "heuristic_crossover",
    "insert_mutation",
    "k_means",
    "lin_kernighan",
    "nearest_neighbour_tours",
    "neighbour_lists",
    "or_opt",
    "order_crossover",
    "partially_mapped_crossover",
    "random_positions",
    "random_tours",
    "reverse_mutation",
    "tour_lengths",
    "two_opt",
    "ward_clusters",
    "ward_linkage",
]
