"""The Rust kernels, for building your own method.

Each works on a whole population: an array with one tour in each row. They release the GIL, check
their arguments and return new arrays. `tspmeta.reference` has their plain Python twins.
"""

from tspmeta.operators._birds import EntropyMatrix, fly, forage_or_keep_vigilance
from tspmeta.operators._brainstorm import blend_keys, breed_tours, choose_sources
from tspmeta.operators._classics import anneal, walk_ants
from tspmeta.operators._clustering import (
    k_means,
    ward_clusters,
    ward_clusters_of_tours,
    ward_linkage,
)
from tspmeta.operators._costs import Costs
from tspmeta.operators._gains import insert_gains, swap_gains, two_opt_gains
from tspmeta.operators._keys import decode_keys, encode_keys, redraw_keys
from tspmeta.operators._local_search import best_two_opt_move, lin_kernighan, or_opt, two_opt
from tspmeta.operators._particles import four_searches, insert_common_runs, move_particles
from tspmeta.operators._selection import (
    adopt_parts,
    greedy_replacement,
    roulette_selection,
    tournament_selection,
)
from tspmeta.operators._sparrows import flee, scrounge, sine_cosine
from tspmeta.operators._tours import (
    cheapest_insertion_tours,
    distance_matrix,
    edge_distances,
    farthest_insertion_tours,
    greedy_edge_tour,
    nearest_neighbour_tours,
    neighbour_distances,
    neighbour_lists,
    random_tours,
    tour_lengths,
    typical_detour,
)
from tspmeta.operators._variation import (
    cycle_crossover,
    double_bridge_mutation,
    edge_recombination_crossover,
    exchange_mutation,
    front_crossover,
    graft_crossover,
    heuristic_crossover,
    insert_mutation,
    order_crossover,
    partially_mapped_crossover,
    position_based_crossover,
    random_positions,
    reorder_crossover,
    reverse_mutation,
)

__all__ = [
    "Costs",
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
    "lin_kernighan",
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
