"""Plain Python twins of `tspmeta.operators`: slow, unchecked, and short enough to read.

A twin takes its kernel's arguments, with `costs.matrix()` in place of `costs`.
"""

from tspmeta.reference._clustering import k_means, ward_clusters, ward_linkage
from tspmeta.reference._crossover import (
    heuristic_crossover,
    order_crossover,
    partially_mapped_crossover,
)
from tspmeta.reference._distances import distance_matrix
from tspmeta.reference._keys import decode_keys, encode_keys
from tspmeta.reference._local_search import best_two_opt_move, or_opt, two_opt
from tspmeta.reference._mutation import exchange_mutation, insert_mutation, reverse_mutation
from tspmeta.reference._random import random_positions, random_tours
from tspmeta.reference._tours import (
    edge_distances,
    greedy_edge_tour,
    nearest_neighbour_tours,
    neighbour_lists,
    tour_lengths,
)

__all__ = [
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
