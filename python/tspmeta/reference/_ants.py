"""The twin of the ants' walks."""

from itertools import accumulate

from numpy.typing import ArrayLike

from tspmeta.reference._random import Random
from tspmeta.reference._table import Matrix, as_table
from tspmeta.reference._types import Measured, Tour, lists


def walk_ants(matrix: Matrix, appeal: ArrayLike, count: int, seed: int) -> Measured:
    """Spin a wheel over the unvisited neighbours, or else go to the nearest unvisited city."""
    table, weights = as_table(matrix), lists(appeal)

    def walk(random: Random) -> Tour:
        tour = [random.below(len(table))]
        unvisited = set(range(len(table))) - set(tour)
        while unvisited:
            by_cost = table.nearest(tour[-1])
            row = zip(by_cost, weights[tour[-1]], strict=False)
            choices = {city: weight for city, weight in row if city in unvisited}
            wheel = list(accumulate(choices.values()))
            ball = random.unit() * (wheel[-1] if wheel else 0)
            hits = [city for city, edge in zip(choices, wheel, strict=True) if edge > ball]
            tour.append(next(city for city in hits or by_cost if city in unvisited))
            unvisited.remove(tour[-1])
        return tour

    return table.measured(walk(Random.stream(seed, ant)) for ant in range(count))
