"""Twins of the steps of brain storm optimisation."""

from numpy.typing import ArrayLike

from tspmeta.reference._crossover import heuristic_crossover
from tspmeta.reference._mutation import exchange_mutation
from tspmeta.reference._random import Random
from tspmeta.reference._table import Matrix, as_table
from tspmeta.reference._types import Indices, Reals, indices, keys_like, lists


def choose_sources(
    labels: ArrayLike, lengths: ArrayLike, chances: tuple[float, float, float], seed: int
) -> tuple[list[int], Indices]:
    """Each cluster's centre, and for each individual the two that its idea comes from."""
    one_cluster, one_centre, two_centres = chances
    label_of = lists(labels)
    members = [
        [individual for individual, own in enumerate(label_of) if own == label]
        for label in range(max(label_of) + 1)
    ]
    centres = [min(group, key=lists(lengths).__getitem__) for group in members]
    sources = []
    for row in range(len(label_of)):
        random = Random.stream(seed, row)
        if random.unit() < one_cluster or len(members) == 1:
            chosen, chance = [label_of[random.below(len(label_of))]], one_centre
        else:
            chosen, chance = list(random.two_different(len(members))), two_centres
        if random.unit() < chance:
            picked = [centres[cluster] for cluster in chosen]
        else:
            picked = [members[cluster][random.below(len(members[cluster]))] for cluster in chosen]
        sources.append([picked[0], picked[-1]])
    return centres, indices(sources)


def blend_keys(
    keys: ArrayLike, sources: ArrayLike, step: float, seed: int, *, threads: int | None = None
) -> Reals:
    """Eq. 4 and 5."""
    rows, ideas = lists(keys), []
    for row, (first, second) in enumerate(lists(sources)):
        random = Random.stream(seed, row)
        weight, spread, noise = random.unit(), step * random.unit(), random.normals()
        pairs = zip(rows[first], rows[second], strict=True)
        ideas.append([b + weight * (a - b) + spread * next(noise) for a, b in pairs])
    return keys_like(keys, ideas)


def breed_tours(matrix: Matrix, tours: ArrayLike, sources: ArrayLike, seed: int) -> Indices:
    """An exchange in one tour, or the shorter child of the heuristic crossover of two."""
    table, rows, ideas = as_table(matrix), lists(tours), []
    for row, (first, second) in enumerate(lists(sources)):
        random = Random.stream(seed, row)
        if first == second:
            ideas += lists(exchange_mutation([rows[first]], [random.two_different(len(table))]))
            continue
        mating = [rows[first]], [rows[second]], [random.below(len(table))]
        [right] = lists(heuristic_crossover(table, *mating))
        [left] = lists(heuristic_crossover(table, *mating, backwards=True))
        left = left[::-1] if table.symmetric else left
        ideas.append(min(right, left, key=table.length))
    return table.measured(ideas)[0]
