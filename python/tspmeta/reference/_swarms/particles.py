"""The particle swarms."""

from collections.abc import Iterator

from tspmeta.reference._random import Random
from tspmeta.reference._swarms.moves import Table, Tour, ahead, edges, insert, reverse, split, swap


def insert_common_runs(
    particle: Tour,
    best: Tour,
    guide: Tour,
    symmetric: bool,
    forgetting: float,
    shuffle: bool,
    random: Random,
) -> Tour:
    """Put each run common to `best` and `guide` where the particle first meets it."""
    common = edges(guide, symmetric)
    firsts = [
        city
        for city in best
        if (forgetting > 0 and random.unit() < forgetting)
        or (ahead(best, city, -1), city) not in common
    ]
    if not firsts:
        return best
    runs = [split(best, first, ahead(best, ahead(firsts, first), -1))[0] for first in firsts]
    runs.sort(key=lambda run: min(map(particle.index, run)))
    if shuffle:
        for last in range(len(runs) - 1, 0, -1):
            other = random.below(last + 1)
            runs[last], runs[other] = runs[other], runs[last]
    return [city for run in runs for city in run]


def descend(table: Table, tour: Tour, neighbours: int) -> Tour:
    """Sweep over the cities with insert, exchange, 2-opt and 3-inverse until nothing gains."""

    def shorter(tour: Tour, city: int) -> Tour | None:
        options = filter(None, _moves_at(table, tour, city, neighbours))
        return next((new for new in options if table.length(new) < table.length(tour)), None)

    while True:
        before_sweep = tour
        for city in range(len(tour)):
            while better := shorter(tour, city):
                tour = better
        if tour is before_sweep:
            return tour


def _moves_at(table: Table, tour: Tour, city: int, neighbours: int) -> Iterator[Tour | None]:
    before, after = ahead(tour, city, -1), ahead(tour, city)
    for near in table.nearest(city, neighbours):
        if table.rows[city][near] < max(table.rows[before][city], table.rows[city][after]):
            before_near = ahead(tour, near, -1)
            yield insert(tour, near, near, city)
            yield insert(tour, city, city, before_near)
            yield insert(tour, city, city, near)
            yield swap(tour, after, near)
            yield swap(tour, city, before_near)
            yield reverse(tour, after, near, table.symmetric)
            yield reverse(tour, city, before_near, table.symmetric)
    yield reverse(tour, city, ahead(tour, city, 2), table.symmetric)


def move_particle(
    position: list[float],
    velocity: list[float],
    best: list[float],
    leader: list[float],
    inertia: float,
    cognitive: float,
    social: float,
    max_speed: float,
    random: Random,
) -> None:
    """The classic velocity and position update, in place."""
    for axis, place in enumerate(position):
        own = cognitive * random.unit() * (best[axis] - place)
        swarm = social * random.unit() * (leader[axis] - place)
        velocity[axis] = min(max(inertia * velocity[axis] + own + swarm, -max_speed), max_speed)
        position[axis] += velocity[axis]
