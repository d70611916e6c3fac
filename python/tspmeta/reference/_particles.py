"""Twins of the steps of the particle swarms."""

from collections.abc import Iterator

from numpy.typing import ArrayLike

from tspmeta.reference._random import Random
from tspmeta.reference._ring import Insert, Move, Reverse, Ring, Swap, gain
from tspmeta.reference._table import Matrix, as_table, edge_set
from tspmeta.reference._types import Measured, Reals, Tour, keys_like, lists


def insert_common_runs(
    matrix: Matrix,
    particles: ArrayLike,
    bests: ArrayLike,
    guides: ArrayLike,
    choices: ArrayLike,
    seed: int,
    *,
    forgetting: float = 0.0,
    shuffle: bool = False,
) -> Measured:
    """Put each run common to a particle's best and its guide where the particle first meets it."""
    table = as_table(matrix)
    commons = [edge_set(guide, table.symmetric) for guide in lists(guides)]

    def move(random: Random, particle: Tour, best: Tour, choice: int) -> Tour:
        starts = [
            at
            for at, city in enumerate(best)
            if (forgetting > 0 and random.unit() < forgetting)
            or (best[at - 1], city) not in commons[choice]
        ]
        if not starts:
            return best
        twice, ends = best + best, [*starts[1:], starts[0] + len(best)]
        position = {city: at for at, city in enumerate(particle)}
        runs = [twice[start:end] for start, end in zip(starts, ends, strict=True)]
        runs.sort(key=lambda run: min(map(position.__getitem__, run)))
        if shuffle:
            random.shuffle(runs)
        return [city for run in runs for city in run]

    rows = enumerate(zip(lists(particles), lists(bests), lists(choices), strict=True))
    return table.measured(move(Random.stream(seed, row), *own) for row, own in rows)


def four_searches(matrix: Matrix, tours: ArrayLike, *, neighbours: int = 40) -> Measured:
    """Sweep over the cities with insert, exchange, 2-opt and 3-inverse until nothing gains."""
    table = as_table(matrix)

    def descend(tour: Tour) -> Tour:
        ring, has_gained = Ring(table, tour), True
        while has_gained:
            has_gained = False
            table.reached(tour)
            for city in range(len(tour)):
                while move := _first_gain(ring, _moves_at(ring, city, neighbours)):
                    move.make(ring)
                    has_gained = True
        return tour

    return table.measured(map(descend, lists(tours)))


def _first_gain(ring: Ring, moves: Iterator[Move]) -> Move | None:
    return next((move for move in moves if gain(ring, move) > 0), None)


def _moves_at(ring: Ring, city: int, neighbours: int) -> Iterator[Move]:
    cost, before, after = ring.cost, ring.ahead(city, -1), ring.ahead(city)
    for near in ring.table.nearest(city)[:neighbours]:
        if cost[city][near] >= max(cost[before][city], cost[city][after]):
            break
        before_near = ring.ahead(near, -1)
        yield Insert(near, near, city)
        yield Insert(city, city, before_near)
        yield Insert(city, city, near)
        yield Swap(after, near)
        yield Swap(city, before_near)
        yield Reverse(after, near)
        yield Reverse(city, before_near)
    yield Reverse(city, ring.ahead(city, 2))


def move_particles(
    positions: ArrayLike,
    velocities: ArrayLike,
    bests: ArrayLike,
    leader: int,
    steering: tuple[float, float, float, float],
    seed: int,
    *,
    threads: int | None = None,
) -> tuple[Reals, Reals]:
    """The classic update of velocity and position."""
    inertia, cognitive, social, max_speed = steering
    places, speeds, targets = lists(positions), lists(velocities), lists(bests)
    for row, (position, velocity) in enumerate(zip(places, speeds, strict=True)):
        random = Random.stream(seed, row)
        for axis, place in enumerate(position):
            own = cognitive * random.unit() * (targets[row][axis] - place)
            swarm = social * random.unit() * (targets[leader][axis] - place)
            velocity[axis] = min(max(inertia * velocity[axis] + own + swarm, -max_speed), max_speed)
            position[axis] += velocity[axis]
    return keys_like(bests, places), keys_like(bests, speeds)
