"""Simulated annealing and the ant colony."""

from itertools import accumulate

from tspmeta.reference._random import Random
from tspmeta.reference._swarms.moves import Table, Tour, accepts, ahead, insert, reverse


def anneal(
    table: Table,
    tour: Tour,
    neighbours: int,
    moves: int,
    segment: int,
    temperature: float,
    random: Random,
) -> Tour:
    """Try random moves that link a city to a neighbour, under the Metropolis rule."""
    segment = min(segment, len(tour) - 2)
    for _ in range(moves):
        city = random.below(len(tour))
        row = table.nearest(city, neighbours)
        near = row[min(random.below(len(row)), random.below(len(row)))]
        match random.below(4 if table.symmetric else 2):
            case 0:
                new = insert(tour, near, ahead(tour, near, random.below(segment)), city)
            case 1:
                first = ahead(tour, city, -random.below(segment))
                new = insert(tour, first, city, ahead(tour, near, -1))
            case 2:
                new = reverse(tour, ahead(tour, city), near, symmetric=True)
            case _:
                new = reverse(tour, city, ahead(tour, near, -1), symmetric=True)
        if new and accepts(table.length(new) - table.length(tour), temperature, random):
            tour = new
    return tour


def walk_ant(table: Table, appeal: list[list[float]], random: Random) -> Tour:
    """Spin a wheel over the unvisited neighbours, or else go to the nearest unvisited city."""
    cities = len(appeal)
    tour = [random.below(cities)]
    while len(tour) < cities:
        by_cost = table.nearest(tour[-1], cities)
        row = zip(by_cost, appeal[tour[-1]], strict=False)
        choices = {city: weight for city, weight in row if city not in tour}
        wheel = list(accumulate(choices.values()))
        ball = random.unit() * (wheel[-1] if wheel else 0)
        hits = [city for city, edge in zip(choices, wheel, strict=True) if edge > ball]
        tour.append(next(city for city in hits + by_cost if city not in tour))
    return tour
