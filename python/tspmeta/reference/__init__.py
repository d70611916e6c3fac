"""Plain Python twins of `tspmeta.operators`: slow, unchecked, and short enough to read.

A twin takes its kernel's arguments, and `costs.matrix()` as well as `costs`. It ignores `threads`.
Ties and the order of moves follow the kernel's rules, so the two give the same result.
"""

from tspmeta.reference._annealing import anneal
from tspmeta.reference._ants import walk_ants
from tspmeta.reference._birds import EntropyMatrix, fly, forage_or_keep_vigilance
from tspmeta.reference._brainstorm import blend_keys, breed_tours, choose_sources
from tspmeta.reference._clustering import (
    k_means,
    ward_clusters,
    ward_clusters_of_tours,
    ward_linkage,
)
from tspmeta.reference._crossover import (
    cycle_crossover,
    edge_recombination_crossover,
    front_crossover,
    graft_crossover,
    heuristic_crossover,
    order_crossover,
    partially_mapped_crossover,
    position_based_crossover,
    reorder_crossover,
)
from tspmeta.reference._distances import distance_matrix
from tspmeta.reference._gains import insert_gains, swap_gains, two_opt_gains
from tspmeta.reference._keys import decode_keys, encode_keys, redraw_keys
from tspmeta.reference._local_search import best_two_opt_move, or_opt, two_opt
from tspmeta.reference._mutation import (
    double_bridge_mutation,
    exchange_mutation,
    insert_mutation,
    reverse_mutation,
)
from tspmeta.reference._nearby import neighbour_distances, neighbour_lists, typical_detour
from tspmeta.reference._particles import four_searches, insert_common_runs, move_particles
from tspmeta.reference._random import random_positions, random_tours
from tspmeta.reference._selection import (
    adopt_parts,
    greedy_replacement,
    roulette_selection,
    tournament_selection,
)
from tspmeta.reference._sparrows import flee, scrounge, sine_cosine
from tspmeta.reference._tours import (
    cheapest_insertion_tours,
    edge_distances,
    farthest_insertion_tours,
    greedy_edge_tour,
    nearest_neighbour_tours,
    tour_lengths,
)

__all__ = [
    "EntropyMatrix",
    "adopt_parts",
    "anneal",
    "best_two_opt_move",
    "blend_keys",
    "breed_tours",
    "cheapest_insertion_tours",
    "choose_sources",
    "cycle_crossover",
    "decode_keys",
    "distance_matrix",
    "double_bridge_mutation",
    "edge_distances",
    "edge_recombination_crossover",
    "encode_keys",
    "exchange_mutation",
    "farthest_insertion_tours",
    "flee",
    "fly",
    "forage_or_keep_vigilance",
    "four_searches",
    "front_crossover",
    "graft_crossover",
    "greedy_edge_tour",
    "greedy_replacement",
    "heuristic_crossover",
    "insert_common_runs",
    "insert_gains",
    "insert_mutation",
    "k_means",
    "move_particles",
    "nearest_neighbour_tours",
    "neighbour_distances",
    "neighbour_lists",
    "or_opt",
    "order_crossover",
    "partially_mapped_crossover",
    "position_based_crossover",
    "random_positions",
    "random_tours",
    "redraw_keys",
    "reorder_crossover",
    "reverse_mutation",
    "roulette_selection",
    "scrounge",
    "sine_cosine",
    "swap_gains",
    "tour_lengths",
    "tournament_selection",
    "two_opt",
    "two_opt_gains",
    "typical_detour",
    "walk_ants",
    "ward_clusters",
    "ward_clusters_of_tours",
    "ward_linkage",
]
